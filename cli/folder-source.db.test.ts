import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import iconv from "iconv-lite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { runImport } from "../lib/import/run-import";
import { roomTree } from "../lib/room-tree";
import { storeRoomFile } from "../server/rooms/files/room-files";
import { testHost } from "../test/test-host";
import { folderSource } from "./folder-source";

const host = testHost();
const PNG = Buffer.from("89504e470d0a1a0a00", "hex");
let workspace, scratch: string;
beforeAll(async () => {
  workspace = await host.addWorkspace();
  scratch = await fs.realpath(await fs.mkdtemp(path.join(os.tmpdir(), "carrel-import-")));
});
afterAll(() => fs.rm(scratch, { recursive: true }));

let people = 0;
/** Writes the files, and imports `chosen` as a new member. */
async function importing(files: Record<string, string | Buffer | { linkTo: string }>, chosen: string[], options = {}) {
  const base = await fs.mkdtemp(path.join(scratch, "case-"));
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(base, name);
    await fs.mkdir(path.dirname(file), { recursive: true });
    await (content.linkTo ? fs.symlink(path.join(base, content.linkTo), file) : fs.writeFile(file, content));
  }
  const member = await workspace.addMember(`Importer${(people += 1)}`);
  const { api } = member;
  const uploads: string[] = [];
  const target = {
    addRoom: (file) => api.imports.addRoom.mutate(file),
    relink: (roomId, changes) => api.imports.relink.mutate({ roomId, changes }),
    async upload(roomId, name, content: Blob) {
      uploads.push(name);
      const bytes = Buffer.from(await content.arrayBuffer());
      return (await member.act(() => storeRoomFile(roomId, name, [bytes]))).address;
    },
  };
  const entries = await runImport(await folderSource(chosen.map((name) => path.join(base, name))), target, options);
  const entry = (name: string) => entries.find((each) => each.path === `${base}/${name}`);
  return {
    api,
    uploads,
    entry,
    addressOf: (name: string) => new URL(entry(name).room.url).pathname,
    textOf: async (name: string) => (await api.blocks.exportRoom.query({ roomId: entry(name).room.id })).markdown,
    tree: async () =>
      roomTree(await api.rooms.list.query())
        .inside(null)
        .map(({ room, level }) => " ".repeat(level - 1) + room.title),
  };
}

test("a folder becomes nested rooms that link to each other and hold their images", async () => {
  const { tree, textOf, addressOf, uploads, entry } = await importing(
    {
      "wiki/README.md": "# Handbook\n\n[a](guides/10%20Pay.md#dates) [b](guides/) [c](</Team>) [d](gone.md)",
      "wiki/guides/10 Pay.md": "![logo](../img/Logo.png) ![again](/img/Logo.png) [`form`](form.pdf) [up](../README.md)",
      "wiki/guides/2 Leave.md": "---\ntitle: 'Leave: how'\ntags: [hr]\n---\n# Taking leave",
      "wiki/guides/form.pdf": "%PDF",
      "wiki/img/logo.png": PNG,
      "wiki/Team.md": "Who we are",
      "wiki/Team/Ann 0123456789abcdef0123456789abcdef.md": "",
      "wiki/.git/notes.md": "# Hidden",
      "wiki/node_modules/a/README.md": "# Package",
    },
    ["wiki"],
  );
  expect(await tree()).toEqual(["Handbook", " guides", "  Leave: how", "  10 Pay", " Team", "  Ann"]);
  const [pay, guides, team] = ["guides/10 Pay.md", "guides/", "Team.md"].map((name) => addressOf(`wiki/${name}`));
  expect(await textOf("wiki/README.md")).toBe(
    `# Handbook\n\n[a](${pay}#dates) [b](${guides}) [c](${team}) [d](gone.md)`,
  );
  expect(entry("wiki/README.md").notes).toEqual(['"gone.md" is not among the imported files, and was left as it is.']);
  expect((await textOf("wiki/guides/10 Pay.md")).replace(/\/api\/files\/[^)]+/g, "FILE")).toBe(
    `![logo](FILE) ![again](FILE) [\`form\`](FILE) [up](${addressOf("wiki/README.md")})`,
  );
  expect(uploads).toEqual(["Logo.png", "form.pdf"]);
  expect(await textOf("wiki/guides/2 Leave.md")).toBe("---\ntitle: 'Leave: how'\ntags: [hr]\n---\n\n# Taking leave");
});

test.each([
  ["---\ntitle: >\n  Folded\n  title\n---\n\nText", "Folded title"],
  ["---\ntitle: Not: valid YAML\n---", "Not: valid YAML"],
  ['+++\ntitle = "From TOML"\n+++', "From TOML"],
  ["---\nauthor:\n  title: Dr\n---\n\n# Heading\n\nText", "Heading"],
  ["Badges\n\n## Part\n\n# The *top* one", "The top one"],
  ["Text\n\n## Part", "a"],
  [`# ${"x".repeat(300)}`, "x".repeat(200)],
])("%j is titled %j, and exports as it was", async (markdown, title) => {
  const { tree, textOf } = await importing({ "a.md": markdown }, ["a.md"]);
  expect([await tree(), await textOf("a.md")]).toEqual([[title], markdown]);
});

test("a heading that became the title is not shown twice, and follows a rename", async () => {
  const { api, entry, textOf } = await importing({ "a.md": "# Plan\n\nText" }, ["a.md"]);
  const roomId = entry("a.md").room.id;
  await api.rooms.rename.mutate({ roomId, title: "New *plan*" });
  expect(await textOf("a.md")).toBe("# New \\*plan\\*\n\nText");
  expect((await api.blocks.exportHtml.query({ roomId })).html.match(/<h1/g)).toHaveLength(1);
});

test("nothing outside the folder is read, and beside a lone file only images", async () => {
  const links = [
    "../secret.png",
    "%2e%2e/secret.png",
    "..\\secret.png",
    "link.png",
    "out/secret.png",
    ".env",
    "ok.png",
  ];
  const files = {
    "secret.png": PNG,
    "secret.md": "planted",
    "in/a.md": [...links, "data.csv"].map((link) => `![](${link})`).join(" "),
    "in/b.md": { linkTo: "secret.md" },
    "in/link.png": { linkTo: "secret.png" },
    "in/out": { linkTo: "." },
    "in/.env": "planted",
    "in/data.csv": "a",
    "in/ok.png": PNG,
  };
  const folder = await importing(files, ["in"]);
  expect([folder.uploads, await folder.tree()]).toEqual([
    ["ok.png", "data.csv"],
    ["in", " a"],
  ]);
  expect(folder.entry("in/b.md").error).toMatch(/outside the folder/);
  expect((await importing(files, ["in/a.md"])).uploads).toEqual(["ok.png"]);
});

test("each file is read in its own encoding, and a bad one does not stop the rest", async () => {
  const text = "Grüße aus Köln, schöne Straße";
  const russian = "Привет";
  const { entry, textOf, tree } = await importing(
    {
      "f/README.md": Buffer.from([0x50, 0x4b, 3, 4, 0, 0, 0, 0, 8, 1]),
      "f/bom.md": `\uFEFF${text}\r\n`,
      "f/deep.md": ">".repeat(500),
      "f/huge.md": "a".repeat(500_001),
      "f/latin.md": iconv.encode(text, "windows-1252"),
      "f/torn.md": Buffer.concat([Buffer.from(`${text}\n${text}\n`), Buffer.from([0xff])]),
      "f/wide.md": iconv.encode(text, "utf-16be", { addBOM: true }),
    },
    ["f"],
  );
  expect(await tree()).toEqual(["f", " bom", " latin", " wide"]);
  for (const name of ["bom", "latin", "wide"]) expect(await textOf(`f/${name}.md`)).toBe(text);
  expect(entry("f/latin.md").notes).toEqual([expect.stringMatching(/read as windows-1252.*set the encoding/)]);
  expect(["README", "deep", "huge", "torn"].map((name) => entry(`f/${name}.md`).error)).toEqual([
    "It is not a text file: line 1 holds a NUL.",
    "That Markdown is nested too deeply.",
    "A room can start from at most 500,000 characters of Markdown.",
    "Line 3 is not utf-8. Correct it, or set the encoding.",
  ]);

  const files = { "a.md": iconv.encode(russian, "koi8-r"), "b.md": russian };
  const told = await importing(files, ["a.md", "b.md"], { encoding: "koi8-r" });
  expect([await told.textOf("a.md"), await told.textOf("b.md")]).toEqual([russian, russian]);
});

test("a file deeper than rooms nest goes as deep as it can", async () => {
  const { tree, entry } = await importing({ "1/2/3/4/5/6/7/8/9/a.md": "Text" }, ["1"]);
  expect((await tree()).slice(-3)).toEqual(["       8", "       9", "       a"]);
  expect(entry("1/2/3/4/5/6/7/8/9/a.md").notes).toEqual([expect.stringMatching(/at most 8 levels/)]);
});

test("an import that is stopped leaves whole rooms, and names the files that it did not reach", async () => {
  const stop = new AbortController();
  const options = { signal: stop.signal, onProgress: () => stop.abort() };
  const { textOf, entry } = await importing({ "a.md": "[b](b.md)", "b.md": "Two" }, ["a.md", "b.md"], options);
  expect([await textOf("a.md"), entry("b.md").error]).toEqual(["[b](b.md)", "The import was stopped before this."]);
});

test("only a room's editor can import into it or change its links, and never to a script", async () => {
  const { api, entry } = await importing({ "a.md": "[b](b.md)" }, ["a.md"]);
  const roomId = entry("a.md").room.id;
  const reader = await workspace.addMember("Reader");
  await api.rooms.share.mutate({ roomId, people: [{ personId: reader.id, role: "commenter" }] });
  const change = (to: string) => ({ roomId, changes: [{ from: "b.md", to }] });
  const forbidden = { data: { code: "forbidden" } };
  await expect(reader.api.imports.relink.mutate(change("/c"))).rejects.toMatchObject(forbidden);
  await expect(reader.api.imports.addRoom.mutate({ name: "a", content: "", parentId: roomId })).rejects.toMatchObject(
    forbidden,
  );
  await expect(api.imports.relink.mutate(change("javascript:alert(1)"))).rejects.toThrow(/A link is to the web/);
});
