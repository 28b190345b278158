import { openAsBlob } from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import { checkRoomFileSize, FILES_PATH, type RoomFileView } from "@/lib/editor/file-address";
import { type Api, requestBytes, withApi } from "./client";
import { roomIdOf } from "./look-up";
import { printResult } from "./output";
import { checkFile } from "./read-file";
import { checkOutFile, saveFile } from "./save-file";
import { textTable } from "./text-table";

async function add(api: Api, room: string, file: string): Promise<void> {
  const name = path.basename(file);
  checkRoomFileSize(name, await checkFile(file));
  const door = `${FILES_PATH}?${new URLSearchParams({ room: await roomIdOf(api, room), name }).toString()}`;
  const answer = await requestBytes(door, { method: "POST", body: await openAsBlob(file) });
  const stored = (await new Response(answer).json()) as RoomFileView;
  printResult(stored, stored.address);
}

async function list(api: Api, room: string): Promise<void> {
  const files = await api.files.list.query({ roomId: await roomIdOf(api, room) });
  const rows = files.map(({ id, name, size }) => [id, name, size]);
  printResult(files, textTable(["id", "name", "bytes"], rows));
}

async function get(fileId: string, file: string): Promise<void> {
  await checkOutFile(file);
  await saveFile(file, await requestBytes(`${FILES_PATH}/${encodeURIComponent(fileId)}`));
  printResult({ file }, `Saved ${file}.`);
}

async function remove(api: Api, fileId: string): Promise<void> {
  await api.files.delete.mutate({ fileId });
  printResult({ ok: true }, "The file is deleted.");
}

export function addFileCommands(program: Command): void {
  const file = program.command("file").description("add, fetch and delete a room's images and attachments");
  file
    .command("add")
    .description("store a file in a room, and print the address by which its document can show it")
    .argument("<room>", "its id, address or title")
    .argument("<file>")
    .action((room: string, given: string) => withApi((api) => add(api, room, given)));
  file
    .command("list")
    .description("list a room's files, with those that its document no longer shows")
    .argument("<room>", "its id, address or title")
    .action((room: string) => withApi((api) => list(api, room)));
  file
    .command("get")
    .description("save a room's file")
    .argument("<id>")
    .requiredOption("--out <file>", "where to save it")
    .action((id: string, { out }: { out: string }) => get(id, out));
  file
    .command("delete")
    .description("delete a room's file for good")
    .argument("<id>")
    .action((id: string) => withApi((api) => remove(api, id)));
}
