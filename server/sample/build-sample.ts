import { randomUUID } from "node:crypto";
import { newSeed } from "@/lib/owner-key/seed";
import { wrapSeed } from "@/lib/owner-key/wrap-seed";
import { type SamplePart, samplePeople } from "@/lib/sample-people";
import { storeOwnerKey } from "../access/keys/owner-key";
import { record } from "../journal/record";
import { type MemberActor, runAs } from "../platform/actor";
import type { Db } from "../platform/database";
import { encryptAtRest } from "../platform/secrets";
import { createPerson } from "../workspaces/account";
import { insertNamedWorkspace } from "../workspaces/create-workspace";
import { asHostIn } from "../workspaces/each-workspace";
import { addMember } from "../workspaces/members";
import { hashPassword, randomPassword } from "../workspaces/password";
import { passphrasePlace } from "../workspaces/read-workspaces";
import { lockOperator } from "../workspaces/setup";
import { addTable } from "./add-table";
import { sampleTables } from "./sample-tables";
import { createWelcomeRoom } from "./welcome-room";

export interface NewSample {
  /** Of the welcome room. */
  url: string;
  accounts: { name: string; email: string; password: string }[];
  passphrase: string;
}

export function ownerActor(workspaceId: string, personId: string): MemberActor {
  return { kind: "member", workspaceId, personId, role: "admin", via: { kind: "seed" } };
}

async function newAccount(part: SamplePart): Promise<NewSample["accounts"][number] & { hash: string }> {
  const { name, email } = samplePeople[part];
  const password = randomPassword();
  return { name, email, password, hash: await hashPassword(password) };
}

/** Its `Sample` row comes first and lists its people last, so one that lists nobody is unfinished. */
export async function buildSample(): Promise<NewSample> {
  const [workspaceId, seed, passphrase] = [randomUUID(), newSeed(), randomPassword()];
  const [engineer, owner, seller, wrapped] = await Promise.all([
    newAccount("engineer"),
    newAccount("owner"),
    newAccount("seller"),
    wrapSeed(seed, passphrase),
  ]);
  const join = async (db: Db, account: typeof owner): Promise<string> => {
    const personId = await createPerson(db, account);
    await addMember(db, personId, account === owner ? "admin" : "member");
    return personId;
  };

  const personIds = await asHostIn(workspaceId, async (db) => {
    await insertNamedWorkspace(db, "Paper Moon Kites");
    // Its three people are all that it will ever have, whatever the server's default.
    await db.workspace.updateMany({ data: { quotas: { members: null } } });
    const ids = { engineer: await join(db, engineer), owner: await join(db, owner), seller: await join(db, seller) };
    await db.sample.create({
      data: { personIds: [], passphrase: encryptAtRest(passphrase, passphrasePlace(workspaceId)) },
    });
    return ids;
  });
  const { url } = await runAs(ownerActor(workspaceId, personIds.owner), async () => {
    await storeOwnerKey(wrapped);
    for (const table of sampleTables()) await addTable(table, seed, personIds);
    return createWelcomeRoom();
  });
  await asHostIn(workspaceId, async (db) => {
    const creatorId = (await lockOperator(db)) ?? null;
    await db.sample.updateMany({ data: { creatorId, personIds: Object.values(personIds) } });
    record(db, { type: "sample.created", creatorId });
  });
  return { url, accounts: [engineer, owner, seller].map(({ hash, ...account }) => account), passphrase };
}
