import type { ReactNode } from "react";
import { JournalWebhook } from "@/components/journal/journal-webhook";

export default function Webhook(): ReactNode {
  return <JournalWebhook />;
}
