import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { RiskBadge } from "../calls/risk-badge";
import { Checkbox } from "../ui/checkbox";
import { Loaded } from "../ui/loaded";

/** Any other tool goes by its name, and by the description that a model is given. */
const LABELS: Partial<Record<string, string>> = {
  list_datasets: "List datasets and their fields",
  query: "Query datasets",
  request_access: "Request access from an owner",
  read_room: "Read rooms",
  open_block: "Open sealed blocks",
  search: "Search rooms",
  write_room: "Suggest edits to the room it is asked in",
};

export function ToolChoices({
  chosen,
  onChange,
}: {
  chosen: string[];
  onChange: (chosen: string[]) => void;
}): ReactNode {
  const query = useQuery(useTRPC().agents.tools.queryOptions());
  const choose = (name: string, on: boolean): void =>
    onChange(on ? [...chosen, name] : chosen.filter((each) => each !== name));
  return (
    <fieldset className="flex flex-col gap-2">
      <legend className="mb-1.5 text-[13px] font-medium">Tools</legend>
      <Loaded query={query}>
        {(tools) => (
          <>
            {tools.map(({ name, risk, description }) => (
              <div key={name} className="flex items-start justify-between gap-3">
                <Checkbox
                  label={LABELS[name] ?? name}
                  hint={!LABELS[name] && description}
                  checked={chosen.includes(name)}
                  onCheckedChange={(on) => choose(name, on)}
                />
                <RiskBadge risk={risk} />
              </div>
            ))}
            {chosen
              .filter((name) => !tools.some((tool) => tool.name === name))
              .map((name) => (
                <Checkbox
                  key={name}
                  label={name}
                  hint="This server no longer has it. Untick it to save."
                  checked
                  onCheckedChange={(on) => choose(name, on)}
                />
              ))}
          </>
        )}
      </Loaded>
    </fieldset>
  );
}
