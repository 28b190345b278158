"use client";

import { type ReactNode, useEffect, useState } from "react";
import { useWorkspace } from "../../shell/workspace-context";
import { Page, PageHeader } from "../../ui/page";
import { FileDrop, type Upload } from "./file-drop";
import { discardUpload } from "./send-file";
import { UploadReview } from "./upload-review";

export function UploadPage(): ReactNode {
  const { workspace, href } = useWorkspace();
  const [upload, setUpload] = useState<Upload>();
  // Leaving in any way discards the file. Once it has become a dataset there is nothing left to discard.
  useEffect(() => {
    if (!upload) return;
    const discard = (): void => discardUpload(workspace.slug, upload.id);
    window.addEventListener("pagehide", discard);
    return () => {
      window.removeEventListener("pagehide", discard);
      discard();
    };
  }, [workspace.slug, upload]);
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
