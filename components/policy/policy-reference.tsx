"use client";

import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "../api/trpc";
import { Badge } from "../ui/badge";
import { describeDuration } from "../ui/describe-duration";
import { List } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";
import { DECISIONS, EVENTS, FACTS, type Terms } from "./reference-terms";

function TermList({ terms }: { terms: Terms }): ReactNode {
  return (
    <dl className="card divide-y">
      {terms.map(([term, meaning]) => (
        <div key={term} className="grid gap-x-4 gap-y-0.5 px-4 py-2.5 sm:grid-cols-[16rem_minmax(0,1fr)]">
          <dt className="font-mono text-[13px] leading-5 wrap-anywhere">{term}</dt>
          <dd className="text-muted">{meaning}</dd>
        </div>
      ))}
    </dl>
  );
}

function ToolRow({ tool }: { tool: Outputs["policy"]["tools"]["tools"][number] }): ReactNode {
  const { name, version, action, risk, resourceTypes, timeoutMs, idempotent, parameters } = tool;
  return (
    <li className="flex flex-col gap-1.5 px-4 py-3">
      <div className="flex flex-wrap items-center gap-2">
        <h3 className="mr-auto font-mono text-[13px] font-semibold">{name}</h3>
        <Badge>{action}</Badge>
        <Badge tone={risk === "low" ? "neutral" : risk === "medium" ? "warning" : "danger"}>{risk} risk</Badge>
      </div>
      <p className="text-[13px] text-muted">
        Version {version}. Acts on: {resourceTypes.join(", ")}. Times out after {describeDuration(timeoutMs / 1000)}.{" "}
        {idempotent ? "Safe to repeat." : "Not safe to repeat."}
      </p>
      {parameters.length > 0 && (
        <ul aria-label={`Parameters of ${name}`} className="flex flex-wrap gap-1.5 text-xs">
          {parameters.map((each) => (
            <li
              key={each.name}
              className={`rounded border px-1.5 py-0.5 ${each.seenByPolicy ? "" : "border-dashed text-muted"}`}
            >
              <code>
                {each.name}
                {each.optional && "?"}: {each.type}
              </code>
              {each.sensitive ? ", sensitive" : !each.seenByPolicy && ", hidden"}
            </li>
          ))}
        </ul>
      )}
    </li>
  );
}

export function PolicyReference(): ReactNode {
  const described = useQuery(useTRPC().policy.tools.queryOptions());
  return (
    <>
      <Section
        title="Decisions"
        description="A denial beats everything else. Name each policy with @id, and give it a @reason."
      >
        <TermList terms={DECISIONS} />
      </Section>
      <Section title="What a policy sees" description="It is asked once for each resource of a call.">
        <TermList terms={FACTS} />
      </Section>
      <Section title="What flow rules see">
        <TermList terms={EVENTS} />
      </Section>
      <Section title="Tools" description="Hidden and sensitive parameters are kept from the policy and the flow rules.">
        <Loaded query={described}>
          {({ tools, schema }) => (
            <>
              <List>
                {tools.map((tool) => (
                  <ToolRow key={tool.name} tool={tool} />
                ))}
              </List>
              <details className="mt-6">
                <summary className="w-fit rounded-xs font-medium">The Cedar schema</summary>
                <pre className="mt-2 rounded-lg bg-subtle p-3 text-xs whitespace-pre-wrap wrap-anywhere">{schema}</pre>
              </details>
            </>
          )}
        </Loaded>
      </Section>
    </>
  );
}
