import { Client } from "@modelcontextprotocol/client";
import { EXECUTE, ticketSchema } from "@/lib/runner/protocol";
import { runAgentLoop } from "./agent-loop";
import { remoteHost } from "./remote-host";
import { stdioTransport } from "./stdio-transport";

/** A run's own failures happen on the host. One that happens here means that this process cannot be relied on. */
function crash(error: unknown): never {
  console.error(error);
  process.exit(1);
}

const client = new Client({ name: "carrel-runner", version: "1" });
client.setNotificationHandler(EXECUTE, { params: ticketSchema }, ({ ticket }) => {
  runAgentLoop(remoteHost(client, ticket)).catch(crash);
});
client.onclose = () => process.exit(0);
client.connect(stdioTransport()).catch(crash);
