import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useTRPC } from "../../api/trpc";
import { TickList } from "../../requests/tick-list";
import { useWorkspace } from "../../workspace/workspace-context";
import { Field } from "../../ui/field";
import { Select } from "../../ui/input";

export interface Colleague {
  id: string;
  name: string;
  email: string;
  unverified?: true;
}

/** Whoever holds an invite link can register any address, so an unverified one does not say who this is. */
function addressOf({ email, unverified }: Colleague): string {
  return unverified ? `${email}, unverified` : email;
}

/** Every member but this one. Empty until they have loaded. */
export function useColleagues(): Colleague[] {
  const { me } = useWorkspace();
  return useQuery(useTRPC().members.list.queryOptions()).data?.filter(({ id }) => id !== me.id) ?? [];
}

export function PeoplePicker({
  label = "People",
  people,
  chosen,
  onChange,
}: {
  label?: string;
  people: Colleague[];
  chosen: string[];
  onChange: (ids: string[]) => void;
}): ReactNode {
  const items = people.map((person) => ({ id: person.id, name: person.name, note: addressOf(person) }));
  return <TickList label={label} allLabel="Every current member" items={items} chosen={chosen} onChange={onChange} />;
}

export function PersonPicker({
  label,
  people,
  chosen,
  onChange,
}: {
  label: string;
  people: Colleague[];
  chosen: Colleague | undefined;
  onChange: (person: Colleague | undefined) => void;
}): ReactNode {
  return (
    <Field label={label}>
      <Select
        value={chosen?.id ?? ""}
        onChange={({ target }) => onChange(people.find(({ id }) => id === target.value))}
      >
        <option value="">Choose a member</option>
        {people.map((person) => (
          <option key={person.id} value={person.id}>
            {person.name} ({addressOf(person)})
          </option>
        ))}
      </Select>
    </Field>
  );
}
