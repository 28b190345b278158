import type { ReactNode } from "react";
import { JournalFrame } from "@/components/journal/journal-frame";

export default function JournalLayout({ children }: { children: ReactNode }): ReactNode {
  return <JournalFrame>{children}</JournalFrame>;
}
