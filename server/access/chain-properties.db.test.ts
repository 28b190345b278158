import fc from "fast-check";
import { expect, test } from "vitest";
import { ChainModel, scopeInside } from "../../test/chain-model";
import * as random from "../../test/query-arbitraries";
import { answer, asModel } from "../../test/query-model";
import { addDataset } from "../../test/test-data";
import { testHost } from "../../test/test-host";

const host = testHost();
const FIELDS = Object.keys(random.SCHEMAS.staff);
const EVERYTHING = { from: "staff", select: FIELDS, limit: 1000 };

const slice = random.grantOf("staff").filter(({ fieldIds }) => fieldIds.length > 0);
const unlocked = slice.filter(({ fieldIds }) => !fieldIds.includes("pay"));
const person = fc.nat(2);
const people = fc.subarray([0, 1, 2], { minLength: 1 });
const pick = fc.nat(50);
/** Cuts a piece out of a grant or an envelope, and now and then overreaches. */
const cut = {
  pick,
  who: person,
  kept: fc.subarray(FIELDS, { minLength: 2 }),
  extra: fc.constantFrom([], [], [], [], ["pay"], ["hired"]),
  more: fc.oneof(fc.constant([]), random.scopeOf("staff")),
};
const weighted = (weight: number, kind: string, parts = {}) => ({
  weight,
  arbitrary: fc.record({ kind: fc.constant(kind), ...parts }),
});
const move = fc.oneof(
  weighted(3, "grant", { slice, who: person, passTo: people }),
  weighted(3, "envelope", { slice: fc.oneof(slice, unlocked, unlocked), people }),
  weighted(7, "request", {
    ...cut,
    ignoresScope: fc.constantFrom(false, false, true),
    isLong: fc.constantFrom(false, false, false, true),
  }),
  weighted(7, "pass", { ...cut, mayPassOn: fc.boolean() }),
  weighted(2, "revoke", { pick }),
  weighted(1, "lock", { field: fc.constantFrom(...FIELDS) }),
  weighted(1, "rotate"),
);

const whereOf = (scope) =>
  Object.fromEntries(scope.map(({ field, kind, values, ...range }) => [field, kind === "in" ? values : range]));
const orRefused = (call) =>
  call.catch((error) => void expect(error.data.code).toMatch(/field_locked|invalid_input|forbidden|conflict/));

test.each([1, 2, 3])(
  "history %i: envelopes, passing on, revocations and rotations give just what the model says (P3 to P5)",
  async (seed) => {
    const workspace = await host.addWorkspace();
    const [owner, ...members] = await Promise.all(
      ["Fiona", "Ana", "Ben", "Cat"].map((name) => workspace.addMember(name)),
    );
    const [tables] = fc.sample(random.tables, { seed, numRuns: 1 });
    const csv = [FIELDS, ...tables.staff.map((row) => FIELDS.map((field) => row[field] ?? "NULL"))].join("\n");
    const staff = await addDataset(owner, "staff", csv, ["pay"]);
    const datasetId = staff.id;
    const model = new ChainModel(["pay"]);
    const seen = { approved: 0, sentOn: 0, passed: 0, notPassed: 0, cascaded: 0 };
    const nth = (items, at: number) => items[at % items.length];
    const cutFrom = (source, { kept, extra }) => [...source.fieldIds.filter((field) => kept.includes(field)), ...extra];
    const forApi = (fields, scope) => ({ fieldIds: fields.map(staff.idOf), scope: staff.scopeOf(whereOf(scope)) });

    const moves = {
      async grant({ slice: given, who, passTo }) {
        const others = passTo.filter((each) => each !== who);
        const id = await staff.grantPassable(
          others.map((each) => members[each]),
          members[who],
          given.fieldIds,
          whereOf(given.scope),
        );
        model.grants.push({ ...given, id, holder: who, passTo: others });
      },
      async envelope({ slice: given, people: holders }) {
        const id = await orRefused(
          staff.envelope(
            holders.map((each) => members[each]),
            given.fieldIds,
            whereOf(given.scope),
            3600,
          ),
        );
        expect(id === undefined).toBe(model.namesLocked(given));
        if (id) model.envelopes.push({ ...given, id, holders });
      },
      async request({ pick: at, who, more, ignoresScope, isLong, ...rest }) {
        const near = nth(model.envelopes, at);
        if (!near) return;
        const scope = [
          ...(ignoresScope ? [] : near.scope.filter(({ field }) => !more.some((each) => each.field === field))),
          ...more,
        ];
        const { api } = members[who];
        const asked = { datasetId, ...forApi(cutFrom(near, rest), scope), ttlSeconds: isLong ? 3601 : 3600 };
        const made = await orRefused(api.requests.create.mutate(asked));
        if (!made) return;
        const { status, fields } = await api.requests.get.query({ requestId: made.id });
        const given = { datasetId: "staff", fieldIds: fields.map(({ name }) => name), scope };
        expect(model.namesLocked(given), "no request names a locked field").toBe(false);
        const around = isLong ? [] : model.envelopesAround(who, given);
        expect(status, JSON.stringify({ given, around })).toBe(around.length > 0 ? "approved" : "pending");
        seen[around.length > 0 ? "approved" : "sentOn"]++;
        if (around.length === 0) return api.requests.withdraw.mutate({ requestId: made.id });
        const { id, envelopeId } = (await api.grants.list.query({ datasetId })).at(-1);
        expect(around.map((envelope) => envelope.id)).toContain(envelopeId);
        model.grants.push({ ...given, id, holder: who, passTo: [], source: envelopeId });
      },
      async pass({ pick: at, who, more, mayPassOn, ...rest }) {
        const parent = nth(
          model.grants.filter(({ passTo }) => passTo.length > 0),
          at,
        );
        if (!parent) return;
        const [fields, scope] = [cutFrom(parent, rest), [...parent.scope, ...more]];
        const to = at % 5 === 0 ? who : nth(parent.passTo, who);
        const passing = { grantId: parent.id, holderId: members[to].id, ...forApi(fields, more), mayPassOn };
        const made = await orRefused(members[parent.holder].api.grants.pass.mutate(passing));
        const given = {
          datasetId: "staff",
          fieldIds: [...new Set([...fields, ...scope.map(({ field }) => field)])],
          scope,
        };
        const isHeld = given.fieldIds.every((field) => parent.fieldIds.includes(field));
        const holdsNoRow = scopeInside(scope, undefined);
        expect(made !== undefined, JSON.stringify({ parent, given })).toBe(
          parent.passTo.includes(to) && isHeld && !holdsNoRow && !model.namesLocked(given),
        );
        seen[made ? "passed" : "notPassed"]++;
        const passTo = mayPassOn ? parent.passTo.filter((each) => each !== to) : [];
        if (made) model.grants.push({ ...given, id: made.id, holder: to, passTo, source: parent.id });
      },
      async revoke({ pick: at }) {
        const all = [...model.grants, ...model.envelopes];
        const sources = all.filter(({ id }) => model.grants.some(({ source }) => source === id));
        const ended = nth(at % 3 === 0 ? all : sources, at);
        if (!ended) return;
        await (ended.holders
          ? owner.api.envelopes.revoke.mutate({ envelopeId: ended.id })
          : owner.api.grants.revoke.mutate({ grantId: ended.id }));
        seen.cascaded += Number(sources.includes(ended));
        model.end(ended.id);
      },
      async lock({ field: chosen }) {
        // With most fields locked, the rest of the history would be nothing but refusals.
        const field = model.locked.length > 1 ? model.locked.at(-1) : chosen;
        await owner.api.datasets.setLock.mutate({
          datasetId,
          fieldId: staff.idOf(field),
          locked: model.toggleLock(field),
        });
      },
      rotate: staff.rotate,
    };

    const queries = fc.sample(random.staffQuery, { seed, numRuns: 70 });
    let checked = "";
    for (const next of fc.sample(move, { seed, numRuns: 70 })) {
      await moves[next.kind](next);
      const state = JSON.stringify([model.grants, next.kind === "rotate"]);
      if (state === checked) continue;
      checked = state;
      const probes = [...members.keys()].map((who) => [who, EVERYTHING]);
      for (const [who, query] of [...probes, [next.who ?? 0, queries.pop()]]) {
        const held = model.grants.filter(({ holder }) => holder === who);
        const actual = await members[who].api.datasets.query
          .query(query)
          .then(asModel, ({ data }) => (data.code === "access_denied" ? "denied" : data));
        expect(actual, JSON.stringify({ next, held, query })).toEqual(answer(tables, held, query));
      }
    }
    expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(0);
  },
);
