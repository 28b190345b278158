import type { Scope } from "../lib/data/scope";
import { type ModelGrant, viewRow } from "./query-model";

/** Each value that the random scopes name, one in each gap between them, and the empty cell. */
const NUMBERS = [null, -2, -1, -0.5, 0, 1, 2, 3, 5, 6];
const PROBES = {
  team: [null, "a", "b", "c", "d"],
  level: NUMBERS,
  pay: NUMBERS,
  hired: [null, "2024-01-01", "2024-01-05", "2024-01-20", "2024-01-31", "2024-02-10", "2024-03-01", "2024-04-01"],
};

function passing(scope: Scope, field: string) {
  const grant = { datasetId: "", fieldIds: [], scope: scope.filter((condition) => condition.field === field) };
  return PROBES[field].filter((cell) => viewRow([grant], "", { [field]: cell }));
}

/** Whether every possible row of `inner` is one of `outer`, found by trying values. Undefined is the scope of no row. */
export function scopeInside(inner: Scope, outer: Scope | undefined) {
  const fields = Object.keys(PROBES);
  if (fields.some((field) => passing(inner, field).length === 0)) return true;
  return (
    outer !== undefined &&
    fields.every((field) => passing(inner, field).every((cell) => passing(outer, field).includes(cell)))
  );
}

/** Who holds what, and what each was made from, with no token or table. People are numbers. */
export class ChainModel {
  /** One without a `source` was made by the owner directly. */
  grants: (ModelGrant & { id: string; holder: number; passTo: number[]; source?: string })[] = [];
  envelopes: (ModelGrant & { id: string; holders: number[] })[] = [];

  constructor(public locked: string[]) {}

  namesLocked({ fieldIds }: ModelGrant) {
    return fieldIds.some((field) => this.locked.includes(field));
  }

  envelopesAround(asker: number, asked: ModelGrant) {
    return this.envelopes.filter(
      ({ holders, fieldIds, scope }) =>
        holders.includes(asker) &&
        asked.fieldIds.every((field) => fieldIds.includes(field)) &&
        scopeInside(asked.scope, scope),
    );
  }

  end(id: string) {
    this.grants = this.grants.filter((grant) => grant.id !== id);
    this.envelopes = this.envelopes.filter((envelope) => envelope.id !== id);
    for (const made of this.grants.filter(({ source }) => source === id)) this.end(made.id);
  }

  /** Gives whether the field is locked now. */
  toggleLock(field: string) {
    const locks = !this.locked.includes(field);
    this.locked = locks ? [...this.locked, field] : this.locked.filter((other) => other !== field);
    for (const grant of this.grants) if (grant.source && this.namesLocked(grant)) this.end(grant.id);
    for (const envelope of locks ? this.envelopes : []) {
      envelope.fieldIds = envelope.fieldIds.filter((other) => other !== field);
      if (envelope.fieldIds.length === 0 || envelope.scope.some((condition) => condition.field === field))
        this.end(envelope.id);
    }
    return locks;
  }
}
