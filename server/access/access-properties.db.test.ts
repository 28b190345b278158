import fc from "fast-check";
import { expect, test } from "vitest";
import { intersectScopes } from "../../lib/data/scope";
import * as random from "../../test/query-arbitraries";
import { answer, asModel } from "../../test/query-model";
import { addDataset } from "../../test/test-data";
import { testHost } from "../../test/test-host";

const host = testHost();
const FIELDS = Object.keys(random.SCHEMAS.staff);

const slice = random.grantOf("staff").filter(({ fieldIds }) => fieldIds.length > 0);
const unlocked = slice.filter(({ fieldIds }) => !fieldIds.includes("pay"));
const pick = fc.nat(20);
const move = fc.oneof(
  { weight: 1, arbitrary: fc.record({ kind: fc.constant("grant"), slice }) },
  { weight: 4, arbitrary: fc.record({ kind: fc.constant("request"), slice: fc.oneof(slice, unlocked, unlocked) }) },
  {
    weight: 4,
    arbitrary: fc.record({
      kind: fc.constant("approve"),
      pick,
      narrower: fc.option(random.scopeOf("staff"), { freq: 2 }),
      extra: fc.constantFrom(null, null, "pay", "pay", ...FIELDS),
    }),
  },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant("revoke"), pick }) },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant("lock"), field: fc.constantFrom(...FIELDS) }) },
);

const whereOf = (scope) =>
  Object.fromEntries(scope.map(({ field, kind, values, ...range }) => [field, kind === "in" ? values : range]));
const succeeds = (call) =>
  call.then(
    (result) => result ?? true,
    (error) => (expect(error.data.code).toMatch(/field_locked|invalid_input|conflict/), undefined),
  );

test.each([2, 3, 4])(
  "history %i: after any grants, requests, locks and revocations, a person reads what the model says (P3 to P5)",
  async (seed) => {
    const workspace = await host.addWorkspace();
    const [owner, asker] = [await workspace.addMember("Fiona"), await workspace.addMember("Eli")];
    const [tables] = fc.sample(random.tables, { seed, numRuns: 1 });
    const csv = [FIELDS, ...tables.staff.map((row) => FIELDS.map((field) => row[field] ?? "NULL"))].join("\n");
    const staff = await addDataset(owner, "staff", csv, ["pay"]);
    const datasetId = staff.id;
    const locked = new Set(["pay"]);
    const queries = fc.sample(random.staffQuery, { seed, numRuns: 100 });
    let [held, pending] = [[], []];
    const namesLocked = ({ fieldIds }) => fieldIds.some((field) => locked.has(field));
    const seen = { approved: 0, refused: 0 };

    const moves = {
      async grant({ slice: given }) {
        held.push({ ...given, id: await staff.grant(asker, given.fieldIds, whereOf(given.scope)), isDirect: true });
      },
      async request({ slice: { fieldIds, scope } }) {
        const made = await succeeds(
          asker.api.requests.create.mutate({
            datasetId,
            fieldIds: fieldIds.map(staff.idOf),
            scope: staff.scopeOf(whereOf(scope)),
          }),
        );
        if (!made || pending.some(({ id }) => id === made.id)) return;
        const { fields } = await owner.api.requests.get.query({ requestId: made.id });
        pending.push({ id: made.id, fieldIds: fields.map(({ name }) => name), scope });
        expect(namesLocked(pending.at(-1)), "no request names a locked field").toBe(false);
      },
      // The owner's device is careless: it signs whatever it is told, and the server must refuse what is too wide.
      async approve({ pick: at, narrower, extra }) {
        const request = pending[at % pending.length];
        const scope = request && intersectScopes(request.scope, narrower ?? []);
        if (!scope) return;
        const fair = [...request.fieldIds, ...scope.map(({ field }) => field)];
        const given = { datasetId: "staff", fieldIds: [...new Set([...fair, extra ?? []].flat())], scope };
        const grant = staff.sign(asker, given.fieldIds, whereOf(scope));
        const approved = await succeeds(owner.api.requests.approve.mutate({ requestId: request.id, grant }));
        expect(approved === true).toBe(!namesLocked(given) && given.fieldIds.every((field) => fair.includes(field)));
        seen[approved ? "approved" : "refused"]++;
        if (!approved) return;
        pending = pending.filter((other) => other !== request);
        held.push({ ...given, id: (await asker.api.grants.list.query({ datasetId })).at(-1).id });
      },
      async revoke({ pick: at }) {
        for (const { id: grantId } of held.splice(at % (held.length || 1), 1))
          await owner.api.grants.revoke.mutate({ grantId });
      },
      async lock({ field }) {
        if (!locked.delete(field)) locked.add(field);
        await owner.api.datasets.setLock.mutate({ datasetId, fieldId: staff.idOf(field), locked: locked.has(field) });
        held = held.filter((grant) => grant.isDirect || !namesLocked(grant));
        pending = pending.filter((request) => !namesLocked(request));
      },
    };

    for (const next of fc.sample(move, { seed, numRuns: 40 })) {
      await moves[next.kind](next);
      if (next.kind === "request") continue;
      // A request that a grant has met closes by itself, and then every cell that it asked for must be readable.
      for (const request of pending) {
        const { status } = await asker.api.requests.get.query({ requestId: request.id });
        if (status === "pending") continue;
        expect(status).toBe("fulfilled");
        const everything = { from: "staff", select: FIELDS, limit: 1000 };
        const asked = { datasetId: "staff", fieldIds: request.fieldIds, scope: request.scope };
        expect(answer(tables, held, everything)).toEqual(answer(tables, [...held, asked], everything));
        pending = pending.filter((other) => other !== request);
      }
      for (const query of [{ from: "staff", select: FIELDS, limit: 1000 }, queries.pop()]) {
        const actual = await asker.api.datasets.query
          .query(query)
          .then(asModel, ({ data }) => (data.code === "access_denied" ? "denied" : data));
        expect(actual, JSON.stringify({ held, query })).toEqual(answer(tables, held, query));
      }
    }
    expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(0);
  },
);
