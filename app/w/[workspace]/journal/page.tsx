import type { ReactNode } from "react";
import { JournalEntries } from "@/components/journal/journal-entries";

export default function Journal(): ReactNode {
  return <JournalEntries />;
}
