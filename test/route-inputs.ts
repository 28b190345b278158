import { newSeed } from "../lib/owner-key/seed";
import { wrapSeed } from "../lib/owner-key/wrap-seed";
import { storeRoomFile } from "../server/rooms/files/room-files";
import { addDataset, ask, payrollTeam, upload } from "./test-data";

/** Whatever the workspace holds has one of these in it. */
export const SECRETS = /planted|Fiona|Engineering|731000\d|9173451/;

/** All that answers someone who is not signed in: procedures, HTTP doors, and Next's route handlers. */
export const PUBLIC_ROUTES = [
  // It asks for an agent key, which signs nobody in.
  "GET /api/agent-key",
  "GET /api/auth/[...nextauth]",
  "GET /api/sso/callback",
  "GET /api/sso/start",
  "GET /healthz",
  "HEAD /healthz",
  "POST /api/auth/[...nextauth]",
  "invites.preview",
  "invites.register",
  "passwordReset.ask",
  "passwordReset.complete",
  "passwordReset.preview",
  "passwordReset.ways",
  "setup.complete",
  "setup.needed",
  "setup.preview",
  "signOn.options",
  "signUp.direct",
  "signUp.finish",
  "signUp.preview",
  "signUp.request",
];

/** A workspace with one of everything, and for each route a valid input that names what is in it. */
export async function furnishWorkspace(host) {
  const workspace = await host.addWorkspace();
  const cast = await payrollTeam(workspace);
  const { owner, asker, admin, payroll } = cast;
  const { id: roomId } = await owner.api.rooms.create.mutate({
    title: "planted",
    markdown: "planted text",
    everyone: "editor",
  });
  await ask(owner, roomId, "average bonus by department");
  const { runId, waiting } = await ask(asker, roomId, "total bonus");
  const query = { from: "payroll" };
  const { id: liveBlockId } = await owner.api.liveBlocks.pin.mutate({ roomId, query, title: "planted", append: true });
  host.allowHosts.push("127.0.0.1");
  const settings = { name: "planted", kind: "openai-compatible", model: "planted", url: `${host.url}/v1` } as const;
  const { id: modelId } = await admin.api.models.add.mutate(settings);
  const { id: agentId } = await admin.api.agents.add.mutate({ name: "planted", modelId });
  await admin.api.invites.create.mutate({ note: "planted" });
  const idIn = async (table: string) =>
    (await host.sql(`SELECT id FROM "${table}" WHERE "workspaceId" = $1`, [workspace.id]))[0].id;
  const grant = payroll.sign(asker, ["bonus"]);
  const credentials = { password: "x", tls: "off" };
  const { threadId } = await owner.api.threads.post.mutate({ roomId, text: "planted" });
  const file = await owner.act(() => storeRoomFile(roomId, "planted.txt", [Buffer.from("planted")]));
  const commented = await asker.api.comments.add.mutate({ roomId, text: "planted @Fiona", on: { words: "text" } });
  const { id: releaseId } = await owner.api.releases.propose.mutate({
    blockId: (await ask(owner, roomId, "total level")).blockId,
  });
  const envelope = payroll.signEnvelope([asker], ["name"]);
  const { id: envelopeId } = await owner.api.envelopes.add.mutate({ envelope });
  const slices = [{ datasetId: payroll.id, fieldIds: [payroll.idOf("bonus")] }];
  const { id: agentKeyId } = await owner.api.agentKeys.create.mutate({ name: "planted", slices });
  // So that the owner has an offer to read too.
  const offered = await addDataset(asker, "offered", "planted\n1\n");
  await offered.offer(owner);

  // Every procedure is offered all of this, and takes what its schema names. In alphabetical order.
  const everyId = {
    account: { name: "Zed", email: "zed2@example.com", password: "a long password" },
    addresses: [file.address],
    after: 0,
    agentId,
    agentKeyId,
    apiKeyId: await idIn("ApiKey"),
    approvalId: runId,
    blockId: await idIn("Block"),
    cedar: "",
    connection: { host: "127.0.0.1", port: Number(new URL(host.url).port), database: "x", user: "x", ...credentials },
    credentials,
    current: "a wrong guess",
    datasetId: payroll.id,
    display: "table",
    envelope,
    envelopeId,
    everyone: "editor",
    fieldId: payroll.idOf("salary"),
    fieldIds: [payroll.idOf("bonus")],
    fileId: file.id,
    fingerprint: "x",
    grant,
    grantId: await idIn("Grant"),
    holderId: asker.id,
    inviteId: await idIn("Invite"),
    keyVersion: 2,
    liveBlockId,
    lock: [],
    locked: false,
    mode: "replace",
    modelId,
    name: "x",
    next: "another password",
    options: {},
    personId: owner.id,
    query,
    question: "x",
    relation: { schema: "x", table: "x" },
    releaseId,
    requestId: waiting.requestId,
    roomId,
    rootPublicKey: "a".repeat(64),
    rules: "",
    runId,
    signature: "0".repeat(128),
    slug: workspace.slug,
    text: "x",
    threadId,
    title: "x",
    token: "guess",
    tokens: [],
    uploadId: await upload(owner, "planted\n1\n"),
    version: 1,
    workspaceId: workspace.id,
    workspaceName: "x",
  };
  const { id: budgetId } = await cast.admin.api.budgets.set.mutate({ scope: "workspace", unit: "cost", amount: 1e9 });
  const elsewhere = { ...settings, name: "x", model: "x", modelId };
  const wrapped = await wrapSeed(newSeed(), "a passphrase");
  // For a procedure whose input is not made of the names above. In alphabetical order, so that additions merge.
  const special = {
    "account.chooseMail": { requestMail: false },
    "adminKeys.setSecret": { modelId, apiKey: "x" },
    "agentKeys.create": { name: "x", slices },
    "budgets.remove": { budgetId },
    "budgets.set": { scope: "agent", subjectId: agentId, unit: "tokens", amount: 1 },
    "comments.delete": commented,
    "comments.edit": { ...commented, text: "x" },
    "comments.move": { roomId, moves: [] },
    "comments.reply": { ...commented, text: "x" },
    "comments.resolve": commented,
    "datasets.allow": { ...everyId, model: { id: modelId, addressVersion: 1, secretVersion: 1 } },
    "datasets.exportSummary": { from: "payroll" },
    "datasets.query": { from: "payroll" },
    "grants.add": grant,
    "history.mergeEdits": { ...everyId, updates: [] },
    "imports.addRoom": { name: "x", content: "", parentId: roomId },
    "imports.relink": { roomId, changes: [] },
    "journal.list": { run: runId },
    "journal.setWebhook": { url: host.url },
    "members.setRole": { personId: owner.id, role: "admin" },
    "models.add": elsewhere,
    "models.test": elsewhere,
    "models.update": elsewhere,
    "network.allowHost": { host: new URL(host.url).host },
    "network.removeHost": { host: new URL(host.url).host },
    "network.setMail": {
      host: "127.0.0.1",
      port: Number(new URL(host.url).port),
      encryption: "none",
      from: "a@x.example",
    },
    "network.testMail": { to: "a@x.example" },
    "notifications.mark": commented,
    "ownerKey.create": wrapped,
    "ownerKey.rewrap": { wrapped, signature: "0".repeat(128) },
    "passwordReset.ask": { email: owner.email },
    "passwordReset.complete": { token: "guess", password: "a long password" },
    "policy.check": { cedar: "", rules: "" },
    "policy.clearMark": { target: `rooms/${roomId}`, mark: "X" },
    "policy.dryRun": { cedar: "", rules: "" },
    "policy.version": { version: 0 },
    "rooms.move": { roomId, parentId: null },
    "rootKeys.planHandover": { datasetId: offered.id },
    "search.find": { text: "planted" },
    "security.beginSecondFactor": { password: "a wrong guess" },
    "security.confirmSecondFactor": { code: "000000" },
    "security.endSignIn": { signInId: runId },
    "security.renewRecoveryCodes": { password: "a wrong guess" },
    "security.signOutEverywhere": { keepThisOne: true },
    "security.turnOffSecondFactor": { password: "a wrong guess", code: "000000" },
    "signOn.allowPasswords": { passwords: true },
    "signOn.checkProvider": { issuer: host.url, clientId: "x" },
    "signOn.link": { password: "a wrong guess", next: "/" },
    "signOn.saveProvider": { issuer: host.url, clientId: "x" },
    "signOn.saveRules": { signUp: "invite", domains: [], createWorkspace: "operator", workspacesPerPerson: 3 },
    "signUp.direct": everyId.account,
    "signUp.finish": { ...everyId.account, token: "guess" },
    "signUp.request": everyId.account,
    "suggestions.accept": { roomId, ids: [runId] },
    "suggestions.ask": { roomId, agent: "planted", action: "rewrite", anchor: "", head: "" },
    "suggestions.reject": { roomId, ids: [runId] },
    "tenants.delete": { slug: workspace.slug, confirmation: workspace.slug },
    "tenants.list": {},
    "tenants.setQuotas": { slug: workspace.slug, quotas: { members: 1 } },
  };
  // For each HTTP door. Its path is the door's own unless given, and a body is text or JSON.
  const requests = {
    "GET /api/agent-key": {},
    "GET /api/files/*": { path: `/api/files/${file.id}` },
    "GET /api/journal/*": { path: "/api/journal/journal.jsonl" },
    "GET /api/sso/callback": {},
    "GET /api/sso/start": {},
    "GET /api/operator/export.zip": { path: `/api/operator/export.zip?slug=${workspace.slug}` },
    "GET /api/operator/journal.jsonl": {},
    "GET /api/workspace/export.zip": {},
    "GET /healthz": {},
    "HEAD /healthz": {},
    "POST /api/exports": { body: { from: "payroll" } },
    "POST /api/files": { path: `/api/files?room=${roomId}&name=x.txt`, body: "x" },
    "POST /api/uploads": { body: "a\n1\n" },
  };
  const inputFor = (name: string) => (name.includes(" ") ? requests[name] : (special[name] ?? everyId));
  return { ...cast, workspace, roomId, inputFor };
}
