import type { ReactNode } from "react";
import { JournalKeys } from "@/components/journal/journal-keys";

export default function Keys(): ReactNode {
  return <JournalKeys />;
}
