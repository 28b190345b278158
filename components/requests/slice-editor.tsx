import { Lock } from "lucide-react";
import type { ReactNode } from "react";
import type { Field } from "@/lib/data/values";
import { ScopeEditor } from "./scope-editor";
import type { SliceDraft } from "./slice-draft";
import { type Tick, TickList } from "./tick-list";

const lockedNote = (
  <span className="whitespace-nowrap text-warning">
    <Lock className="inline size-3 align-[-1px]" /> locked
  </span>
);

/** Fields and a scope. A field that the scope tests is held on, since its rows would reveal it. */
export function SliceEditor({
  dataset,
  offered = dataset.fields,
  draft,
  onChange,
  direct = false,
}: {
  dataset: { id: string; fields: readonly Field[] };
  offered?: readonly Field[];
  draft: SliceDraft;
  onChange: (draft: SliceDraft) => void;
  /** For a grant that the owner makes outside any request, which alone can reach a locked field (P4). */
  direct?: boolean;
}): ReactNode {
  const items = dataset.fields.flatMap(({ id, name, locked }): Tick | [] => {
    if (draft.conditions.some(({ field }) => field === id)) {
      return { id, name, fixed: true, note: <>{locked && lockedNote} (needed by a condition)</> };
    }
    if (!offered.some((field) => field.id === id)) return [];
    return locked ? { id, name, note: lockedNote, onlySingly: true, fixed: direct ? undefined : false } : { id, name };
  });
  return (
    <>
      <TickList
        label="Fields"
        allLabel={offered.some(({ locked }) => locked) ? "Select all unlocked" : "Select all"}
        items={items}
        chosen={draft.fieldIds}
        onChange={(fieldIds) => onChange({ ...draft, fieldIds })}
      />
      <ScopeEditor
        dataset={dataset}
        conditions={draft.conditions}
        mayTestLocked={direct}
        onChange={(conditions) => onChange({ ...draft, conditions })}
      />
    </>
  );
}
