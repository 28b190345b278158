import { expect, onTestFinished } from "vitest";
import * as Y from "yjs";
import { encodePosition } from "@/lib/suggestions/span";
import type { Script } from "./mock-provider";
import type { TestMember } from "./test-host";

type Client = { body: Y.XmlFragment };

export const textAt = ({ body }: Client, index: number) => (body.get(index) as Y.XmlElement).get(0) as Y.XmlText;

/** From the start of one top-level paragraph to the end of another, as a browser would send it. */
export function selecting(client: Client, first: number, last = first) {
  const end = textAt(client, last);
  return {
    anchor: encodePosition(Y.createRelativePositionFromTypeIndex(textAt(client, first), 0)),
    head: encodePosition(Y.createRelativePositionFromTypeIndex(end, end.length, -1)),
  };
}

export const replies =
  (text: string): Script =>
  ({ say }) =>
    void say(text);

/** Reads the room's blocks, makes the calls `first`, writes what `edit` makes of the ids, and repeats the outcome. */
export function readsThenWrites(
  edit: (ids: string[]) => unknown[] | Promise<unknown[]>,
  ...first: [string, unknown][]
): Script {
  return async ({ results, say }) => {
    const calls: [string, unknown][] = [["read_room", { blocks: true }], ...first];
    if (results.length < calls.length) return calls[results.length];
    if (results.length > calls.length) return void say(JSON.stringify(results.at(-1)));
    const { blocks } = results[0] as { blocks: { id: string }[] };
    return ["write_room", { edits: await edit(blocks.map(({ id }) => id)) }];
  };
}

/** The room's suggestions, once no agent is still writing one. */
export async function settled(member: TestMember, roomId: string) {
  const list = () => member.api.suggestions.list.query({ roomId });
  await expect.poll(async () => (await list()).map(({ state }) => state)).not.toContain("working");
  return list();
}

/** Every list that this member's page is sent. */
export async function watchSuggestions(member: TestMember, roomId: string) {
  const lists = [];
  const watching = member.api.suggestions.watch.subscribe({ roomId }, { onData: (views) => lists.push(views) });
  onTestFinished(() => watching.unsubscribe());
  await expect.poll(() => lists.length).toBe(1);
  return lists;
}
