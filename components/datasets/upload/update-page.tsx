"use client";

import { useIsMutating, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { type UpdateTarget, updateTargetSchema } from "@/lib/data/dataset-update";
import { useTRPC } from "../../api/trpc";
import { useWorkspace } from "../../workspace/workspace-context";
import { Callout } from "../../ui/callout";
import { Field } from "../../ui/field";
import { Select } from "../../ui/input";
import { Loaded } from "../../ui/loaded";
import { Page, PageHeader } from "../../ui/page";
import { FileDrop } from "./file-drop";
import { UploadReview } from "./upload-review";
import { useUpload } from "./use-upload";

function UpdateSteps({ datasetId }: { datasetId: string }): ReactNode {
  const [upload, setUpload] = useUpload();
  const [mode, setMode] = useState<UpdateTarget["mode"]>("replace");
  const isImporting = useIsMutating({ mutationKey: [upload?.id] }) > 0;
  return (
    <>
      <div className="mb-8">
        <Field label="What to do with the file">
          <Select
            className="sm:max-w-sm"
            disabled={isImporting}
            value={mode}
            onChange={(event) => setMode(updateTargetSchema.shape.mode.parse(event.target.value))}
          >
            <option value="replace">Replace the dataset’s rows</option>
            <option value="append">Append to the dataset’s rows</option>
          </Select>
        </Field>
      </div>
      {upload ? (
        <UploadReview upload={upload} target={{ datasetId, mode }} onDiscard={() => setUpload(undefined)} />
      ) : (
        <FileDrop onUploaded={setUpload} />
      )}
    </>
  );
}

export function UpdatePage({ datasetId }: { datasetId: string }): ReactNode {
  const { href } = useWorkspace();
  const query = useQuery(useTRPC().datasets.get.queryOptions({ datasetId }));
  return (
    <Page>
      <Loaded query={query}>
        {({ name, owner, isMine, isLive }) => (
          <>
            <PageHeader
              title={`Update ${name}`}
              back={{ href: href(`datasets/${datasetId}`), label: name }}
              description="A column with a field’s name is that field, and keeps its grants and lock. Any other is a new field, and yours alone."
            />
            {isLive ? (
              <Callout>This dataset is live, so it takes no file. Change its rows in its own database.</Callout>
            ) : isMine ? (
              <UpdateSteps datasetId={datasetId} />
            ) : (
              <Callout>Only {owner.name}, who owns it, can replace its rows or append to them.</Callout>
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}
