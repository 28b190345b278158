import { BUILT_IN_AGENT } from "@/lib/agents";
import { findMentions, type Mention } from "@/lib/comments/mentions";
import { CarrelError } from "@/lib/errors";
import { notify, shutOutWarning } from "../notifications/notify";
import type { Db } from "../platform/database";
import type { Comment, CommentThread } from "../platform/generated/client";
import { present, withPerson } from "../workspaces/people";
import { askAgent, type Asked } from "./ask-agent";

const LIMITS = { person: [50, "people"], agent: [3, "agents"] } as const;

export interface Followed {
  /** One for each agent that is to reply. */
  runIds: string[];
  /** About mentions that reached nobody. */
  warnings: string[];
}

function keyOf(mention: Mention): string {
  return `${mention.kind} ${mention.kind === "person" ? mention.id : mention.name}`;
}

function distinct(mentions: Mention[]): Mention[] {
  const keys = mentions.map(keyOf);
  return mentions.filter((mention, at) => keys.indexOf(keyOf(mention)) === at);
}

export function storedMentions(comment: Comment): Mention[] {
  return comment.mentions as Mention[];
}

export async function readMentions(db: Db, text: string): Promise<Mention[]> {
  if (!text.includes("@")) return [];
  const people = (await db.member.findMany({ where: present, ...withPerson })).map(({ person }) => person);
  const agents = [{ name: BUILT_IN_AGENT }, ...(await db.agent.findMany({ select: { name: true } }))];
  const mentions = findMentions(text, { people, agents });
  for (const [kind, [most, plural]] of Object.entries(LIMITS)) {
    if (distinct(mentions).filter((mention) => mention.kind === kind).length > most)
      throw new CarrelError("invalid_input", `A comment can mention at most ${most} ${plural}.`);
  }
  return mentions;
}

/** Notifies the people and asks the agents that a comment names, but for those that it named `before` an edit. */
export async function followMentions(
  db: Db,
  thread: CommentThread,
  asked: Asked,
  before: Mention[] = [],
): Promise<Followed> {
  const known = new Set(before.map(keyOf));
  const followed: Followed = { runIds: [], warnings: [] };
  for (const mention of distinct(asked.mentions).filter((each) => !known.has(keyOf(each)))) {
    if (mention.kind === "person") {
      const occasion = { kind: "comment_mention", roomId: thread.roomId, commentId: asked.commentId } as const;
      if ((await notify(db, [mention.id], occasion)).length > 0) followed.warnings.push(shutOutWarning(mention.name));
    } else if (mention.kind === "agent") {
      followed.runIds.push(await askAgent(db, thread, asked, mention));
    } else {
      followed.warnings.push(
        `Several people are named ${mention.name}. To notify one, write @ and their email address.`,
      );
    }
  }
  return followed;
}
