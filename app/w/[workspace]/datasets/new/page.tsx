import type { ReactNode } from "react";
import { UploadPage } from "@/components/datasets/upload/upload-page";

export default function NewDataset(): ReactNode {
  return <UploadPage />;
}
