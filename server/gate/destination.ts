import { dataSources, type Label } from "@/lib/labels/label";
import type { ValidatedCall } from "./contract/contract";
import { Denial } from "./denial";
import type { Ask } from "./waits/approvers";

/** What a label asks of a call to an outside system, whatever the policy says (P6). */

/** An owner can allow a dataset only for a model, so a run that has read one can call no other outside system. */
export function checkDestination({ invocation }: ValidatedCall, label: Label): void {
  if (invocation.kind !== "http" || dataSources(label).length === 0) return;
  const message = `This run has read a dataset that is not allowed for ${new URL(invocation.url).hostname}.`;
  throw new Denial("destination", message, "access_denied");
}

/** A room's text needs its owner's approval, and a private thread's its person's, if the call can carry any. */
export function asksOfLabel({ invocation, contract }: ValidatedCall, label: Label): Ask[] {
  if (invocation.kind !== "http" || Object.keys(contract.parameters).length === 0) return [];
  return label.map((source) =>
    source.kind === "room"
      ? { approver: "room-owner", roomId: source.roomId, reason: "It can send a room's text to an outside system." }
      : { approver: "asker", reason: "It can send a private thread's text to an outside system." },
  );
}
