import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { type RunFilter, statusFilters } from "@/lib/usage/run-filter";
import { useTRPC } from "../../api/trpc";
import { STATUSES } from "../../runs/status-badge";
import { Field } from "../../ui/field";
import { Select } from "../../ui/input";

export type Filter = Pick<RunFilter, "status" | "personId" | "agent">;

export function RunFilters({ filter, onChange }: { filter: Filter; onChange: (next: Filter) => void }): ReactNode {
  const trpc = useTRPC();
  const members = useQuery(trpc.members.list.queryOptions()).data ?? [];
  const agents = useQuery(trpc.agents.list.queryOptions()).data ?? [];
  const choice = (key: keyof Filter, label: string, options: [value: string, name: string][]): ReactNode => (
    <Field label={label}>
      <Select
        value={filter[key] ?? ""}
        onChange={({ target }) => onChange({ ...filter, [key]: target.value || undefined })}
      >
        <option value="">Any</option>
        {options.map(([value, name]) => (
          <option key={value} value={value}>
            {name}
          </option>
        ))}
      </Select>
    </Field>
  );
  return (
    <div className="grid gap-3 sm:grid-cols-3">
      {choice(
        "status",
        "Status",
        statusFilters.map((status) => [status, status === "not_ended" ? "Not ended" : STATUSES[status][1]]),
      )}
      {choice(
        "personId",
        "Person",
        members.map(({ id, name }) => [id, name]),
      )}
      {choice(
        "agent",
        "Agent",
        agents.map(({ name }) => [name, `@${name}`]),
      )}
    </div>
  );
}
