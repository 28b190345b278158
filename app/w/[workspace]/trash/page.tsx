import type { ReactNode } from "react";
import { TrashPage } from "@/components/rooms/trash-page";

export default function Trash(): ReactNode {
  return <TrashPage />;
}
