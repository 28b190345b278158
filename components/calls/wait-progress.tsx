import { Check, Clock, X } from "lucide-react";
import type { ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { RelativeTime } from "../ui/relative-time";
import { useWorkspace } from "../workspace/workspace-context";

type Wait = NonNullable<Outputs["approvals"]["list"][number]["content"]>["wait"];

const ROLES = { asker: "the asker", "room-owner": "the room’s owner", admin: "an admin" };
const ENDINGS: Partial<Record<Wait["status"], string>> = {
  declined: "It was declined",
  expired: "It timed out, and was denied",
  withdrawn: "Its run ended first",
  released: "Its condition was met",
  passed: "Its condition was met",
};
const anyOf = new Intl.ListFormat("en-GB", { type: "disjunction" });

/** Who has approved a held call, who has yet to, and how its wait ends. */
export function WaitProgress({ wait }: { wait: Wait }): ReactNode {
  const { status, needs, decidedBy, note, expiresAt, endedAt } = wait;
  const { me } = useWorkspace();
  const nameOf = ({ id, name }: { id: string; name: string }): string => (id === me.id ? "you" : name);
  const ending = status === "declined" && decidedBy ? `Declined by ${nameOf(decidedBy)}` : ENDINGS[status];
  const isOpen = status === "open";
  return (
    <ul className="flex flex-col gap-1 text-[13px] text-muted">
      {needs.map(
        ({ as, people, approvedBy }, at) =>
          (approvedBy ?? isOpen) && (
            <li key={at} className="flex gap-2">
              {approvedBy ? <Check className="mt-0.5 text-success" /> : <Clock className="mt-0.5" />}
              {approvedBy
                ? `Approved by ${nameOf(approvedBy)}`
                : `Needs approval by ${anyOf.format(people.map(nameOf))}`}
              , as {ROLES[as]}
            </li>
          ),
      )}
      {isOpen && (
        <li className="pl-6">
          Times out <RelativeTime value={expiresAt} isDeadline />, and is then denied
        </li>
      )}
      {ending && (
        <li className="flex gap-2">
          {status === "released" || status === "passed" ? (
            <Check className="mt-0.5 text-success" />
          ) : (
            <X className="mt-0.5" />
          )}
          <span className="min-w-0">
            {ending} (<RelativeTime value={endedAt ?? expiresAt} />)
            {note && <span className="block whitespace-pre-wrap text-ink wrap-anywhere">{note}</span>}
          </span>
        </li>
      )}
    </ul>
  );
}
