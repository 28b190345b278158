import { expect, test } from "vitest";
import { callsThenEchoes, type Script } from "../../test/mock-provider";
import { openRoom } from "../../test/room-client";
import { selecting, settled } from "../../test/suggestions";
import { addAgent } from "../../test/test-agent";
import { addDataset, ask } from "../../test/test-data";
import { testHost } from "../../test/test-host";

const host = testHost();

const PROSE = "می\u200Cخواهم क्\u200Dष Vie\u0323\u0302t 👩🏽\u200D💻";

async function team(markdown: string, script: Script, settings = {}) {
  const ann = await (await host.addWorkspace()).addMember("Ann", "admin");
  const { id: roomId } = await ann.api.rooms.create.mutate({ title: "Plan", markdown });
  const text = async () => (await ann.api.blocks.exportRoom.query({ roomId })).markdown;
  return { ann, roomId, text, ...(await addAgent(host, ann, script, settings)) };
}

test("a model gets prose whole and nothing hidden, can use odd names, and the sources stay as they were", async () => {
  const [markdown, cell] = [`Room\u202E\u{E0041} ${PROSE}`, `Cell\u200B ${PROSE}`];
  const query = {
    from: "Büro №1",
    select: ["Area m²", "Salary ($)", "Note"],
    where: [{ field: "Area m²", op: ">", value: 1 }],
  };
  const { ann, roomId, text, provider, model } = await team(
    markdown,
    callsThenEchoes(["read_room", {}], ["list_datasets", {}], ["query", query]),
    { instructions: `Use m² and $. ${PROSE}` },
  );
  const { id: datasetId } = await addDataset(ann, "Büro №1", `Area m²,Salary ($),No\u200Bte\n12,34,${cell}\n`);
  await ann.api.datasets.allow.mutate({ datasetId, model });

  const { table } = await ask(ann, roomId, `Question\u2066 ${PROSE}`, "helper");
  const sent = provider.requests.at(-1);
  for (const start of ["Room", "Cell", "Question", "Use m² and $."]) expect(sent).toContain(`${start} ${PROSE}`);
  expect(sent).not.toMatch(/[\u200B\u202E\u2066\u{E0041}]/u);
  expect(table.rows).toEqual([[12, 34, cell]]);
  expect(table.columns.map(({ name }) => name).slice(0, 2)).toEqual(["Area m²", "Salary ($)"]);
  expect(await text()).toContain(markdown);
});

const WRITTEN = "ฉัน\u200Bชอบ\u200Bข้าว\u200Bมาก Do\u00ADnau\u00ADschiff ខ្ញុំ\u200Bបាយ on Fri\u00ADday";
const edited = (shown: string) => shown.replace("ข้าว", "ขนม").replace(/Fri\u00AD?day/, "Monday");

const rewritesSelection: Script = ({ messages, say }) =>
  void say(edited(/<selection>\n(.*)/.exec(messages.map(({ content }) => content).join())[1]));
const rewritesBlock: Script = ({ results }) => {
  if (results.length !== 1) return results.length === 0 ? ["read_room", { blocks: true }] : undefined;
  const [{ id, markdown }] = results[0].blocks;
  return ["write_room", { edits: [{ action: "replace", blocks: [id], markdown: edited(markdown) }] }];
};

test.each([
  ["a selection", rewritesSelection],
  ["a block", rewritesBlock],
])("an accepted edit of %s leaves the hidden characters of the other words", async (what, script) => {
  const { ann, roomId, text, provider } = await team(WRITTEN, script);
  if (what === "a block") await ask(ann, roomId, "Tidy up", "helper");
  else {
    const selection = selecting(await openRoom(ann, roomId), 0);
    await ann.api.suggestions.ask.mutate({ roomId, agent: "helper", action: "rewrite", ...selection });
  }
  const ids = (await settled(ann, roomId)).map(({ id }) => id);
  await ann.api.suggestions.accept.mutate({ roomId, ids });
  expect((await text()).split("\n")[0]).toBe(edited(WRITTEN));
  expect(provider.requests.join()).not.toMatch(/[\u200B\u00AD]/);
});
