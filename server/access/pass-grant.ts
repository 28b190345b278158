import { listNames } from "@/lib/data/field-names";
import { intersectScopes, type Scope, scopeWithin, testedFields } from "@/lib/data/scope";
import { checkScope } from "@/lib/data/scope-text";
import { CarrelError } from "@/lib/errors";
import { expiryWithin } from "@/lib/tokens/grant-terms";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import type { Grant } from "../platform/generated/client";
import { refuseLocked } from "./accept-grant";
import { attenuate, termsOfGrant } from "./attenuate";
import { checkTerms } from "./check-terms";
import { fieldsWithIds, holdDataset } from "./dataset-record";
import { isLive } from "./live-grants";
import { closeNeedlessRequests } from "./requests/close-needless";
import { storeGrant } from "./store-grant";

const MAX_PASSES = 5;

export interface Passing {
  grantId: string;
  holderId: string;
  fieldIds: string[];
  /** Conditions to add to the grant's own. */
  scope: Scope;
  /** It ends with the grant at the latest. */
  ttlSeconds: number;
  /** Lets its holder do the same, among the people whom the owner named. */
  mayPassOn: boolean;
}

async function heldGrant(db: Db, id: string): Promise<Grant> {
  const grant = await db.grant.findFirst({ where: { id, holderId: currentMember().personId, ...isLive() } });
  if (!grant) throw new CarrelError("not_found", "You hold no such grant. It may have ended.");
  return grant;
}

async function passesAbove(db: Db, { parentId }: Grant): Promise<number> {
  return parentId ? 1 + (await passesAbove(db, await db.grant.findUniqueOrThrow({ where: { id: parentId } }))) : 0;
}

/** A holder gives someone whom the owner named a part of their grant. It needs no key, as it only attenuates (P3). */
export function passGrant(passing: Passing): Promise<{ id: string; expiresAt: string }> {
  return inWorkspace(async (db) => {
    const { grantId, holderId, ttlSeconds, mayPassOn } = passing;
    const dataset = await holdDataset(db, (await heldGrant(db, grantId)).datasetId);
    const parent = await heldGrant(db, grantId);
    if (!parent.passToIds.includes(holderId)) {
      const whom = parent.passToIds.length > 0 ? " to that person" : "";
      throw new CarrelError("forbidden", `${dataset.owner.name} has not allowed this grant to be passed on${whom}.`);
    }
    const held = termsOfGrant(parent);
    const scope = intersectScopes(held.scope, checkScope(passing.scope, dataset.fields));
    if (!scope || !scopeWithin(scope, held.scope)) {
      throw new CarrelError("invalid_input", "Those rows are outside your grant, so you cannot pass them on.");
    }
    const fields = fieldsWithIds(dataset, [...passing.fieldIds, ...testedFields(scope)]);
    const fieldIds = fields.map(({ id }) => id);
    refuseLocked(dataset, fieldIds, "passed on");
    const lacking = fields.filter(({ id }) => !held.fieldIds.includes(id));
    if (lacking.length > 0) {
      throw new CarrelError(
        "invalid_input",
        `Your grant does not hold ${listNames(lacking)}, so you cannot pass that on.`,
      );
    }
    if (mayPassOn && (await passesAbove(db, parent)) + 1 >= MAX_PASSES) {
      throw new CarrelError(
        "too_large",
        `A grant can be passed on ${MAX_PASSES} times in a row, and this is the last.`,
      );
    }

    const passToIds = mayPassOn ? parent.passToIds.filter((id) => id !== holderId) : [];
    const terms = {
      ...held,
      holderId,
      passToIds,
      fieldIds,
      scope,
      expiresAt: expiryWithin(ttlSeconds, held.expiresAt),
    };
    await checkTerms(db, dataset, terms);
    const id = await storeGrant(db, dataset, {
      ...attenuate(parent.token, dataset, terms),
      ...{ holderId, passToIds, fieldIds, scope, expiresAt: new Date(terms.expiresAt) },
      origin: "passed",
      parentId: parent.id,
    });
    await closeNeedlessRequests(db, dataset);
    return { id, expiresAt: terms.expiresAt };
  });
}
