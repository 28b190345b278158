import type { ReactNode } from "react";
import { InboxPage } from "@/components/requests/inbox-page";

export default function Inbox(): ReactNode {
  return <InboxPage />;
}
