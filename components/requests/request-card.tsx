import Link from "next/link";
import type { ReactNode } from "react";
import { listNames } from "@/lib/data/field-names";
import { useWorkspace } from "../workspace/workspace-context";
import { Avatar } from "../ui/avatar";
import { Badge } from "../ui/badge";
import { Callout } from "../ui/callout";
import { Fact, Facts } from "../ui/facts";
import { RelativeTime } from "../ui/relative-time";
import type { Tone } from "../ui/tone";
import { type AccessRequest, lockedFieldsOf } from "./access-request";
import { Decision } from "./decision";
import { DenyButton } from "./deny-button";
import { DraftForm } from "./draft-form";
import { AskedFacts, ContextFacts } from "./request-facts";
import { WithdrawButton } from "./withdraw-button";

const statuses: Record<AccessRequest["status"], [string, Tone]> = {
  draft: ["Not sent yet", "warning"],
  pending: ["Waiting", "accent"],
  approved: ["Approved", "success"],
  denied: ["Denied", "danger"],
  withdrawn: ["Withdrawn", "neutral"],
  expired: ["Expired", "neutral"],
  fulfilled: ["Fulfilled", "success"],
};

function obstacleTo(request: AccessRequest): string | undefined {
  const locked = lockedFieldsOf(request);
  if (locked.length > 0) return `It names ${listNames(locked)}, and no request can reach a locked field.`;
  return request.needsGrant || request.model ? undefined : "The model that it asks for has been removed.";
}

function Body({ request }: { request: AccessRequest }): ReactNode {
  const { status, needsMe, note } = request;
  if (status === "draft") return <DraftForm requestId={request.id} />;
  const obstacle = obstacleTo(request);
  if (needsMe && !obstacle) return <Decision request={request} />;
  return (
    <>
      <Facts>
        <AskedFacts request={request} />
        <ContextFacts request={request} />
        {note && (
          <Fact name="Note">
            <span className="font-medium whitespace-pre-wrap">{note}</span>
          </Fact>
        )}
      </Facts>
      {needsMe && <Callout tone="warning">{obstacle}</Callout>}
      {status === "approved" && request.needsGrant && (
        <p className="text-[13px] text-muted">
          This is what was asked. The grant may be narrower, and is on the dataset’s page while it lasts.
        </p>
      )}
      {status === "fulfilled" && (
        <p className="text-[13px] text-muted">All of this was given in another way, so it needed no decision.</p>
      )}
      {status === "expired" && (
        <p className="text-[13px] text-muted">Nobody decided it in time. It can be asked for again.</p>
      )}
      {status === "pending" && (
        <div className="flex justify-end">
          {needsMe ? <DenyButton request={request} /> : <WithdrawButton request={request} />}
        </div>
      )}
    </>
  );
}

export function RequestCard({ request }: { request: AccessRequest }): ReactNode {
  const { me, href } = useWorkspace();
  const { id, asker, dataset, status, decidedAt, createdAt, expiresAt } = request;
  const [label, tone] = statuses[status];
  return (
    <li data-request-id={id} className="card flex flex-col gap-4 p-4 sm:p-5">
      <div className="flex items-start gap-3">
        <Avatar person={asker} size="lg" className="mt-1" />
        <div className="min-w-0 grow">
          <h3 className="font-medium wrap-anywhere">
            {asker.id === me.id ? "You" : asker.name} asked {request.needsGrant ? "for access to" : "to use a model on"}{" "}
            <Link href={href(`datasets/${dataset.id}`)} className="link">
              {dataset.name}
            </Link>
          </h3>
          <p className="text-[13px] text-muted wrap-anywhere">
            {asker.id === me.id ? `Owned by ${dataset.owner.name}` : asker.email} · {decidedAt && `${label} `}
            <RelativeTime value={decidedAt ?? createdAt} />
            {!decidedAt && (
              <>
                {" · Expires "}
                <RelativeTime value={expiresAt} />
              </>
            )}
          </p>
        </div>
        <Badge tone={tone}>{label}</Badge>
      </div>
      <Body request={request} />
    </li>
  );
}
