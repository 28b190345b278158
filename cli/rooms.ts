import { type Command, Option } from "commander";
import { countRooms, roomTree } from "@/lib/room-tree";
import { type Api, withApi } from "./client";
import { addHistoryCommands } from "./history";
import { addLiveBlockCommands } from "./live-blocks";
import { memberWithEmail, roomIdOf } from "./look-up";
import { printResult } from "./output";
import { readTextFile } from "./read-file";
import { addRoomFileCommands } from "./room-files";
import { addRoomTreeCommands } from "./room-tree";
import { textTable } from "./text-table";

async function create(
  api: Api,
  title: string,
  { from, everyone, parent }: { from?: string; everyone?: boolean; parent?: string },
): Promise<void> {
  const markdown = from === undefined ? undefined : await readTextFile(from);
  const parentId = parent === undefined ? undefined : await roomIdOf(api, parent);
  const room = await api.rooms.create.mutate({ title, markdown, parentId, everyone: everyone ? "editor" : undefined });
  printResult(room, room.url);
}

async function share(
  api: Api,
  room: string,
  { to, role: given, inside }: { to: string; role: "viewer" | "commenter" | "editor" | "none"; inside?: boolean },
): Promise<void> {
  const role = given === "none" ? null : given;
  const sharing =
    to === "everyone" ? { everyone: role } : { people: [{ personId: (await memberWithEmail(api, to)).id, role }] };
  const roomId = await roomIdOf(api, room);
  await api.rooms.share.mutate({ roomId, ...sharing });
  const lines = [role ? `Shared with ${to} as ${role}.` : `No longer shared with ${to}.`];
  const changed = inside ? (await api.rooms.shareInside.mutate({ roomId })).changed : 0;
  if (changed > 0) lines.push(`Gave its sharing to ${countRooms(changed)} inside.`);
  const unlike = await api.rooms.sharedOtherwise.query({ roomId });
  const remedy = unlike.some(({ isOwn }) => isOwn)
    ? "Add --inside to change yours."
    : "Only their owners can change that.";
  if (unlike.length > 0) lines.push(`Shared differently: ${countRooms(unlike.length)} inside. ${remedy}`);
  printResult({ ok: true, changedInside: changed, sharedOtherwise: unlike.length }, lines.join("\n"));
}

export function addRoomCommands(program: Command): void {
  const room = program.command("room").description("create, share, arrange and export rooms");
  room
    .command("create")
    .description("create a room, private unless --everyone or --parent")
    .argument("<title>")
    .option("--from <file>", "a Markdown file to start from")
    .option("--everyone", "let every member edit it")
    .option("--parent <room>", "the room to put it inside, whose sharing it starts with")
    .action((title: string, options: Parameters<typeof create>[2]) => withApi((api) => create(api, title, options)));
  room
    .command("list")
    .description("list the rooms that you can open")
    .action(() =>
      withApi(async (api) => {
        const rooms = await api.rooms.list.query();
        printResult(
          rooms,
          textTable(
            ["id", "title"],
            roomTree(rooms)
              .inside(null)
              .map(({ room: { id, title, starredAt }, level }) => [
                id,
                `${"  ".repeat(level - 1)}${title}${starredAt ? " *" : ""}`,
              ]),
          ),
        );
      }),
    );
  room
    .command("share")
    .description("share a room that you own")
    .argument("<room>", "its id, address or title")
    .requiredOption("--to <email>", 'a member, or "everyone"')
    .addOption(new Option("--role <role>").choices(["viewer", "commenter", "editor", "none"]).default("editor"))
    .option("--inside", "then give the room's whole sharing to your rooms inside it")
    .action((given: string, options: Parameters<typeof share>[2]) => withApi((api) => share(api, given, options)));
  addRoomTreeCommands(room);
  addLiveBlockCommands(room);
  addRoomFileCommands(room);
  addHistoryCommands(room);
}
