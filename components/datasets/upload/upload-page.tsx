"use client";

import type { ReactNode } from "react";
import { useWorkspace } from "../../workspace/workspace-context";
import { Page, PageHeader } from "../../ui/page";
import { FileDrop } from "./file-drop";
import { UploadReview } from "./upload-review";
import { useUpload } from "./use-upload";

export function UploadPage(): ReactNode {
  const { href } = useWorkspace();
  const [upload, setUpload] = useUpload();
  return (
    <Page>
      <PageHeader
        title="Upload a dataset"
        back={{ href: href("datasets"), label: "Datasets" }}
        description="You will own it. Members see its name and the names of its fields, and no value until you grant it."
      />
      {upload ? (
        <UploadReview upload={upload} onDiscard={() => setUpload(undefined)} />
      ) : (
        <FileDrop onUploaded={setUpload} />
      )}
    </Page>
  );
}
