import { type Command, Option } from "commander";
import { CarrelError } from "@/lib/errors";
import { type Display, displays } from "@/lib/live-blocks/display";
import { liveMarkdown } from "@/lib/live-blocks/live-markdown";
import { type Api, withApi } from "./client";
import { roomIdOf } from "./look-up";
import { printResult } from "./output";
import { readQuery } from "./read-query";

const ROOM_HELP = "its id, address or title";

interface Look {
  title?: string;
  display?: Display;
}

function withLook(command: Command): Command {
  return command
    .option("--title <text>", "its heading (default: the query in words)")
    .addOption(new Option("--display <kind>", "how to show it (default: what suits the query)").choices(displays));
}

function printPinned(pinned: { id: string }): void {
  printResult(pinned, pinned.id);
}

async function list(api: Api, room: string): Promise<void> {
  const readings = await api.liveBlocks.list.query({ roomId: await roomIdOf(api, room) });
  printResult(
    readings.map(({ view, result, error }) => ({ ...view, result, error })),
    readings.map((reading) => `${reading.view.id}\n${liveMarkdown(reading)}`).join("\n\n") || "It has no live blocks.",
  );
}

async function repin(api: Api, room: string, liveBlockId: string, json: string | undefined, look: Look): Promise<void> {
  const query = json === undefined ? undefined : readQuery(json);
  const readings = await api.liveBlocks.list.query({ roomId: await roomIdOf(api, room) });
  const view = readings.find((reading) => reading.view.id === liveBlockId)?.view;
  if (!view) throw new CarrelError("not_found", `That room has no live block ${liveBlockId}.`);
  if (view.state === "sealed") throw new CarrelError("access_denied", "That live block is sealed to you.");
  if (view.state === "broken" && !query) throw new CarrelError("conflict", `${view.problem} Give the block a query.`);
  const { version, title, display } = view;
  await api.liveBlocks.edit.mutate({ liveBlockId, version, query: query ?? view.query, title, display, ...look });
  printPinned({ id: liveBlockId });
}

export function addLiveBlockCommands(room: Command): void {
  withLook(room.command("pin"))
    .description("add a live block at a room's end: a query that runs under each reader's own grants")
    .argument("<room>", ROOM_HELP)
    .argument("<json>", "a query, as for `carrel query`")
    .action((given: string, json: string, look: Look) =>
      withApi(async (api) => {
        const [query, roomId] = [readQuery(json), await roomIdOf(api, given)];
        printPinned(await api.liveBlocks.pin.mutate({ roomId, query, append: true, ...look }));
      }),
    );
  withLook(room.command("pin-run"))
    .description("add a run's last query as a live block, at the end of the run's room")
    .argument("<run>")
    .action((runId: string, look: Look) =>
      withApi(async (api) => printPinned(await api.liveBlocks.pinRun.mutate({ runId, ...look }))),
    );
  room
    .command("pins")
    .description("print a room's live blocks, with your own results")
    .argument("<room>", ROOM_HELP)
    .action((given: string) => withApi((api) => list(api, given)));
  room
    .command("repin")
    .description("change a live block's query, title or display")
    .argument("<room>", ROOM_HELP)
    .argument("<block>", "its id, from `carrel room pins`")
    .argument("[json]", "its new query")
    .option("--title <text>")
    .addOption(new Option("--display <kind>").choices(displays))
    .action((given: string, id: string, json: string | undefined, look: Look) =>
      withApi((api) => repin(api, given, id, json, look)),
    );
  room
    .command("pin-request")
    .description("ask for what you lack of a live block")
    .argument("<block>", "its id, from `carrel room pins`")
    .action((liveBlockId: string) =>
      withApi(async (api) => {
        const raised = await api.liveBlocks.request.mutate({ liveBlockId });
        printResult(raised, raised.ids.join("\n"));
      }),
    );
}
