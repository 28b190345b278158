import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { fromMarkdown } from "mdast-util-from-markdown";
import { gfmFromMarkdown } from "mdast-util-gfm";
import { gfm } from "micromark-extension-gfm";
import { beforeAll, expect, test } from "vitest";
import { testHost } from "../../test/test-host";

const host = testHost();
const folder = path.join(process.env.CARREL_CORPUS, "markdown");
const read = (file: string) => readFileSync(path.join(folder, file), "utf8");

const samples = {
  CommonMark: JSON.parse(read("spec/commonmark.0.31.2.json")),
  GFM: JSON.parse(read("spec/gfm.0.29.json")),
  documents: readdirSync(path.join(folder, "docs")).map((name) => ({ example: name, markdown: read(`docs/${name}`) })),
};

/** The judge is micromark, which shares no code with the parser that imports. */
function nodesOf(markdown: string) {
  const flatten = (node) => [node, ...(node.children ?? []).flatMap(flatten)];
  return flatten(fromMarkdown(markdown, { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] }));
}

/** Spaces and line breaks are not text, however they are written. */
const solid = (text: string) => text.replace(/\s|<br\s*\/?>/gi, "");

/** All that a reader sees, in order: words, code, raw HTML and the descriptions of images. */
const shown = (nodes) => solid(nodes.map(({ value, alt }) => value ?? alt ?? "").join(""));

/** What is written and not shown: addresses, titles, and what follows the fence of a code block. */
const unshown = (nodes) => nodes.flatMap(({ url, title, lang, meta }) => [url, title, lang, meta].filter(Boolean));

/** An address that stands bare in a sentence is shown, and so is judged as words. */
const isBareLink = ({ type, position }, source: string) => type === "link" && source[position?.start.offset] !== "[";

function losses(source: string, exported: string): string[] {
  const [before, after] = [nodesOf(source), nodesOf(exported)];
  const kept = shown(after);
  let at = 0;
  const missing = [...shown(before)].find((character) => (at = kept.indexOf(character, at) + 1) === 0);
  const everything = kept + solid(unshown(after).join(""));
  const written = unshown(before.filter((node) => !isBareLink(node, source)));
  return [...(missing ? [missing] : []), ...written.filter((text) => !everything.includes(solid(text)))];
}

let api;
beforeAll(async () => {
  ({ api } = await (await host.addWorkspace()).addMember("Ann"));
});

async function throughRoom(markdown: string): Promise<string> {
  const { id: roomId } = await api.rooms.create.mutate({ title: "Sample", markdown });
  return (await api.blocks.exportRoom.query({ roomId })).markdown;
}

test("the judge notices a lost word, address or title, and words out of order", () => {
  const source = 'one two [a](/b "c")';
  expect(losses(source, source)).toEqual([]);
  for (const damaged of ['one [a](/b "c")', 'two one [a](/b "c")', 'one two [a](/x "c")', "one two [a](/b)"])
    expect(losses(source, damaged)).toHaveLength(1);
});

test.each([
  ["CommonMark", 652],
  ["GFM", 28],
  ["documents", 4],
])(
  "%s: all %i lose no text through a room, and a second round changes nothing",
  async (name, count) => {
    const faults = [];
    for (const { example, markdown } of samples[name]) {
      const first = await throughRoom(markdown);
      const lost = losses(markdown, first);
      const second = await throughRoom(first);
      if (lost.length > 0) faults.push({ example, lost, markdown: markdown.slice(0, 200), first: first.slice(0, 200) });
      if (second !== first) faults.push({ example, first: first.slice(0, 200), second: second.slice(0, 200) });
    }
    expect(samples[name]).toHaveLength(count);
    expect(faults).toEqual([]);
  },
  600_000,
);
