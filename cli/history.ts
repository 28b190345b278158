import { type Command, InvalidArgumentError } from "commander";
import { authorName, versionNote, type VersionView } from "@/lib/history/version-view";
import { type Api, withApi } from "./client";
import { roomIdOf } from "./look-up";
import { printResult } from "./output";
import { textTable } from "./text-table";

export function versionNumber(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("A version is a number that `room history` lists.");
  return Number(text);
}

async function list(api: Api, roomId: string): Promise<void> {
  let page = await api.history.list.query({ roomId });
  const { recent } = page;
  const versions: VersionView[] = page.versions;
  while (page.next) {
    page = await api.history.list.query({ roomId, cursor: page.next });
    versions.push(...page.versions);
  }
  const rows = [
    ...(recent ? [[null, recent.at, recent.authors.map(authorName).join(", "), "Not yet a version"]] : []),
    ...versions.map((each) => [each.number, each.at, each.authors.map(authorName).join(", "), versionNote(each)]),
  ];
  printResult({ recent, versions }, textTable(["version", "at", "authors", "note"], rows));
}

async function markdownOf(api: Api, roomId: string, version?: number): Promise<string> {
  return (await api.history.markdown.query({ roomId, version })).markdown;
}

async function show(api: Api, roomId: string, version: number, against: number | "now" | undefined): Promise<void> {
  const markdown = await markdownOf(api, roomId, version);
  if (against === undefined) return printResult({ markdown }, markdown);
  const { createTwoFilesPatch } = await import("diff");
  const other = await markdownOf(api, roomId, against === "now" ? undefined : against);
  const otherName = against === "now" ? "now" : `version ${against}`;
  const diff = createTwoFilesPatch(otherName, `version ${version}`, `${other}\n`, `${markdown}\n`).replace(/^=+\n/, "");
  printResult({ markdown, diff }, diff.trimEnd());
}

export async function restoreVersion(api: Api, room: string, version: number): Promise<void> {
  const restored = await api.history.restore.mutate({ roomId: await roomIdOf(api, room), version });
  const done = `Restored version ${version}. To take that back, restore version ${restored.previous}.`;
  printResult(restored, restored.version ? done : "The room has that text already.");
}

export function addHistoryCommands(room: Command): void {
  room
    .command("history")
    .description("list a room's versions, or print one as Markdown")
    .argument("<room>", "its id, address or title")
    .argument("[version]", "the number of a version to print", versionNumber)
    .option("--against <version>", 'print how it differs from another version, or from "now"', (text) =>
      text === "now" ? text : versionNumber(text),
    )
    .action(
      (given: string, version: number | undefined, { against }: { against?: number | "now" }, command: Command) => {
        if (against && !version) command.error("Name the version to compare.");
        return withApi(async (api) => {
          const roomId = await roomIdOf(api, given);
          await (version ? show(api, roomId, version, against) : list(api, roomId));
        });
      },
    );
  room
    .command("clear-history")
    .description("delete every earlier version of a room that you own, for good")
    .argument("<room>", "its id, address or title")
    .action((given: string) =>
      withApi(async (api) => {
        await api.history.clear.mutate({ roomId: await roomIdOf(api, given) });
        printResult({ ok: true }, "The history was cleared.");
      }),
    );
}
