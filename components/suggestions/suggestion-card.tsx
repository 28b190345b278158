import type { JSONContent } from "@tiptap/core";
import { Check, Lock, X } from "lucide-react";
import dynamic from "next/dynamic";
import type { ReactNode } from "react";
import { allows } from "@/lib/room-roles";
import { type Ask, OBSTACLES } from "@/lib/suggestions/suggestion";
import { BlockCard } from "../blocks/block-card";
import { describeProvider } from "../blocks/describe-provider";
import { useRoom } from "../room-state/room-context";
import { useWorkspace } from "../workspace/workspace-context";
import { AgentAvatar } from "../ui/avatar";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { canAccept, type Standing } from "./standing";
import { useDecide } from "./use-decide";
import type { Drawn } from "./use-drawn-suggestions";

const AnswerText = dynamic(async () => (await import("../blocks/answer-text")).AnswerText, { ssr: false });

const ASKED = { rewrite: "Rewrite", summarise: "Summarise", continue: "Continue" };

const describeAsk = ({ action, instruction }: Ask): string =>
  action === "instruct" ? `“${instruction}”` : ASKED[action];

function textOf({ text, content = [], attrs }: JSONContent): string {
  const isInline = content.some((child) => child.text !== undefined);
  return text ?? (typeof attrs?.name === "string" ? `@${attrs.name}` : content.map(textOf).join(isInline ? "" : "\n"));
}

function Buttons({ drawn: { view }, standing }: { drawn: Drawn; standing: Standing }): ReactNode {
  const canEdit = allows(useRoom().room.access, "editor");
  const isMine = useWorkspace().me.id === view.byline.personId;
  const decide = useDecide();
  const button = (verb: "accept" | "reject"): { pending: boolean; onClick: () => void } => ({
    pending: decide.isPending && decide.variables.verb === verb,
    onClick: () => decide.mutate({ verb, ids: [view.id] }),
  });
  return (
    <div className="ml-auto flex gap-1.5">
      {(canEdit || isMine) && (
        <Button size="sm" variant="ghost" icon={X} {...button("reject")}>
          {standing === "stale" || standing === "empty" ? "Dismiss" : "Reject"}
        </Button>
      )}
      {canEdit && canAccept(standing) && (
        <Button size="sm" icon={Check} {...button("accept")}>
          Accept
        </Button>
      )}
    </div>
  );
}

function Details({ drawn: { view, obstacle }, standing }: { drawn: Drawn; standing: Standing }): ReactNode {
  if (view.kind === "unchanged") return <p className="text-muted">The agent left the text as it is.</p>;
  if (view.kind === "edit") {
    const proposed = view.proposed.map(textOf).join("\n");
    return (
      obstacle && (
        <details className="text-muted">
          <summary className="cursor-pointer">{OBSTACLES[obstacle]} See what was suggested.</summary>
          <p dir="auto" className="mt-1 whitespace-pre-wrap text-ink">
            {proposed || "To delete it."}
          </p>
        </details>
      )
    );
  }
  return (
    <>
      {view.kind === "answer" ? <BlockCard id={view.blockId} /> : <AnswerText text={view.markdown} />}
      {(standing === "labelled" || view.kind === "sealed") && (
        <Callout icon={Lock}>
          This draws on what not everyone here may see. Accepting it adds a sealed block here, and changes no text.
          {standing === "working" && " The agent is still writing."}
          {standing === "sealed" && " Its run went on to read what is sealed to you, so you cannot accept it."}
        </Callout>
      )}
    </>
  );
}

export function SuggestionCard(props: { drawn: Drawn; standing: Standing }): ReactNode {
  const { byline, ask } = props.drawn.view;
  return (
    <div
      role="group"
      aria-label={`Suggestion by ${byline.agent} for ${byline.personName}`}
      data-standing={props.standing}
      tabIndex={-1}
      className="flex scroll-m-32 cursor-auto flex-col gap-2 rounded-lg border bg-subtle px-2.5 py-1.5 text-[13px] whitespace-normal"
    >
      <div className="flex flex-wrap items-center gap-x-2 gap-y-1">
        <AgentAvatar />
        <p className="min-w-0 grow basis-24 text-muted" title={describeProvider(byline.provider)}>
          <span className="font-medium text-ink">{byline.agent}</span> for {byline.personName}
          {ask && (
            <>
              {" "}
              · <bdi>{describeAsk(ask)}</bdi>
            </>
          )}
        </p>
        {props.standing === "stale" && <Badge tone="warning">No longer applies</Badge>}
        <Buttons {...props} />
      </div>
      <Details {...props} />
    </div>
  );
}
