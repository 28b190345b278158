import { expect, test } from "vitest";
import { refusal, testHost } from "../../test/test-host";
import { inWorkspace } from "../platform/database";
import { record } from "./record";
import { verifyJournal } from "./verify-journal";

const host = testHost();

async function journalOf(count: number) {
  const workspace = await host.addWorkspace();
  const admin = await workspace.addMember("Ada", "admin");
  const write = (n: number) => admin.act(() => inWorkspace(async (db) => record(db, { type: "test.entry", n })));
  await Promise.all(Array.from({ length: count }, (_, n) => write(n)));
  return { workspace, admin, lines: (await admin.api.journal.export.query({ after: 0 })).lines };
}

test("concurrent writers make one chain that verifies offline (P8)", async () => {
  const { lines } = await journalOf(40);
  expect(await verifyJournal(lines, JSON.parse(lines[0]).key)).toMatchObject({ ok: true, entries: 40 });
});

test("an edited, removed, swapped or foreign entry is named", async () => {
  const [{ lines }, other] = [await journalOf(4), await journalOf(4)];
  const [a, b, c, d] = lines;
  const edited = b.replace('"test.entry"', '"test.other"');
  const resigned = JSON.stringify({ ...JSON.parse(b), signature: JSON.parse(c).signature });
  for (const tampered of [
    [a, edited, c, d],
    [a, resigned, c, d],
    [a, c, d],
    [a, c, b, d],
    [a, other.lines[1]],
    [a, "{"],
  ]) {
    expect(await verifyJournal(tampered)).toMatchObject({ ok: false, firstBad: 2 });
  }
  expect(await verifyJournal(other.lines, JSON.parse(a).key)).toMatchObject({ ok: false, firstBad: 1 });
});

test("an entry is rolled back with its transaction", async () => {
  const { admin } = await journalOf(1);
  const failing = admin.act(() =>
    inWorkspace(async (db) => {
      record(db, { type: "test.entry" });
      throw new Error("no");
    }),
  );
  await expect(failing).rejects.toThrow("no");
  expect((await admin.api.journal.export.query({ after: 0 })).lines).toHaveLength(1);
});

test("the app's role can neither change nor delete an entry", async () => {
  const { admin } = await journalOf(1);
  await expect(admin.act(() => inWorkspace((db) => db.journalEntry.deleteMany()))).rejects.toThrow(/permission denied/);
  const change = () => inWorkspace((db) => db.journalEntry.updateMany({ data: { body: "" } }));
  await expect(admin.act(change)).rejects.toThrow(/permission denied/);
});

test("only an admin exports the journal", async () => {
  const { workspace } = await journalOf(1);
  const member = await workspace.addMember("Max");
  await expect(member.api.journal.export.query({ after: 0 })).rejects.toEqual(refusal("forbidden"));
});
