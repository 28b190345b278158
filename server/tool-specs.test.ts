import { Client } from "@modelcontextprotocol/client";
import { fromJsonSchema, InMemoryTransport, McpServer } from "@modelcontextprotocol/server";
import { expect, onTestFinished, test } from "vitest";
import { defaultTools } from "@/lib/agents";
import { datasetTools } from "./datasets/tools";
import { blockTools } from "./rooms/blocks/tools";
import { roomTools } from "./rooms/tools";
import { searchTools } from "./search/tools";
import { suggestionTools } from "./suggestions/tools";

test("the MCP SDK serves each tool's generated schemas, and holds a call to them", async () => {
  const tools = [...datasetTools, ...roomTools, ...blockTools, ...searchTools, ...suggestionTools];
  const specs = tools.map(({ contract }) => contract.spec);
  expect(specs.map(({ name }) => name)).toEqual(expect.arrayContaining(defaultTools));
  const [server, client] = [new McpServer({ name: "s", version: "1" }), new Client({ name: "c", version: "1" })];
  const structuredContent = {
    columns: [],
    rows: [[1]],
    withheld: [],
    masked: [[0, 0]],
    rowsLimited: false,
    hasMore: false,
  };
  for (const { name, description, parameters, outputSchema } of specs) {
    const schemas = { inputSchema: fromJsonSchema(parameters), outputSchema: fromJsonSchema(outputSchema) };
    server.registerTool(name, { description, ...schemas }, () => ({ content: [], structuredContent }));
  }
  const [near, far] = InMemoryTransport.createLinkedPair();
  await Promise.all([server.connect(far), client.connect(near)]);
  onTestFinished(() => client.close());

  expect((await client.listTools()).tools).toMatchObject(
    specs.map(({ parameters, ...rest }) => ({ ...rest, inputSchema: parameters })),
  );
  const query = (op: string) =>
    client.callTool({ name: "query", arguments: { from: "a", where: [{ not: { field: "b", op, value: 1 } }] } });
  expect(await query("=")).toMatchObject({ structuredContent });
  expect(await query("like")).toMatchObject({ isError: true });
});
