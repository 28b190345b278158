import { useIsMutating, useQuery } from "@tanstack/react-query";
import { isTRPCClientError } from "@trpc/client";
import { LoaderCircle } from "lucide-react";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import type { UpdateTarget } from "@/lib/data/dataset-update";
import { type ImportOptions, importOptionsSchema, type LayoutOption } from "@/lib/data/table-preview";
import type { AppRouter } from "@/server/api/router";
import { useTRPCClient } from "../../api/trpc";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { DataTable } from "../../ui/data-table";
import { Section } from "../../ui/page";
import { counted } from "../dataset";
import { ColumnList } from "./column-list";
import { ConfirmUpdate, type UpdatePreview } from "./confirm-update";
import { ConfirmUpload } from "./confirm-upload";
import type { Upload } from "./file-drop";
import { type Layout, LayoutOptions } from "./layout-options";
import { ReaderNotes } from "./reader-notes";
import { ReadingProgress } from "./reading-progress";

/** Shows how a file was read, and takes the owner's corrections and locks. With a `target`, it updates that dataset. */
export function UploadReview({
  upload,
  target,
  onDiscard,
}: {
  upload: Upload;
  target?: UpdateTarget;
  onDiscard: () => void;
}): ReactNode {
  const client = useTRPCClient();
  const [options, setOptions] = useState<ImportOptions>({});
  const [locked, setLocked] = useState<number[]>([]);
  const { data, error, isFetching, refetch } = useQuery({
    queryKey: ["upload", upload.id, options, target],
    queryFn: ({ signal }): Promise<UpdatePreview> =>
      target
        ? client.datasets.previewUpdate.mutate({ uploadId: upload.id, options, ...target }, { signal })
        : client.datasets.preview.mutate({ uploadId: upload.id, options }, { signal }),
    staleTime: Infinity,
    gcTime: 0,
  });
  // The last good reading stays on show, so that a correction which fails can be put right.
  const [preview, setPreview] = useState<UpdatePreview>();
  if (data && data !== preview) setPreview(data);
  // A lock ticked after confirming would show on the page and not reach the dataset.
  const isImporting = useIsMutating({ mutationKey: [upload.id] }) > 0;

  const planned = preview?.update && "plan" in preview.update ? preview.update.plan.fields : [];
  const lockedAlready = planned.flatMap((field) => (field.locked ? (field.column ?? []) : []));

  const changeLayout = (change: Layout): void => {
    const movesColumns = !("encoding" in change);
    // Another sheet is another table, with its own header and its own answers.
    const kept = "sheet" in change ? { encoding: options.encoding } : options;
    setOptions({ ...kept, ...change, ...(movesColumns && { columns: undefined }) });
    if (!movesColumns || (locked.length === 0 && !options.columns)) return;
    setLocked([]);
    toast("The fields may have moved, so choose their locks, names and types again.");
  };
  const obstacle = (): string | undefined => {
    if (error) return "The file cannot be read with these settings. Change them above.";
    if (!data) return "Reading the file again…";
    return data.questions.length > 0 ? "Answer each question above first." : undefined;
  };
  const failure = error && (
    <Callout
      tone="danger"
      className="sticky top-2 z-10 mb-4 shadow-overlay"
      action={
        <Button size="sm" onClick={() => void refetch()}>
          Try again
        </Button>
      }
    >
      {error.message}
    </Callout>
  );
  const remedies = (isTRPCClientError<AppRouter>(error) ? error.data?.remedies : undefined) ?? [];
  const applies = (option: LayoutOption): boolean =>
    preview ? preview.detected[option] !== undefined : option in options || remedies.includes(option);
  const layoutOptions = (
    <LayoutOptions
      layout={{ ...preview?.detected, ...options }}
      offered={(["sheet", "headerRow", "separator", "encoding"] as const).filter(applies)}
      sheets={preview?.sheets ?? []}
      onChange={changeLayout}
    />
  );

  if (!preview) {
    return (
      <>
        {failure}
        <div className="card flex flex-col gap-4 p-5">
          {error ? layoutOptions : <ReadingProgress uploadId={upload.id} label={`Reading ${upload.fileName}`} />}
          <Button className="self-end" onClick={onDiscard}>
            {error ? "Choose another file" : "Cancel"}
          </Button>
        </div>
      </>
    );
  }
  return (
    <>
      {failure}
      <fieldset disabled={isImporting} className="mb-10 min-w-0">
        <Section
          title="Check how it was read"
          description={`${upload.fileName} has ${counted(preview.rowCount, "row")} and ${counted(preview.columns.length, "field")}.`}
          actions={isFetching && <LoaderCircle role="img" aria-label="Reading" className="animate-spin text-muted" />}
        >
          <div className="flex flex-col gap-4">
            {layoutOptions}
            <ReaderNotes
              key={preview.detected.sheet}
              preview={preview}
              options={options}
              onAnswer={(option, value) => setOptions(importOptionsSchema.parse({ ...options, [option]: value }))}
            />
            <DataTable
              label="The first rows"
              className="max-h-72"
              oneLine
              columns={preview.columns}
              rows={preview.rows}
            />
          </div>
        </Section>
        <Section
          title="Lock the sensitive fields"
          description="Nobody can request a locked field. Those that look sensitive are marked, and the choice is yours."
        >
          <ColumnList
            columns={preview.columns}
            corrections={options.columns ?? []}
            locked={locked}
            lockedAlready={lockedAlready}
            onCorrect={(columns) => setOptions({ ...options, columns })}
            onLock={setLocked}
          />
        </Section>
      </fieldset>
      <Section
        title="Confirm"
        description="You read it through a grant too, which your owner key signs in this browser."
      >
        {target ? (
          <ConfirmUpdate
            {...{ upload, target, options, preview, locked, onDiscard }}
            obstacle={obstacle()}
            onStale={() => void refetch()}
          />
        ) : (
          <ConfirmUpload {...{ upload, options, preview, locked, onDiscard }} obstacle={obstacle()} />
        )}
      </Section>
    </>
  );
}
