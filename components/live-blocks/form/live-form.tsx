import { useMutation } from "@tanstack/react-query";
import { ChartArea, ChartColumn, ChartLine, ChartScatter, Hash, type LucideIcon, Table } from "lucide-react";
import { type ReactNode, useState } from "react";
import { findByName } from "@/lib/data/field-names";
import type { Query } from "@/lib/data/query";
import type { Display } from "@/lib/live-blocks/display";
import type { ReadableLiveBlock } from "@/lib/live-blocks/live-view";
import { showsOwnError } from "../../api/query-client";
import { useTRPCClient } from "../../api/trpc";
import type { Dataset } from "../../datasets/dataset";
import { useRoom } from "../../room-state/room-context";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { DialogActions } from "../../ui/dialog";
import { Field } from "../../ui/field";
import { Form, FormError } from "../../ui/form";
import { Input } from "../../ui/input";
import { Choice } from "./choice";
import { type Draft, draftOf, queryOf } from "./draft";
import { LivePreview } from "./live-preview";
import { QueryFields, startDraft } from "./query-fields";

const displayOptions: { value: Display; label: string; icon: LucideIcon }[] = [
  { value: "table", label: "Table", icon: Table },
  { value: "figure", label: "Figure", icon: Hash },
  { value: "bar", label: "Bar", icon: ChartColumn },
  { value: "line", label: "Line", icon: ChartLine },
  { value: "area", label: "Area", icon: ChartArea },
  { value: "scatter", label: "Scatter", icon: ChartScatter },
];

export function LiveForm({
  datasets,
  first,
  edited,
  onSaved,
}: {
  datasets: Dataset[];
  /** The dataset that a new query starts from. */
  first: Dataset;
  edited: ReadableLiveBlock | undefined;
  onSaved: (id: string) => void;
}): ReactNode {
  const [client, roomId] = [useTRPCClient(), useRoom().room.id];
  const fieldsOf = (name: string): Dataset["fields"] => findByName(datasets, name)?.fields ?? [];
  const [title, setTitle] = useState(edited?.title ?? "");
  const [display, setDisplay] = useState(edited?.display ?? "table");
  const [opened] = useState(() =>
    edited ? draftOf(edited.query, edited.conditionWords, fieldsOf(edited.query.from)) : startDraft(first),
  );
  const [changed, setChanged] = useState<Draft>();
  const draft = changed ?? opened;
  // A query stays exactly as it was written until one of its own controls is used.
  const query = edited && !changed ? edited.query : queryOf(draft ?? startDraft(first), fieldsOf(draft?.from ?? ""));
  const save = useMutation({
    ...showsOwnError,
    async mutationFn(whole: Query) {
      const pin = { query: whole, title, display };
      if (!edited) return (await client.liveBlocks.pin.mutate({ roomId, ...pin })).id;
      await client.liveBlocks.edit.mutate({ liveBlockId: edited.id, version: edited.version, ...pin });
      return edited.id;
    },
    onSuccess: onSaved,
  });
  const startOver = (
    <Button size="sm" onClick={() => setChanged(startDraft(first))}>
      Start a new query
    </Button>
  );
  return (
    <Form onSubmit={() => "from" in query && save.mutate(query)} onChange={() => save.isError && save.reset()}>
      {edited?.state === "broken" && (
        <Callout tone="warning">{edited.problem} Saving ties the block to whatever has these names now.</Callout>
      )}
      <div className="grid gap-6 md:grid-cols-[21rem_minmax(0,1fr)]">
        <div className="flex min-w-0 flex-col gap-4">
          {draft ? (
            <QueryFields datasets={datasets} draft={draft} onChange={setChanged} />
          ) : (
            <Callout title="This query does more than the form can show" action={startOver}>
              {edited?.words}. It stays as it is, and you can change its title and display.
            </Callout>
          )}
        </div>
        <div className="flex min-w-0 flex-col gap-4">
          <Field label="Title">
            <Input
              dir="auto"
              maxLength={200}
              placeholder="Without one, the query in words"
              value={title}
              onChange={({ target }) => setTitle(target.value)}
            />
          </Field>
          <Choice legend="Display" options={displayOptions} value={display} onChange={setDisplay} />
          <section aria-label="Preview" className="flex min-h-56 grow flex-col gap-3 rounded-lg border p-4">
            <p className="text-[13px] text-muted">Preview, under your own grants</p>
            {"from" in query ? (
              <LivePreview draft={{ query, display, liveBlockId: edited?.id }} />
            ) : (
              <Callout tone="warning">{query.problem}</Callout>
            )}
          </section>
        </div>
      </div>
      <FormError error={save.error} />
      <DialogActions>
        <Button type="submit" variant="primary" disabled={!("from" in query)} pending={save.isPending}>
          {edited ? "Save" : "Add to the room"}
        </Button>
      </DialogActions>
    </Form>
  );
}
