import type { AgentSettings } from "../lib/agents";
import { DEFAULT_POLICY } from "../server/gate/policy/default-policy";
import { callsThenEchoes } from "./mock-provider";
import { addAgent } from "./test-agent";
import { ask, payrollTeam, waitFor } from "./test-data";
import type { TestMember, testHost } from "./test-host";

type Call = [string, unknown];

export async function journalOf(admin: TestMember, runId: string) {
  const { lines } = await admin.api.journal.export.query({ after: 0 });
  return lines.map((line) => JSON.parse(line)).filter(({ actor, details }) => (details.runId ?? actor.runId) === runId);
}

/** The payroll team, with an agent that has every tool and makes whichever calls a test gives it. */
export async function gateCast(host: ReturnType<typeof testHost>, agent: Partial<AgentSettings> = {}) {
  const workspace = await host.addWorkspace();
  const cast = await payrollTeam(workspace);
  const { admin, owner, asker, payroll, roomId } = cast;
  let script = callsThenEchoes();
  const tools = ["list_datasets", "query", "read_room", "write_room", "search", "fetch_page", "send_message", "audit"];
  const added = await addAgent(host, admin, (turn) => script(turn), { tools, ...agent });
  await owner.api.datasets.allow.mutate({ datasetId: payroll.id, model: added.model });

  /** What the model was told of each of the run's calls. */
  const results = async (runId: string) =>
    (await host.sql(`SELECT message FROM "RunStep" WHERE "runId" = $1 ORDER BY seq`, [runId]))
      .map(({ message }) => JSON.parse(message))
      .flatMap(({ outcome }) => outcome ?? []);
  const withResults = async (run) => ({ ...run, results: await results(run.runId) });
  return {
    ...cast,
    ...added,
    workspace,
    /** Adds to the default policy. */
    restrict: (cedar: string, rules = "") => admin.api.policy.save.mutate({ cedar: DEFAULT_POLICY + cedar, rules }),
    async attempt(...calls: Call[]) {
      script = callsThenEchoes(...calls);
      return withResults(await ask(asker, roomId, "Go on", "helper"));
    },
    /** Waits until the run has left that wait. */
    async after(run) {
      for (;;) {
        const now = await waitFor(asker, run.runId);
        if (now.held?.id !== run.held.id) return withResults(now);
        await new Promise((resolve) => setTimeout(resolve, 50));
      }
    },
    approve: (run, by = asker) => by.api.approvals.approve.mutate({ approvalId: run.held.id }),
    types: async (run) =>
      (await journalOf(admin, run.runId)).map(({ type }) => type).filter((type) => !/^(model|run)\./.test(type)),
  };
}
