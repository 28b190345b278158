import Link from "next/link";
import type { ReactNode } from "react";
import { groupFields, whyGranted } from "@/lib/access-reasons";
import type { Outputs } from "@/server/api/router";
import { RequestButton } from "../../datasets/request-button";
import { FieldBadges } from "../../signing/field-badges";
import { ScopeWords } from "../../signing/scope-words";
import { GrantFacts } from "../../signing/terms-summary";
import { describeDuration } from "../../ui/describe-duration";
import { Fact, Facts } from "../../ui/facts";
import { RelativeTime } from "../../ui/relative-time";
import { useWorkspace } from "../../workspace/workspace-context";

type Dataset = Outputs["myAccess"]["datasets"]["datasets"][number];

const idsOf = (fields: { id: string }[]): string[] => fields.map(({ id }) => id);

function Part({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div className="px-4 py-3">
      <h4 className="mb-2 font-medium wrap-anywhere">{title}</h4>
      <Facts>{children}</Facts>
    </div>
  );
}

function RequestFact({ request }: { request: Dataset["openRequests"][number] }): ReactNode {
  const { href } = useWorkspace();
  const { createdAt, room, reason } = request;
  return (
    <Fact name="Asked">
      <RelativeTime value={createdAt} />
      {room && (
        <>
          {" in "}
          <Link href={href(`rooms/${room.id}`)} className="link">
            {room.title || "Untitled"}
          </Link>
        </>
      )}
      {reason && <>: “{reason}”</>}
    </Fact>
  );
}

function FieldGroups({ fields, owner, isMine }: Dataset & { isMine: boolean }): ReactNode {
  return (
    <dl className="grid gap-x-3 gap-y-2 px-4 py-3 sm:grid-cols-[9.5rem_minmax(0,1fr)]">
      {groupFields(fields).map((group) => (
        <Fact key={group.heading} name={group.heading}>
          <FieldBadges ids={idsOf(group.fields)} fields={fields} />
          {!isMine && group.fields.every(({ locked, rows }) => locked && rows === "none") && (
            <p className="mt-1 text-[13px] text-muted">No request can reach these. Only {owner.name} can grant them.</p>
          )}
        </Fact>
      ))}
    </dl>
  );
}

export function DatasetCard({ dataset }: { dataset: Dataset }): ReactNode {
  const { href, me } = useWorkspace();
  const { id, name, owner, ownerHasLeft, fields, grants, envelopes, openRequests } = dataset;
  const isMine = owner.id === me.id;
  const requestable = fields.filter((field) => field.requestable);
  return (
    <article aria-label={name} className="card divide-y">
      <header className="flex flex-wrap items-center justify-between gap-2 px-4 py-3">
        <div className="min-w-0 wrap-anywhere">
          <h3 className="font-semibold">
            <Link href={href(`datasets/${id}`)} className="link">
              {name}
            </Link>
          </h3>
          <p className="text-[13px] text-muted">
            Owned by {isMine ? "you" : owner.name}
            {ownerHasLeft && ", who has left"}
            {grants.length === 0 && ". You hold no grant, so you can read nothing in it."}
          </p>
        </div>
        {!isMine && requestable.length > 0 && (
          <RequestButton datasetId={id} fields={requestable}>
            Request access
          </RequestButton>
        )}
      </header>
      <FieldGroups {...dataset} isMine={isMine} />
      {grants.map((grant) => (
        <Part key={grant.id} title={whyGranted(grant, owner)}>
          <GrantFacts grant={grant} fields={fields} />
          {grant.request && <RequestFact request={grant.request} />}
        </Part>
      ))}
      {envelopes.map((envelope) => (
        <Part key={envelope.id} title="An envelope would approve your request at once, within">
          <GrantFacts grant={envelope} fields={fields} />
          <Fact name="For">At most {describeDuration(envelope.maxTtlSeconds)} at a time</Fact>
        </Part>
      ))}
      {openRequests.map((request) => (
        <Part
          key={request.id}
          title={
            request.status === "draft"
              ? "A request waits for you in your inbox"
              : `Your request waits for ${owner.name}`
          }
        >
          {request.needsGrant ? (
            <>
              <Fact name="Fields">
                <FieldBadges ids={idsOf(request.fields)} fields={fields} />
              </Fact>
              <Fact name="Rows">
                {request.scope ? <ScopeWords scope={request.scope} fields={fields} /> : "Sealed, as their answer is"}
              </Fact>
            </>
          ) : (
            <Fact name="For">A model to be allowed this dataset</Fact>
          )}
          <RequestFact request={request} />
        </Part>
      ))}
    </article>
  );
}
