import { type Command, Option } from "commander";
import { type Api, withApi } from "./client";
import { memberWithEmail, roomIdOf } from "./look-up";
import { printResult } from "./output";
import { readTextFile } from "./read-file";
import { textTable } from "./text-table";

async function create(
  api: Api,
  title: string,
  { from, everyone }: { from?: string; everyone?: boolean },
): Promise<void> {
  const markdown = from === undefined ? undefined : await readTextFile(from);
  const room = await api.rooms.create.mutate({ title, markdown, everyone: everyone ? "editor" : undefined });
  printResult(room, room.url);
}

async function share(
  api: Api,
  room: string,
  { to, role: given }: { to: string; role: "viewer" | "commenter" | "editor" | "none" },
): Promise<void> {
  const role = given === "none" ? null : given;
  const sharing =
    to === "everyone" ? { everyone: role } : { people: [{ personId: (await memberWithEmail(api, to)).id, role }] };
  await api.rooms.share.mutate({ roomId: await roomIdOf(api, room), ...sharing });
  printResult({ ok: true }, role ? `Shared with ${to} as ${role}.` : `No longer shared with ${to}.`);
}

export function addRoomCommands(program: Command): void {
  const room = program.command("room").description("create, share and export rooms");
  room
    .command("create")
    .description("create a room, private unless --everyone")
    .argument("<title>")
    .option("--from <file>", "a Markdown file to start from")
    .option("--everyone", "let every member edit it")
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
            rooms.map(({ id, title }) => [id, title]),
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
    .action((given: string, options: Parameters<typeof share>[2]) => withApi((api) => share(api, given, options)));
  room
    .command("export")
    .description("print a room as Markdown, as you may see it")
    .argument("<room>", "its id, address or title")
    .action((given: string) =>
      withApi(async (api) => {
        const exported = await api.blocks.exportRoom.query({ roomId: await roomIdOf(api, given) });
        printResult(exported, exported.markdown.trimEnd());
      }),
    );
}
