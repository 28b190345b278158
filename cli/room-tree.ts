import { type Command, Option } from "commander";
import { CarrelError } from "@/lib/errors";
import { countRooms } from "@/lib/room-tree";
import { type Api, withApi } from "./client";
import { restoreVersion, versionNumber } from "./history";
import { roomIdOf } from "./look-up";
import { printResult } from "./output";
import { textTable } from "./text-table";

const ROOM = "its id, address or title";

interface Destination {
  parent?: string;
  top?: boolean;
  before?: string;
}

async function move(api: Api, room: string, { parent, before }: Destination): Promise<void> {
  const roomId = await roomIdOf(api, room);
  const beforeId = before === undefined ? undefined : await roomIdOf(api, before);
  let parentId = parent === undefined ? null : await roomIdOf(api, parent);
  if (beforeId) parentId = (await api.rooms.list.query()).find(({ id }) => id === beforeId)?.parentId ?? null;
  await api.rooms.move.mutate({ roomId, parentId, beforeId });
  printResult({ ok: true, parentId }, "Moved. Its sharing has not changed.");
}

async function star(api: Api, room: string, { remove = false }: { remove?: boolean }): Promise<void> {
  await api.rooms.star.mutate({ roomId: await roomIdOf(api, room), starred: !remove });
  printResult({ ok: true }, remove ? "No longer starred." : "Starred.");
}

async function duplicate(api: Api, room: string, options: { title?: string; inside?: boolean }): Promise<void> {
  const copy = await api.rooms.duplicate.mutate({ roomId: await roomIdOf(api, room), ...options });
  printResult(copy, copy.url);
}

async function trash(api: Api, room: string): Promise<void> {
  const { trashed, left } = await api.rooms.trash.mutate({ roomId: await roomIdOf(api, room) });
  const rest = left > 0 ? ` Left out ${countRooms(left)} inside that you cannot edit.` : "";
  printResult({ trashed, left }, `Put ${countRooms(trashed)} in the trash.${rest}`);
}

async function listTrash(api: Api): Promise<void> {
  const entries = await api.rooms.listTrash.query();
  const rows = entries.map(({ id, title, inside, trashedAt }) => [id, title, String(inside.length), trashedAt]);
  printResult(entries, textTable(["id", "title", "rooms inside", "trashed"], rows));
}

async function restore(api: Api, room: string): Promise<void> {
  const result = await api.rooms.restore.mutate({ roomId: await roomIdOf(api, room, "trash") });
  printResult(result, `Restored ${countRooms(result.restored)}.`);
}

async function remove(api: Api, room: string): Promise<void> {
  const roomId = await roomIdOf(api, room, "trash");
  if ((await api.rooms.list.query()).some(({ id }) => id === roomId))
    throw new CarrelError("conflict", "That room is not in the trash. Run `carrel room trash` first.");
  await api.rooms.delete.mutate({ roomId });
  printResult({ ok: true }, "Deleted for good.");
}

export function addRoomTreeCommands(room: Command): void {
  room
    .command("move")
    .description("move a room with those inside it, which changes no sharing")
    .argument("<room>", ROOM)
    .addOption(new Option("--parent <room>", "put it last inside this room").conflicts(["top", "before"]))
    .addOption(new Option("--before <room>", "put it just before this room").conflicts("top"))
    .option("--top", "put it last at the top level")
    .action((given: string, options: Destination, command: Command) => {
      if (Object.keys(options).length === 0) command.error("Say where, with --parent, --before or --top");
      return withApi((api) => move(api, given, options));
    });
  room
    .command("star")
    .description("star a room, for yourself")
    .argument("<room>", ROOM)
    .option("--remove", "take the star away")
    .action((given: string, options: Parameters<typeof star>[2]) => withApi((api) => star(api, given, options)));
  room
    .command("duplicate")
    .description("make a private copy of a room's text")
    .argument("<room>", ROOM)
    .option("--title <title>", "the copy's title")
    .option("--inside", "also copy the rooms inside it")
    .action((given: string, options: Parameters<typeof duplicate>[2]) =>
      withApi((api) => duplicate(api, given, options)),
    );
  room
    .command("trash")
    .description("put a room in the trash with those inside it, or without one, list your trash")
    .argument("[room]", ROOM)
    .action((given?: string) => withApi((api) => (given === undefined ? listTrash(api) : trash(api, given))));
  room
    .command("restore")
    .description("bring a room back from the trash, or give it the text of one of its versions")
    .argument("<room>", ROOM)
    .argument("[version]", "a number from `room history`", versionNumber)
    .action((given: string, version?: number) =>
      withApi((api) => (version ? restoreVersion(api, given, version) : restore(api, given))),
    );
  room
    .command("delete")
    .description("delete a room in the trash for good")
    .argument("<room>", ROOM)
    .action((given: string) => withApi((api) => remove(api, given)));
}
