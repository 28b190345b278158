import { onTestFinished } from "vitest";
import type { AgentSettings } from "../lib/agents";
import { mockProvider, type Script } from "./mock-provider";
import type { TestMember } from "./test-host";

/** Sets up the agent `helper` on a mock provider, for the current test. */
export async function addAgent(
  host: { allowHosts: string[] },
  admin: TestMember,
  script: Script,
  agent: Partial<AgentSettings> = {},
) {
  const provider = await mockProvider(script);
  onTestFinished(provider.close);
  host.allowHosts.push(provider.host);
  const settings = { name: "mock", kind: "openai-compatible", model: "mock-1", url: provider.url } as const;
  const { id } = await admin.api.models.add.mutate({ ...settings, apiKey: "sk-planted-key" });
  await admin.api.agents.add.mutate({ name: "helper", modelId: id, ...agent });
  return { provider, settings, model: { id, addressVersion: 1, secretVersion: 1 } };
}
