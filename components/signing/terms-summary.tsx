import { useQuery } from "@tanstack/react-query";
import { Signature } from "lucide-react";
import type { ReactNode } from "react";
import type { Field } from "@/lib/data/values";
import type { GrantTerms, Terms } from "@/lib/tokens/grant-terms";
import { useTRPC } from "../api/trpc";
import { describeDuration } from "../ui/describe-duration";
import { Fact, Facts } from "../ui/facts";
import { FieldBadges } from "./field-badges";
import { ScopeCount } from "./scope-count";
import { ScopeWords } from "./scope-words";

/** A grant's fields, rows and end, as `Fact`s. */
export function GrantFacts({
  grant: { fieldIds, scope, expiresAt },
  fields,
}: {
  grant: Pick<GrantTerms, "fieldIds" | "scope" | "expiresAt">;
  fields: readonly Field[];
}): ReactNode {
  const until = new Date(expiresAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  return (
    <>
      <Fact name="Fields">
        <FieldBadges ids={fieldIds} fields={fields} />
      </Fact>
      <Fact name="Rows">
        <ScopeWords scope={scope} fields={fields} />
      </Fact>
      <Fact name="Until">
        <time dateTime={expiresAt}>{until}</time>
      </Fact>
    </>
  );
}

/** With the address, since two members can share a name. */
function Holders({ ids }: { ids: string[] }): ReactNode {
  const { data: members } = useQuery(useTRPC().members.list.queryOptions());
  return ids.map((id) => {
    const member = members?.find((each) => each.id === id);
    return (
      <div key={id}>
        {member?.name ?? (members ? "A former member" : "…")} <span className="text-muted">{member?.email}</span>
      </div>
    );
  });
}

/** Those to whom a grant may be passed on, as a `Fact`. Nothing when there are none. */
export function PassFact({ ids = [] }: { ids: string[] | undefined }): ReactNode {
  if (ids.length === 0) return null;
  return (
    <Fact name="Pass on to">
      <Holders ids={ids} />
    </Fact>
  );
}

/** One envelope, or grants that are alike but for their holder. */
export function TermsFacts({ terms, fields }: { terms: readonly Terms[]; fields: readonly Field[] }): ReactNode {
  const [first] = terms;
  if (!first) return null;
  const passToIds = new Set(terms.flatMap((each) => ("holderId" in each ? (each.passToIds ?? []) : [])));
  return (
    <Facts>
      <Fact name="For">
        <Holders ids={terms.flatMap((each) => ("holderId" in each ? each.holderId : each.holderIds))} />
      </Fact>
      <GrantFacts grant={first} fields={fields} />
      {"maxTtlSeconds" in first && (
        <Fact name="Grants">Each lasts at most {describeDuration(first.maxTtlSeconds)}</Fact>
      )}
      <PassFact ids={[...passToIds]} />
    </Facts>
  );
}

/** Drawn from the very terms that get signed. */
export function TermsSummary({
  terms,
  dataset,
}: {
  terms: readonly Terms[];
  dataset: { name: string; fields: readonly Field[] };
}): ReactNode {
  const [first] = terms;
  if (!first) return null;
  const what = "holderIds" in first ? "this envelope" : terms.length === 1 ? "this grant" : `${terms.length} grants`;
  return (
    <div role="group" aria-label="What you sign" className="rounded-lg bg-subtle p-4">
      <p className="mb-3 flex items-center gap-2 text-[13px] font-medium wrap-anywhere">
        <Signature className="text-accent" />
        You sign {what} on {dataset.name}
      </p>
      <TermsFacts terms={terms} fields={dataset.fields} />
      {first.scope.length > 0 && <ScopeCount dataset={dataset} scope={first.scope} />}
    </div>
  );
}
