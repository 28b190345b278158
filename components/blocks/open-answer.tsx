import { useMutation } from "@tanstack/react-query";
import { Info, Pencil, SlidersHorizontal } from "lucide-react";
import dynamic from "next/dynamic";
import { type ReactNode, useState } from "react";
import { hasEnded } from "@/lib/blocks/has-ended";
import type { OpenBlock } from "@/lib/blocks/block-view";
import { useTRPC } from "../api/trpc";
import { PinButton } from "./pin-button";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { Form } from "../ui/form";
import { IconButton } from "../ui/icon-button";
import { Textarea } from "../ui/input";
import { AnswerTable } from "./answer-table";
import { BlockFrame } from "./block-frame";
import { BlockNotice } from "./block-notice";
import { BlockReaders } from "./block-readers";
import { BlockSources } from "./block-sources";
import { BlockSteps } from "./block-steps";
import { RunState } from "./run-state";

const AnswerText = dynamic(async () => (await import("./answer-text")).AnswerText, { ssr: false });
const SourcesDialog = dynamic(async () => (await import("./sources-dialog")).SourcesDialog, { ssr: false });

function TextForm({ block, onDone }: { block: OpenBlock; onDone: () => void }): ReactNode {
  const edit = useMutation(useTRPC().blocks.edit.mutationOptions({ onSuccess: onDone }));
  return (
    <Form onSubmit={(text) => edit.mutate({ blockId: block.id, text: text("text") })}>
      <Textarea
        name="text"
        aria-label="The answer's text, in Markdown"
        rows={6}
        defaultValue={block.content.text}
        autoFocus
      />
      <div className="flex flex-wrap items-center justify-end gap-2">
        <p className="grow text-[13px] text-muted">It stays sealed for everyone who cannot see it now.</p>
        <Button onClick={onDone}>Cancel</Button>
        <Button type="submit" variant="primary" pending={edit.isPending}>
          Save
        </Button>
      </div>
    </Form>
  );
}

export function OpenAnswer({
  block,
  canEdit,
  isInDocument,
  actions,
}: {
  block: OpenBlock;
  canEdit: boolean;
  isInDocument: boolean;
  actions: ReactNode;
}): ReactNode {
  const { status, text, steps, table, notices, remarks, editedBy } = block.content;
  const [editing, setEditing] = useState(false);
  const [showsSources, setShowsSources] = useState(false);
  const cancel = useMutation(useTRPC().runs.cancel.mutationOptions());
  const { runId } = block;
  const ownActions = runId ? (
    <Button
      size="sm"
      variant="ghost"
      className="-my-0.5"
      pending={cancel.isPending}
      onClick={() => cancel.mutate({ runId })}
    >
      Cancel
    </Button>
  ) : (
    <>
      {hasEnded(status) && (
        <IconButton icon={Info} size="sm" label="Sources and release" onClick={() => setShowsSources(true)} />
      )}
      {canEdit && hasEnded(status) && (
        <IconButton icon={Pencil} size="sm" label="Edit this answer" onClick={() => setEditing(true)} />
      )}
      {actions}
    </>
  );
  return (
    <BlockFrame block={block} actions={ownActions}>
      {steps.length > 0 && <BlockSteps steps={steps} runId={block.writtenByRunId} />}
      {editing ? <TextForm block={block} onDone={() => setEditing(false)} /> : text && <AnswerText text={text} />}
      {table && <AnswerTable table={table} />}
      {notices.map((notice) => (
        <BlockNotice key={`${notice.kind} ${notice.datasetId}`} notice={notice} byline={block.byline} />
      ))}
      {remarks?.map((remark) => (
        <Callout key={remark} icon={SlidersHorizontal}>
          {remark}
        </Callout>
      ))}
      {table && hasEnded(status) && <PinButton blockId={block.id} />}
      <RunState block={block} />
      {showsSources && <SourcesDialog block={block} mayRelease={isInDocument} onClose={() => setShowsSources(false)} />}
      {(block.sources.length > 0 || editedBy) && (
        <div className="text-[13px] leading-6 text-muted">
          <BlockSources sources={block.sources} />
          {editedBy && <span>Edited by {editedBy}. </span>}
          <BlockReaders block={block} />
        </div>
      )}
    </BlockFrame>
  );
}
