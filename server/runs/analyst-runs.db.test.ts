import { beforeAll, describe, expect, test } from "vitest";
import { addDataset, ask, waitFor, type Where } from "../../test/test-data";
import { type TestMember, testHost, type TestWorkspace } from "../../test/test-host";

const STAFF = `EmployeeNumber,Department,MaritalStatus,OverTime,Age,Salary
1,Sales,Married,Yes,30,100
2,Sales,Single,No,40,200
3,Human Resources,Married,No,50,300
4,Research,Married,Yes,60,400
5,Research,Divorced,Yes,20,500
`;
const CUSTOMERS = `customerID,country,fax
ALFA,Germany,030-0076545
BETA,Germany,
CETA,France,
`;

const host = testHost();

describe("the built-in analyst, on the real host", () => {
  let workspace: TestWorkspace;
  let owner: TestMember;
  let staff: Awaited<ReturnType<typeof addDataset>>;
  let roomId: string;

  beforeAll(async () => {
    workspace = await host.addWorkspace();
    owner = await workspace.addMember("Fiona");
    staff = await addDataset(owner, "staff", STAFF, ["Salary"]);
    await addDataset(owner, "customers", CUSTOMERS);
    roomId = (await owner.api.rooms.create.mutate({ title: "People", everyone: "editor" })).id;
  });

  async function colleague(name: string, fields: string[], where?: Where) {
    const member = await workspace.addMember(name);
    await staff.grant(member, fields, where);
    return member;
  }

  const pending = async () => (await owner.api.requests.list.query()).filter(({ needsMe }) => needsMe);

  /** Asks a question that must raise one request, and approves just what it asks for, or denies it. */
  async function askAndDecide(member: TestMember, question: string, decision: "approve" | "deny", where?: Where) {
    const waiting = await ask(member, roomId, question);
    expect(waiting.status, waiting.answer).toBe("waiting");
    expect(waiting.table?.rows ?? []).toEqual([]);
    const [request, ...others] = await pending();
    expect(others).toEqual([]);
    expect(request.scope).toEqual(staff.scopeOf(where));
    const fields = request.fields.map(({ name }) => name);
    if (decision === "deny") await owner.api.requests.deny.mutate({ requestId: request.id });
    else await owner.api.requests.approve.mutate({ requestId: request.id, grant: staff.sign(member, fields, where) });
    return waitFor(member, waiting.runId);
  }

  function expectNoFigure(run: Awaited<ReturnType<typeof ask>>, words: string) {
    expect(run).toMatchObject({ status: "succeeded", answer: expect.stringContaining(words) });
    expect(run.answer).not.toMatch(/\d/);
  }

  test.each([
    ["how many customers without a fax", [[2]]],
    ["how many employees with overtime", [[3]]],
    ["how many employees where overtime is no", [[2]]],
    ["avrage age in research", [[40]]],
    ["which department has the highest total salary", [["Research", 900]]],
  ])("answers: %s", async (question, rows) => {
    const { table, answer } = await ask(owner, roomId, question);
    expect(table?.rows, answer).toEqual(rows);
  });

  test("keeps a value whose spelling it could not check out of the request's scope", async () => {
    const eli = await colleague("Eli", ["Department"]);
    const run = await askAndDecide(eli, "how many employees where MaritalStatus is married", "approve");
    expect(run.table.rows).toEqual([[3]]);
  });

  test("gives no figure when a quoted value's grant holds no row, and the next question mends that", async () => {
    const sam = await colleague("Sam", ["Department"]);
    const quoted = 'how many employees where MaritalStatus is "married"';
    const notFound = "I did not find “married” in MaritalStatus among the rows that the asker may read";
    expectNoFigure(await askAndDecide(sam, quoted, "approve", { MaritalStatus: ["married"] }), notFound);
    expectNoFigure(await ask(sam, roomId, quoted), "Ask without the quotes");
    const run = await askAndDecide(sam, "how many employees where MaritalStatus is Married", "approve");
    expect(run.table.rows).toEqual([[3]]);
  });

  test("requests the rows outside a scope, and gives no figure without them", async () => {
    const ana = await colleague("Ana", ["Department", "OverTime"], { Department: ["Sales"] });
    const inside = await ask(ana, roomId, "how many employees with overtime");
    expect(inside.answer).toContain("**1**, over the rows that the asker may read");

    expectNoFigure(await askAndDecide(ana, "how many employees not in Sales", "deny"), "outside the asker’s grants");
    const named = 'how many rows where Department is "Human Resources"';
    expect((await askAndDecide(ana, named, "approve", { Department: ["Human Resources"] })).table.rows).toEqual([[1]]);
  });

  test("answers in full once the rest of the rows are approved", async () => {
    const bo = await colleague("Bo", ["Department"], { Department: ["Sales"] });
    expect((await askAndDecide(bo, "how many employees not in Sales", "approve")).table.rows).toEqual([[3]]);
  });

  test("never requests more rows of a locked field (P4)", async () => {
    const cy = await colleague("Cy", ["Department", "Salary"], { Department: ["Sales"] });
    expectNoFigure(await ask(cy, roomId, "total salary not in Sales"), "Fiona has locked it");
    expect(await pending()).toEqual([]);
  });
});
