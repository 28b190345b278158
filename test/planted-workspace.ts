import { DEFAULT_POLICY } from "../server/gate/policy/default-policy";
import { callsThenEchoes, mockProvider, type Script } from "./mock-provider";
import { BONUSES, SALARIES } from "./payroll";
import { furnishWorkspace } from "./route-inputs";
import { ask } from "./test-data";

/** Not inside a hash or an id, where a long journal would now and then have the same digits. */
const figure = ({ source }: RegExp) => new RegExp(`(?<![0-9a-f])(${source})(?![0-9a-f])`);

/** What the owner can read, and an admin with no grant cannot. */
export const PLANTED = {
  "a cell of an ungranted field": figure(BONUSES),
  "a cell of a locked field": figure(SALARIES),
  "a cell of text": /Engineering/,
  "a grant's scope": /Kestrel/,
  "an envelope's scope": /Goshawk/,
  "an agent key's scope": /Harrier/,
  "a live block's filter": /Osprey/,
  "a private room's title": /Bittern/,
  "a private room's text": /Nightjar/,
  "a private thread's text": /Petrel/,
  "a waiting call's argument": /Merlin/,
};

export const EVERY_CELL: [string, unknown] = ["query", { from: "payroll" }];
export const COMPANY_KEY = "sk-the-companys-key";

/** A furnished workspace that holds each planted value, with the agent `helper` on a model that the owner allowed. */
export async function plantWorkspace(host, outsideUrl: string) {
  const cast = await furnishWorkspace(host);
  const { owner, third, admin, payroll, roomId } = cast;
  let script: Script;
  const follow = (next: Script) => void (script = next);
  const provider = await mockProvider((turn) => script(turn));
  host.allowHosts.push(provider.host);
  const settings = { name: "company", kind: "openai-compatible", model: "mock-1", url: provider.url } as const;
  const { id: modelId } = await admin.api.models.add.mutate({ ...settings, apiKey: COMPANY_KEY });
  const tools = (await admin.api.agents.tools.query()).map(({ name }) => name);
  const helper = { name: "helper", modelId, tools };
  const { id: agentId } = await admin.api.agents.add.mutate(helper);
  /** As the model is now. */
  const allow = async () => {
    const model = (await owner.api.models.list.query()).find(({ id }) => id === modelId);
    await owner.api.datasets.allow.mutate({ datasetId: payroll.id, model, includesLocked: true });
  };
  await allow();
  await admin.api.policy.save.mutate({ cedar: DEFAULT_POLICY, rules: `source SEEN = file "datasets/**"` });

  await payroll.grant(third, ["name", "bonus"], { name: ["Kestrel"] });
  await payroll.envelope([third], ["name", "bonus"], { name: ["Goshawk"] });
  const slice = { datasetId: payroll.id, fieldIds: [payroll.idOf("bonus")] };
  const { key: agentKey } = await owner.api.agentKeys.create.mutate({
    name: "bot",
    slices: [{ ...slice, scope: payroll.scopeOf({ name: ["Harrier"] }) }],
  });
  const where = [{ field: "name", op: "!=", value: "Osprey" }];
  // A filter that a person types is the room's text. One that a run writes after reading cells is not.
  follow(callsThenEchoes(EVERY_CELL, ["query", { from: "payroll", where }]));
  const { runId, blockId } = await ask(owner, roomId, "Everything", "helper");
  const { id: liveBlockId } = await owner.api.liveBlocks.pinAnswer.mutate({ blockId, append: true });

  const { id: privateRoomId } = await owner.api.rooms.create.mutate({ title: "Bittern", markdown: "Nightjar" });
  const { threadId } = await owner.api.threads.post.mutate({ roomId, isPrivate: true, text: "Petrel" });
  follow(callsThenEchoes(["send_message", { url: `${outsideUrl}/held`, to: "board", text: "Merlin" }]));
  const held = await ask(owner, privateRoomId, "Tell the board of Nightjar", "helper");

  /** To lay over a route's input. */
  const places = [
    { runId, blockId, liveBlockId, threadId },
    { roomId: privateRoomId, runId: held.runId, blockId: held.blockId, approvalId: held.held.id },
  ];
  const company = { provider, settings: { ...settings, modelId }, helper: { ...helper, agentId }, allow, follow };
  return { ...cast, ...company, agentKey, blockId, held, places };
}
