"use client";

import { useParams } from "next/navigation";
import type { ReactNode } from "react";
import { DatasetPage } from "@/components/datasets/dataset-page";

export default function Dataset(): ReactNode {
  const { datasetId } = useParams<{ datasetId: string }>();
  return <DatasetPage key={datasetId} datasetId={datasetId} />;
}
