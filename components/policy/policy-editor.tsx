"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { FlaskConical } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Dialog, DialogActions } from "../ui/dialog";
import { FormError } from "../ui/form";
import { useSettled } from "../ui/use-settled";
import type { EditorHandle } from "./code-editor";
import { ConflictNotice } from "./conflict-notice";
import { DryRunResults } from "./dry-run-results";
import { ProblemList } from "./problem-list";
import { SaveForm } from "./save-form";
import { TextSection } from "./text-section";
import type { Draft, Version } from "./use-draft";

const PAUSE_MS = 400;

export function PolicyEditor({ current, draft }: { current: Version; draft: Draft }): ReactNode {
  const settled = useSettled(draft.texts, PAUSE_MS);
  const check = useQuery(
    useTRPC().policy.check.queryOptions(settled, { placeholderData: keepPreviousData, gcTime: 0 }),
  );
  const cedarEditor = useRef<EditorHandle>(null);
  const rulesEditor = useRef<EditorHandle>(null);
  const [open, setOpen] = useState<"dry run" | "save">();
  const close = (): void => setOpen(undefined);

  const isChecked = settled === draft.texts && !check.isPlaceholderData;
  const findings = isChecked ? check.data : undefined;
  const errors = findings ? findings.cedar.errors.length + findings.rules.errors.length : 0;
  const isBehind = draft.basedOn !== current.version;
  const canTry = draft.isChanged && errors === 0;
  const save = (
    <Button variant="primary" disabled={!canTry || isBehind} onClick={() => setOpen("save")}>
      Save…
    </Button>
  );
  return (
    <>
      {isBehind && <ConflictNotice current={current} draft={draft} />}
      <TextSection part="cedar" draft={draft} findings={findings?.cedar} editorRef={cedarEditor} />
      <TextSection part="rules" draft={draft} findings={findings?.rules} editorRef={rulesEditor} />
      <div className="sticky bottom-0 z-10 -mx-1 mt-6 flex px-1 flex-col gap-2 border-t bg-canvas py-3">
        <FormError error={check.error} />
        {check.data && (
          <ProblemList
            findings={check.data}
            onJump={(part, problem) => (part === "cedar" ? cedarEditor : rulesEditor).current?.jumpTo(problem)}
          />
        )}
        <div className="flex flex-wrap items-center justify-end gap-2">
          <p role="status" className={`grow text-[13px] ${errors > 0 ? "text-danger" : "text-muted"}`}>
            {errors > 0
              ? `${errors} ${errors === 1 ? "error" : "errors"} to mend`
              : draft.isChanged
                ? "Unsaved draft, kept in this browser"
                : `Version ${current.version} is in force`}
          </p>
          <div className="flex gap-2">
            {draft.isChanged && (
              <ConfirmDialog
                trigger={<Button variant="ghost">Discard</Button>}
                title="Discard your draft of the policy?"
                description={`The editors go back to version ${current.version}, which is in force.`}
                confirmLabel="Discard draft"
                onConfirm={draft.discard}
              />
            )}
            <Button icon={FlaskConical} disabled={!canTry} onClick={() => setOpen("dry run")}>
              Dry run
            </Button>
            {save}
          </div>
        </div>
      </div>
      <Dialog
        size="lg"
        open={open !== undefined}
        onOpenChange={close}
        {...(open === "save"
          ? { title: "Save a new version", description: "It holds from the next call on, also for runs under way." }
          : { title: "Dry run", description: "Recent calls, decided again under your draft. Nothing is changed." })}
      >
        {open === "save" ? (
          <SaveForm current={current} draft={draft} onSaved={close} />
        ) : (
          <>
            <DryRunResults texts={draft.texts} />
            <DialogActions closeLabel="Keep editing">{save}</DialogActions>
          </>
        )}
      </Dialog>
    </>
  );
}
