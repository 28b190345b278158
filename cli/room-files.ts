import path from "node:path";
import { type Command, Option } from "commander";
import { CarrelError } from "@/lib/errors";
import type { ImportEntry, ImportTarget } from "@/lib/import/import-types";
import { runImport } from "@/lib/import/run-import";
import { countRooms } from "@/lib/room-tree";
import { type Api, uploadRoomFile, withApi } from "./client";
import { folderSource } from "./folder-source";
import { roomIdOf } from "./look-up";
import { printProgress, printResult } from "./output";

interface ImportFlags {
  parent?: string;
  everyone?: boolean;
  encoding?: string;
}

const shown = (file: string): string => path.relative(process.cwd(), file) || ".";

function describeEntry({ path: file, room, error, notes }: ImportEntry): string {
  return [`${file}: ${room?.url ?? `not imported. ${error}`}`, ...notes.map((note) => `  ${note}`)].join("\n");
}

async function importRooms(api: Api, paths: string[], { parent, everyone, encoding }: ImportFlags): Promise<void> {
  const source = await folderSource(paths);
  // A wrong key or address is told once, and not for every file.
  await api.rooms.list.query();
  const parentId = parent === undefined ? undefined : await roomIdOf(api, parent);
  const target: ImportTarget = {
    addRoom: (file) => api.imports.addRoom.mutate({ ...file, everyone: everyone ? "editor" : undefined }),
    upload: uploadRoomFile,
    relink: (roomId, changes) => api.imports.relink.mutate({ roomId, changes }),
  };
  const stop = new AbortController();
  process.once("SIGINT", () => stop.abort());
  const onProgress = (file: string, done: number): void => printProgress(`${Math.round(done * 100)}% ${shown(file)}`);
  const entries = await runImport(source, target, { parentId, encoding, signal: stop.signal, onProgress });
  for (const folder of source.unreadable) entries.push({ path: folder, error: "It cannot be opened.", notes: [] });

  const files = entries.map((entry) => ({ ...entry, path: shown(entry.path) }));
  const failed = files.filter(({ error }) => error !== undefined).length;
  const imported = files.length - failed;
  if (files.length === 1 && failed === 1) throw new CarrelError("invalid_input", files.map(describeEntry).join(""));
  const summary = `Imported ${countRooms(imported)}.${failed > 0 ? ` ${failed} failed.` : ""}`;
  printResult({ imported, failed, files }, [...files.map(describeEntry), summary].join("\n"));
  if (failed > 0 || stop.signal.aborted) process.exitCode = 1;
}

async function exportRoom(api: Api, given: string, format: "markdown" | "html"): Promise<void> {
  const room = { roomId: await roomIdOf(api, given) };
  const exported =
    format === "html" ? await api.blocks.exportHtml.query(room) : await api.blocks.exportRoom.query(room);
  printResult(exported, "html" in exported ? exported.html : exported.markdown);
}

export function addRoomFileCommands(room: Command): void {
  room
    .command("import")
    .description("make rooms from Markdown files, and nested rooms from folders of them")
    .argument("<path...>", "a file or a folder")
    .option("--parent <room>", "the room to put them inside, whose sharing they start with")
    .option("--everyone", "let every member edit them")
    .option("--encoding <name>", "how to read the files that are not Unicode, such as windows-1252")
    .action((paths: string[], flags: ImportFlags) => withApi((api) => importRooms(api, paths, flags)));
  room
    .command("export")
    .description("print a room as Markdown or HTML, as you may see it")
    .argument("<room>", "its id, address or title")
    .addOption(new Option("--format <format>").choices(["markdown", "html"]).default("markdown"))
    .action((given: string, { format }: { format: "markdown" | "html" }) =>
      withApi((api) => exportRoom(api, given, format)),
    );
}
