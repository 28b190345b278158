import { bylineSchema } from "@/lib/blocks/block-content";
import { cleanProse } from "@/lib/clean-text";
import { covers, labelSchema } from "@/lib/labels/label";
import { clearanceFor } from "../../access/clearance";
import { currentMember } from "../../platform/actor";
import { inWorkspace } from "../../platform/database";
import type { CallWait } from "../../platform/generated/client";
import { type ApprovalContext, contextsOf } from "./approval-context";
import { canMeet } from "./decide-approval";
import { waitStatusNow, waitViewer, type WaitView } from "./view-wait";
import { needsOf } from "./wait-store";

const PAST_SHOWN = 20;

export interface ApprovalView {
  id: string;
  status: CallWait["status"];
  needsMe: boolean;
  tool: string;
  agent: string;
  asker: { id: string; name: string };
  createdAt: string;
  /** Null once the reader no longer covers the call's label. */
  content: {
    /** Null when the run has since read something that the reader may not. */
    runId: string | null;
    room: { id: string; title: string };
    summary: string;
    wait: WaitView;
    /** Only while it is open. Afterwards the call is examined again, and may no longer be the one that was shown. */
    call: ApprovalContext | null;
  } | null;
}

function awaitsMe(wait: CallWait): boolean {
  return (
    waitStatusNow(wait) === "open" && needsOf(wait).some((need) => !need.approvedById && canMeet(need, currentMember()))
  );
}

/** How many calls the current member can approve now. With none open, that takes one query. */
export function countApprovals(): Promise<number> {
  const { personId } = currentMember();
  return inWorkspace(async (db) => {
    const waits = await db.callWait.findMany({
      where: { status: "open", approverIds: { has: personId } },
      include: { call: { select: { label: true } } },
    });
    const labels = waits.filter(awaitsMe).map(({ call }) => labelSchema.parse(call.label));
    if (labels.length === 0) return 0;
    const reader = await clearanceFor(db, personId, labels);
    return labels.filter((label) => covers(reader, label)).length;
  });
}

/**
 * The calls that the current member was asked to approve: the open ones, oldest first, and then the latest others.
 * Access can end while a call waits, so clearance is decided here (P6).
 */
export function listApprovals(): Promise<ApprovalView[]> {
  const member = currentMember();
  const mine = { approverIds: { has: member.personId } };
  const run = {
    select: { room: { select: { id: true, title: true } }, block: { select: { byline: true, label: true } } },
  } as const;
  const include = { call: { include: { run } } } as const;
  return inWorkspace(async (db) => {
    const open = await db.callWait.findMany({ where: { ...mine, status: "open" }, include, orderBy: { seq: "asc" } });
    const past = await db.callWait.findMany({
      where: { ...mine, status: { not: "open" }, id: { notIn: open.map(({ id }) => id) } },
      include,
      orderBy: { endedAt: "desc" },
      take: PAST_SHOWN,
    });
    const waits = [...open, ...past].filter((wait) => needsOf(wait).some((need) => canMeet(need, member)));
    if (waits.length === 0) return [];
    const labels = waits
      .flatMap(({ call }) => [call.label, call.run.block.label])
      .map((each) => labelSchema.parse(each));
    const reader = await clearanceFor(db, member.personId, labels);
    const mayRead = ({ label }: { label: unknown }): boolean => covers(reader, labelSchema.parse(label));
    const viewWait = await waitViewer(db, waits);
    const shown = waits.filter((wait) => waitStatusNow(wait) === "open" && mayRead(wait.call));
    const contexts = await contextsOf(
      db,
      shown.map(({ call }) => call),
    );

    return waits.map((wait) => {
      const { id, tool, runId, call } = wait;
      const { room, block } = call.run;
      const { agent, personId, personName } = bylineSchema.parse(block.byline);
      const content = mayRead(call) && {
        runId: mayRead(block) ? runId : null,
        room,
        summary: cleanProse(call.summary),
        wait: viewWait(wait),
        call: (shown.includes(wait) && contexts.get(runId)) || null,
      };
      return {
        ...{ id, tool, agent, status: waitStatusNow(wait), needsMe: shown.includes(wait) && awaitsMe(wait) },
        asker: { id: personId, name: personName },
        createdAt: wait.createdAt.toISOString(),
        content: content || null,
      };
    });
  });
}
