import { onTestFinished } from "vitest";
import { mockProvider, type Script } from "./mock-provider";
import type { TestMember } from "./test-host";

/** Sets up the agent `helper` on a mock provider, for the current test. */
export async function addAgent(host: { allowHosts: string[] }, admin: TestMember, script: Script, maxSteps?: number) {
  const provider = await mockProvider(script);
  onTestFinished(provider.close);
  host.allowHosts.push(provider.host);
  const settings = { name: "mock", kind: "openai-compatible", model: "mock-1", url: provider.url } as const;
  const { id } = await admin.api.models.add.mutate({ ...settings, apiKey: "sk-planted-key" });
  await admin.api.agents.add.mutate({ name: "helper", modelId: id, maxSteps });
  return { provider, settings, model: { id, addressVersion: 1, secretVersion: 1 } };
}
