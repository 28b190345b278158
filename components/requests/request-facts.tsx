import Link from "next/link";
import type { ReactNode } from "react";
import { withRemoved } from "@/lib/data/field-names";
import { useWorkspace } from "../workspace/workspace-context";
import { FieldBadges } from "../signing/field-badges";
import { ScopeWords } from "../signing/scope-words";
import { Fact } from "../ui/facts";
import { askedFieldIds, type RequestTerms } from "./access-request";
import { describeDuration } from "../ui/describe-duration";

const NOT_SHOWN = "Not shown, since it comes from something that you may not see.";

/** The fields, rows and time that a request asks for, as `Fact`s. */
export function AskedFacts({ request }: { request: RequestTerms }): ReactNode {
  const { dataset, scope, needsGrant, ttlSeconds } = request;
  if (!needsGrant) return null;
  const fields = withRemoved(dataset);
  return (
    <>
      <Fact name="Fields">
        <FieldBadges ids={askedFieldIds(request)} fields={fields} />
      </Fact>
      <Fact name="Rows">
        {scope ? <ScopeWords scope={scope} fields={fields} /> : <span className="text-muted">{NOT_SHOWN}</span>}
      </Fact>
      <Fact name="Duration">{describeDuration(ttlSeconds)}</Fact>
    </>
  );
}

/** Why and where it was raised, as `Fact`s. */
export function ContextFacts({ request: { reason, room, model } }: { request: RequestTerms }): ReactNode {
  const { href } = useWorkspace();
  return (
    <>
      <Fact name="Reason">
        {reason ? (
          <span className="whitespace-pre-wrap">{reason}</span>
        ) : (
          <span className="text-muted">{reason === null ? NOT_SHOWN : "None given"}</span>
        )}
      </Fact>
      {room && (
        <Fact name="Room">
          <Link href={href(`rooms/${room.id}`)} className="link">
            {room.title || "Untitled"}
          </Link>
        </Fact>
      )}
      {model && (
        <Fact name="Model">
          {model.name} <span className="text-muted">({model.provider})</span>
        </Fact>
      )}
    </>
  );
}
