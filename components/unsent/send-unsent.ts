import type { Outputs } from "@/server/api/router";
import { createClient } from "../api/create-client";
import { errorCode } from "../api/error-code";
import { type EditsOf, removeUnsent, type Unsent } from "./unsent-store";

type Answer = Outputs["history"]["mergeEdits"];
/** `later` is a server that did not answer, or a sign-in that has ended. */
export type Delivery = EditsOf & (Answer | { outcome: "later" });

const clients = new Map<string, ReturnType<typeof createClient>>();

async function send({ personId, workspace, roomId }: EditsOf, entries: Unsent[]): Promise<Answer | undefined> {
  const client = clients.get(workspace) ?? createClient(workspace);
  clients.set(workspace, client);
  try {
    return await client.history.mergeEdits.mutate({ roomId, personId, updates: entries.map(({ update }) => update) });
  } catch (error) {
    if (errorCode(error) !== "not_found") return undefined;
    // The workspace is closed to whoever is signed in, who may not be these edits' author.
    const account = await client.account.me.query().catch(() => undefined);
    return account?.id === personId ? { outcome: "no_access" } : undefined;
  }
}

/** Offers each room's edits to the server, and forgets those that it took or that have lost their room. */
export async function sendUnsent(entries: Unsent[]): Promise<Delivery[]> {
  const deliveries: Delivery[] = [];
  let rest = entries;
  for (let first = rest[0]; first; first = rest[0]) {
    const { personId, workspace, roomId } = first;
    const group = rest.filter((entry) => entry.personId === personId && entry.roomId === roomId);
    rest = rest.filter((entry) => !group.includes(entry));
    const answer = (await send(first, group)) ?? ({ outcome: "later" } as const);
    if (answer.outcome === "saved" || answer.outcome === "no_access") removeUnsent(group);
    deliveries.push({ personId, workspace, roomId, ...answer });
  }
  return deliveries;
}
