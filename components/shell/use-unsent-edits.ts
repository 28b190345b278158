import { useQuery } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { useEffect } from "react";
import { workspaceHref } from "../accounts/workspace-href";
import { useTRPC } from "../api/trpc";
import { toast } from "../ui/toast";
import { useWorkspace } from "../workspace/workspace-context";
import { isRefused, setRefused } from "../unsent/refused-rooms";
import { type Delivery, sendUnsent } from "../unsent/send-unsent";
import { listUnsent, type Unsent } from "../unsent/unsent-store";

const RETRY_MS = 5000;

function report(delivery: Delivery, open: (href: string) => void): void {
  const { outcome, workspace, roomId: id } = delivery;
  if (outcome === "later" || outcome === "other_person") return;
  const href = workspaceHref(workspace, `rooms/${id}`);
  if (outcome === "no_access") {
    toast.error("Edits that had not been saved were discarded, since you can no longer open their room.", {
      id,
      duration: Infinity,
      action: { label: "Dismiss", onClick: () => undefined },
    });
  } else if (delivery.outcome === "read_only" && !isRefused(id) && location.pathname !== href) {
    const action = { label: "Open", onClick: () => open(href) };
    toast.error(`Your last edits to “${delivery.title}” were not saved, since you can no longer edit it.`, {
      id,
      action,
    });
  }
  setRefused(id, outcome === "read_only");
}

/** From any page, sends the edits that this person left in this browser, without waiting for a visit to their room. */
export function useUnsentEdits(): void {
  const personId = useWorkspace().me.id;
  const router = useRouter();
  // The list is fetched again whenever access to a room changes.
  const { dataUpdatedAt } = useQuery(useTRPC().rooms.list.queryOptions());
  useEffect(() => {
    let isSending = false;
    const send = async (wanted: (entry: Unsent) => boolean): Promise<void> => {
      if (isSending) return;
      isSending = true;
      const deliveries = await sendUnsent(listUnsent().filter((entry) => entry.personId === personId && wanted(entry)));
      isSending = false;
      deliveries.forEach((delivery) => report(delivery, (href) => router.push(href)));
    };
    void send(() => true);
    // A fresh entry is on its way through its room's socket.
    const isOverdue = ({ roomId, begunAtMs }: Unsent): boolean =>
      !isRefused(roomId) && Math.abs(Date.now() - begunAtMs) > RETRY_MS;
    const timer = setInterval(() => void send(isOverdue), RETRY_MS);
    return () => clearInterval(timer);
  }, [personId, router, dataUpdatedAt]);
}
