import type { ReactNode } from "react";
import { DatasetList } from "@/components/datasets/dataset-list";

export default function Datasets(): ReactNode {
  return <DatasetList />;
}
