import { beforeAll, expect, test } from "vitest";
import { ask, payrollTeam } from "../../../test/test-data";
import { testHost } from "../../../test/test-host";
import { storeRoomFile } from "../files/room-files";

const host = testHost();
let owner, asker;
beforeAll(async () => {
  ({ owner, asker } = await payrollTeam(await host.addWorkspace()));
});

const newRoom = async (markdown = "", title = "Room") =>
  (await owner.api.rooms.create.mutate({ title, markdown, everyone: "viewer" })).id;
const htmlOf = async (roomId: string, reader = owner) => (await reader.api.blocks.exportHtml.query({ roomId })).html;
const mainOf = (html: string) => /<main>(.*)<\/main>/s.exec(html)[1].replaceAll(/ dir="(auto|ltr)"|\n/g, "");

test.each([
  ["## A b\n\n## A b", '<h2 id="a-b">A b</h2><h2 id="a-b-1">A b</h2>'],
  ["**a** [`b`](#c)", '<p><strong>a</strong> <a href="#c" rel="noreferrer"><code>b</code></a></p>'],
  ["3. a", '<ol start="3"><li><p>a</p></li></ol>'],
  ["- שלום", '<ul dir="rtl"><li><p>שלום</p></li></ul>'],
  ["> [!TIP]\n> a", '<aside class="tip"><p><strong>Tip</strong></p><p>a</p></aside>'],
  ["- [x] a", '<input type="checkbox" checked disabled aria-label="Done"><div><p>a</p></div>'],
  ["| a |\n| -: |\n| 1 |", '<thead><tr><th class="right"><p>a</p></th></tr></thead><tbody><tr><td class="right">'],
])("%j keeps its form", async (markdown, html) => {
  expect(mainOf(await htmlOf(await newRoom(markdown)))).toContain(html);
});

test("people's text stays text, and the page neither runs nor fetches anything", async () => {
  const markdown = [
    "<script>alert(1)</script>",
    "a <img src=https://evil.example/a> </main><iframe>",
    "![chart](https://evil.example/b.png '\" onload=\"alert(1)')",
    "[inbox](/w/acme/inbox)",
  ].join("\n\n");
  const html = await htmlOf(await newRoom(markdown, "</title><script>alert(1)</script>"));
  const tags = html.match(/<[a-z][^>]*>/g).join("");
  expect([...new Set(tags.match(/(?<=<)\w+/g))].sort().join(" ")).toBe(
    "a body code h1 head header html main meta p pre style title",
  );
  expect(tags.replace(/"[^"]*"/g, "")).not.toMatch(/src|onload/);
  expect(html).not.toMatch(/url\(|@import/);
  expect(html).toContain("&#x3C;script>alert(1)&#x3C;/script>");
  expect(html).toContain(">Image: chart</a>");
  expect(html).toContain(`href="${host.url}/w/acme/inbox"`);
});

test("an image is embedded for those who can open it", async () => {
  const closed = (await owner.api.rooms.create.mutate({ title: "Closed" })).id;
  const bytes = Buffer.from("GIF89a planted");
  const store = (content: Buffer) => owner.act(() => storeRoomFile(closed, "a.gif", [content]));
  const [image, page] = [await store(bytes), await store(Buffer.from("<script>1</script>"))];
  const roomId = await newRoom(`![plan](${image.address}) ![page](${page.address})`);
  expect((await htmlOf(roomId)).match(/<img[^>]*>/g)).toEqual([
    `<img src="data:image/gif;base64,${bytes.toString("base64")}" alt="plan">`,
  ]);
  expect(await htmlOf(roomId, asker)).not.toContain("base64");
});

test("a sealed block is exported as its reader sees it (P6)", async () => {
  const roomId = await newRoom();
  await ask(owner, roomId, "average bonus by department");
  expect(await htmlOf(roomId)).toContain("7310004");
  const outsiders = JSON.stringify([await htmlOf(roomId, asker), await asker.api.blocks.exportRoom.query({ roomId })]);
  expect(outsiders).not.toMatch(/731000\d|Engineering/);
  expect(outsiders.match(/Sealed block by analyst/g)).toHaveLength(2);
});
