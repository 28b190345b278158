import { datasetTools } from "../server/datasets/tools";
import type { Facts } from "../server/gate/policy/facts";

/** Real contracts, for policies to be validated against without a host. */
export const contracts = datasetTools.map(({ contract }) => contract);

export const QUERY_FACTS: Facts = {
  person: { id: "p", email: "ann@example.com", role: "member" },
  ...{ agent: "analyst", tool: "query", action: "read", risk: "low", mixedScripts: false },
  params: { from: "payroll", limit: 200, offset: 0 },
  resources: [{ type: "Dataset", id: "d", name: "payroll", fields: ["bonus"] }],
  run: {
    ...{ room: "r", calls: 0, sameCalls: 0, denials: 0, tools: [], lastTool: "", untrusted: false },
    ...{ datasets: [], fields: [], rooms: [], tokens: 0, costMicros: 0, steps: 0, seconds: 0 },
  },
  proposedAt: "2030-01-07T10:00:00.000Z",
};
