import { fieldIdAt } from "../lib/data/field-names";
import type { Scope } from "../lib/data/scope";
import { checkScope } from "../lib/data/scope-text";
import { signKeyChange, type Successor } from "../lib/owner-key/key-change";
import { deriveRootKey, newSeed } from "../lib/owner-key/seed";
import { expiryAfter, type GrantTerms, type Terms } from "../lib/tokens/grant-terms";
import { signGrant } from "../lib/tokens/sign-grant";
import { signNewKey } from "../lib/tokens/sign-new-key";
import { biscuit } from "../server/platform/biscuit";
import { PAYROLL } from "./payroll";
import type { TestMember, TestWorkspace } from "./test-host";

export async function upload(member: TestMember, csv: string) {
  const init = { method: "POST", headers: member.headers, body: csv };
  return (await (await fetch(`${member.url}/api/uploads?name=table.csv`, init)).json()).uploadId as string;
}

/** By field name: a list of values, or a range. */
export type Where = Record<string, string[] | { low?: string; high?: string }>;

/** Imports a CSV as its owner's device would, and signs for them. */
export async function addDataset(owner: TestMember, name: string, csv: string, lock: string[] = []) {
  const id = await upload(owner, csv);
  let [seed, keyVersion] = [newSeed(), 1];
  const key = () => deriveRootKey(seed, id, keyVersion);
  const { columns } = await owner.api.datasets.preview.mutate({ uploadId: id, options: {} });
  const fields = columns.map((column, at) => ({ ...column, id: fieldIdAt(at), locked: false }));
  const idOf = (field: string) => fieldIdAt(columns.findIndex((column) => column.name === field));
  const scopeOf = (where: Where = {}): Scope =>
    checkScope(
      Object.entries(where).map(([field, test]) =>
        Array.isArray(test)
          ? { kind: "in", field: idOf(field), values: test }
          : { kind: "range", field: idOf(field), ...test },
      ),
      fields,
    );
  const terms = (holder: { id: string }, names: string[], where?: Where, seconds = 3600): GrantTerms => ({
    workspaceId: owner.workspaceId,
    datasetId: id,
    holderId: holder.id,
    fieldIds: names.map(idOf),
    scope: scopeOf(where),
    expiresAt: expiryAfter(seconds),
  });
  const signTerms = <Given extends Terms>(given: Given) => signGrant(biscuit(), key().secretKey, given);
  const sign = (...args: Parameters<typeof terms>) => signTerms(terms(...args));
  const own = sign(
    owner,
    columns.map((column) => column.name),
  );
  await owner.api.datasets.create.mutate({
    uploadId: id,
    name,
    options: {},
    lock,
    rootPublicKey: key().publicKey,
    grant: own,
  });
  const grant = async (...args: Parameters<typeof terms>) => (await owner.api.grants.add.mutate(sign(...args))).id;

  const grantPassable = async (passTo: { id: string }[], ...args: Parameters<typeof terms>) =>
    (await owner.api.grants.add.mutate(signTerms({ ...terms(...args), passToIds: passTo.map(({ id }) => id) }))).id;
  const signEnvelope = (holders: { id: string }[], names: string[], where?: Where, maxTtlSeconds = 30 * 86_400) => {
    const { holderId, ...rest } = terms(owner, names, where, 90 * 86_400);
    return signTerms({ ...rest, holderIds: holders.map(({ id }) => id), maxTtlSeconds });
  };
  const envelope = async (...args: Parameters<typeof signEnvelope>) =>
    (await owner.api.envelopes.add.mutate({ envelope: signEnvelope(...args) })).id;

  const signSuccessor = (successor: Successor) => signKeyChange(key(), id, successor);
  const planRotation = async () => {
    const next = signNewKey(biscuit(), seed, id, await owner.api.rootKeys.planRotation.query({ datasetId: id }));
    return { ...next, signature: signSuccessor({ rootPublicKey: next.rootPublicKey }) };
  };
  const rotate = async () => {
    await owner.api.rootKeys.rotate.mutate(await planRotation());
    keyVersion++;
  };
  const offer = ({ id: personId }: TestMember) =>
    owner.api.rootKeys.offer.mutate({ datasetId: id, personId, signature: signSuccessor({ ownerId: personId }) });
  /** From then on, the heir's key signs and their API is called. */
  const accept = async (heir: TestMember) => {
    const [theirs, plan] = [newSeed(), await heir.api.rootKeys.planHandover.query({ datasetId: id })];
    await heir.api.rootKeys.accept.mutate(signNewKey(biscuit(), theirs, id, plan));
    [owner, seed, keyVersion] = [heir, theirs, plan.keyVersion];
  };
  const signing = { terms, sign, signTerms, signEnvelope, signSuccessor, planRotation };
  return { id, owner, idOf, scopeOf, ...signing, grant, grantPassable, envelope, rotate, offer, accept };
}

/** The main job's cast: an owner, an asker who lacks `bonus`, and a third person who lacks it too, in a shared room. */
export async function payrollTeam(workspace: TestWorkspace) {
  const [owner, asker, third] = [
    await workspace.addMember("Fiona"),
    await workspace.addMember("Eli"),
    await workspace.addMember("Sam"),
  ];
  const admin = await workspace.addMember("Root", "admin");
  const payroll = await addDataset(owner, "payroll", PAYROLL, ["salary"]);
  for (const member of [asker, third]) await payroll.grant(member, ["name", "department", "level"]);
  const { id: roomId } = await asker.api.rooms.create.mutate({ title: "Planning", everyone: "editor" });
  return { owner, asker, third, admin, payroll, roomId };
}

export async function ask(member: TestMember, roomId: string, question: string, agent?: string) {
  return waitFor(member, (await member.api.runs.start.mutate({ roomId, question, agent })).runId);
}

export async function waitFor(member: TestMember, runId: string) {
  for (;;) {
    const run = await member.api.runs.wait.query({ runId });
    if (run.status !== "queued" && run.status !== "running") return run;
  }
}

/** The room's blocks as this member's page would hold them, kept up to date. */
export function watchBlocks(member: TestMember, roomId: string) {
  const views = new Map();
  const history = [];
  member.api.blocks.watch.subscribe(
    { roomId },
    {
      onData(changed) {
        history.push(...changed);
        for (const view of changed) views.set(view.id, view);
      },
    },
  );
  return { history, latest: () => [...views.values()].at(-1) };
}

/** The names of the fields that the member gets from the dataset, with their rows. Or the code of the refusal. */
export function reads(member: TestMember, from = "payroll") {
  return member.api.datasets.query.query({ from }).then(
    ({ columns, rows }) => ({ fields: columns.map(({ name }) => name), rows }),
    ({ data }) => data.code as string,
  );
}
