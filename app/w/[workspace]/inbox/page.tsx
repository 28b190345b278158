import type { ReactNode } from "react";
import { InboxPage } from "@/components/inbox/inbox-page";

export default function Inbox(): ReactNode {
  return <InboxPage />;
}
