import { readFile } from "node:fs/promises";
import path from "node:path";
import { expect, test } from "vitest";
import { addDataset, ask } from "../../test/test-data";
import { testHost } from "../../test/test-host";

const host = testHost();

test("on a real HR file the owner gets the known totals, and a colleague no number and no request", async () => {
  const workspace = await host.addWorkspace();
  const [owner, colleague] = [await workspace.addMember("Fiona"), await workspace.addMember("Eli")];
  const csv = await readFile(path.join(process.env.CARREL_CORPUS, "tables/hr/emp_attrition.csv"), "utf8");
  const hr = await addDataset(owner, "hr", csv, ["MonthlyIncome"]);
  await hr.grant(colleague, ["Department", "JobRole", "Attrition"]);
  const { id: roomId } = await owner.api.rooms.create.mutate({ title: "People", everyone: "editor" });

  expect((await ask(owner, roomId, "total monthly income by department")).table.rows).toEqual([
    ["Human Resources", 419234],
    ["Research & Development", 6036284],
    ["Sales", 3103791],
  ]);
  const refused = await ask(colleague, roomId, "total monthly income by department");
  expect(refused).toMatchObject({ status: "succeeded", answer: expect.stringContaining("locked"), waiting: null });
  expect(refused.answer).not.toMatch(/\d/);
  expect(await owner.api.requests.list.query()).toEqual([]);
  expect((await ask(colleague, roomId, "how many employees where attrition is yes")).table.rows).toEqual([[237]]);
  await colleague.api.blocks.exportRoom.query({ roomId });
  expect(colleague.received.join()).not.toMatch(/419234|6036284|3103791/);
});
