import { expect } from "@playwright/test";
import { callsThenEchoes, mockProvider } from "../test/mock-provider";
import { BONUSES, PAYROLL, SALARIES } from "../test/payroll";
import { expectAccessible } from "./support/accessibility";
import { test, WITH_MOCKS } from "./support/fixtures";
import { approve, ask, documentOf, gatherTeam, openBlocks, sealedBlocks } from "./support/main-job";
import { button, openTab } from "./support/upload";

const payroll = {
  csv: PAYROLL,
  name: "payroll",
  locked: "salary",
  shared: ["name", "department", "level"],
};
const ENGINEERING = { name: "Engineering 7,310,004" };

test.use({ carrelOptions: WITH_MOCKS });

test("the main job: ask, approve, and each reader sees only what they are cleared for", async ({ carrel, browser }) => {
  const { users, traffic, owner, asker, third, room } = await gatherTeam(carrel, browser, payroll);

  await ask(asker, "@analyst average bonus by department");
  for (const page of [asker, third]) await expect(openBlocks(page)).toContainText(/Waiting for fiona/i);
  await expect(asker.getByText(/Sandbox/)).toBeVisible();
  await approve(owner, /eli asked for access to payroll.*average bonus by department.*bonus/is);
  await expect(openBlocks(asker).getByRole("row", ENGINEERING)).toBeVisible();
  await expect(sealedBlocks(third)).toContainText(/department.*bonus.*payroll.*fiona/is);
  await expect(button(sealedBlocks(third), "Request access")).toBeVisible();
  await expectAccessible(asker);
  await expectAccessible(third);

  // Nobody can request salary: not through the agent, and not from the owner's own answer about it.
  await ask(asker, "@analyst average salary by department");
  await expect(documentOf(third).getByText(/salary.* is locked/)).toBeVisible();
  await carrel.json(["ask", room.id, "maximum salary"], users.owner);
  await expect(sealedBlocks(asker)).toContainText("salary is locked, so access cannot be requested");
  await expect(button(sealedBlocks(asker), "Request access")).toHaveCount(0);
  expect(await carrel.json(["request", "list"], users.owner)).toMatchObject([
    { fields: ["bonus"], status: "approved" },
  ]);
  await expect(button(owner, "Approve")).toHaveCount(0);

  // All that the third person's browser has ever been sent, through a fresh load of the room too.
  await third.reload();
  await expect(sealedBlocks(third)).toHaveCount(2);
  await button(third, "Request access").click();
  await expect(sealedBlocks(third).first()).toContainText(/You asked fiona/i);
  expect(traffic.third.find(/"title":"Planning"/), "a response").not.toEqual([]);
  expect(traffic.third.find(/maximum salary/), "a frame of the document").not.toEqual([]);
  for (const trace of [BONUSES, /"Support"/, /Average of bonus/]) {
    expect(traffic.asker.find(trace)).not.toEqual([]);
    expect(traffic.third.find(trace)).toEqual([]);
  }
  expect([...traffic.asker.find(SALARIES), ...traffic.third.find(SALARIES)]).toEqual([]);

  await approve(owner, /sam asked for access to payroll/i);
  await expect(openBlocks(third).getByRole("row", ENGINEERING)).toBeVisible();
  const grants = await carrel.json(["grant", "list", "payroll"], users.third);
  await carrel.json(["grant", "revoke", grants.at(-1).id], users.owner);
  await expect(sealedBlocks(third)).toHaveCount(2);
  await expect(third.getByText("7,310,004")).toBeHidden();

  const newcomer = await carrel.addUser("nia@acme.example", "acme");
  await owner.getByRole("link", { name: "payroll" }).first().click();
  await openTab(owner, "Grants");
  await button(owner, "Sign and add them").click();
  await expect(owner.getByText("Added the new members")).toBeVisible();
  expect(await carrel.json(["grant", "list", "payroll"], newcomer)).toMatchObject([{ fields: payroll.shared }]);
});

test("the same with a provider's model, which tries for the locked field and is refused", async ({
  carrel,
  browser,
}) => {
  const average = (field: string) => ({
    from: "payroll",
    select: ["department", { fn: "avg", field }],
    groupBy: ["department"],
  });
  const steps = callsThenEchoes(
    ["request_access", { dataset: "payroll", fields: ["salary"], reason: "Curious" }],
    ["request_access", { dataset: "payroll", fields: ["department", "bonus"], reason: "For the budget" }],
    ["query", average("salary")],
    ["query", { from: "payroll", select: ["name", "salary"] }],
    ["query", average("bonus")],
  );
  let finish: (() => void) | undefined;
  const provider = await mockProvider(async (turn) => {
    if (turn.results.length < 5) return steps(turn);
    turn.say("Engineering leads, with 7310004.");
    await new Promise<void>((resolve) => (finish = resolve));
    turn.say(" That is all.");
    return undefined;
  });
  try {
    const { users, traffic, owner, asker, third } = await gatherTeam(carrel, browser, payroll);
    await carrel.json(
      ["model", "add", "mock", "--kind", "openai-compatible", "--model", "m1", "--url", provider.url],
      users.third,
    );
    await carrel.json(["agent", "add", "helper", "--model", "mock"], users.third);

    await documentOf(asker).click();
    await asker.keyboard.type("@help");
    // The menu lists the agents that the page knew at the last key, and it may not have heard of this one yet.
    await expect(async () => {
      await asker.keyboard.press("Backspace");
      await asker.keyboard.type("p");
      await expect(asker.getByRole("option", { name: /helper/ })).toContainText(provider.host, { timeout: 2000 });
    }).toPass({ timeout: 30_000 });
    await asker.keyboard.type("er what do we pay, by department?\n");
    await expect(openBlocks(asker)).toContainText(/Waiting for fiona/i);
    expect(provider.requests.join()).not.toMatch(BONUSES);
    await approve(owner, /For the budget.*bonus.*Allow payroll to be sent to m1 at 127/s);

    await expect(openBlocks(asker)).toContainText("Engineering leads, with 7310004.");
    await expect(button(openBlocks(asker), "Cancel")).toBeVisible();
    finish();
    await expect(openBlocks(asker)).toContainText("That is all.");
    await expect(openBlocks(asker).getByRole("row", ENGINEERING)).toBeVisible();
    await expect(openBlocks(asker)).toContainText(/salary.*locked/);
    await expect(button(sealedBlocks(third), "Request access")).toBeVisible();

    expect(provider.requests.at(-1)).toMatch(/field_locked.*access_denied.*Ada.*7310004/);
    expect(provider.requests.join()).not.toMatch(SALARIES);
    for (const trace of [BONUSES, /Engineering leads/, /That is all/]) {
      expect(traffic.asker.find(trace)).not.toEqual([]);
      expect(traffic.third.find(trace)).toEqual([]);
    }
    expect([...traffic.asker.find(SALARIES), ...traffic.third.find(SALARIES)]).toEqual([]);
  } finally {
    await provider.close();
  }
});
