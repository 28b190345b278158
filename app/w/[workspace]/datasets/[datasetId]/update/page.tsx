"use client";

import { useParams } from "next/navigation";
import type { ReactNode } from "react";
import { UpdatePage } from "@/components/datasets/upload/update-page";

export default function UpdateDataset(): ReactNode {
  const { datasetId } = useParams<{ datasetId: string }>();
  return <UpdatePage key={datasetId} datasetId={datasetId} />;
}
