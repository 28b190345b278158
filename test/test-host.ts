import { randomUUID } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import os from "node:os";
import { createTRPCClient, createWSClient, httpLink, splitLink, wsLink } from "@trpc/client";
import pg from "pg";
import { afterAll, beforeAll, expect, inject } from "vitest";
import WebSocket from "ws";
import type { AppRouter } from "../server/api/router";
import type { Tool } from "../server/gate/define-tool";
import { startHost } from "../server/main";
import { type MemberActor, runAs } from "../server/platform/actor";
import { connectionPool } from "../server/platform/connection-pool";
import { inWorkspace } from "../server/platform/database";
import { logErrorMessages } from "../server/platform/log";
import type { MailSettings } from "../server/platform/mail-settings";
import { hashToken, newToken } from "../server/platform/secrets";

export const TEST_SECRET = "only-for-tests";

logErrorMessages();

async function createDatabase() {
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  const client = new pg.Client(inject("postgresUrl"));
  await client.connect();
  await client.query(`CREATE DATABASE ${name} TEMPLATE migrated`);
  await client.end();
  return new URL(`/${name}`, inject("postgresUrl")).href;
}

/** A client of the real API. `received` holds every response body and socket frame, for leak tests. */
export function connectApi(url: string, headers: Record<string, string>) {
  const received: string[] = [];
  class RecordingSocket extends WebSocket {
    constructor(address: string) {
      super(address, { headers });
      this.on("message", (data) => received.push(String(data))).on("error", () => undefined);
    }
  }
  const socket = createWSClient({
    url: `${url.replace("http", "ws")}/api/trpc`,
    WebSocket: RecordingSocket as never,
    lazy: { enabled: true, closeMs: 0 },
  });
  const recordingFetch = async (input, init) => {
    const response = await fetch(input, init);
    received.push(await response.clone().text());
    return response;
  };
  const api = createTRPCClient<AppRouter>({
    links: [
      splitLink({
        condition: ({ type }) => type === "subscription",
        true: wsLink({ client: socket }),
        false: httpLink({ url: `${url}/api/trpc`, headers, fetch: recordingFetch, methodOverride: "POST" }),
      }),
    ],
  });
  return { api, received, close: () => socket.close() };
}

/** A stopped host keeps its port here. Unanswered, a client that reconnects would wait out its handshake. */
const refuseSocket = (_request, socket) => socket.destroy();

/** The real host, without its pages, on a database of its own, for the tests of one file. */
export function testHost(moreTools: Tool[] = []) {
  const server = http.createServer();
  const clients: { close(): unknown }[] = [];
  let owner: pg.Pool | undefined;
  let stop: (() => Promise<void>) | undefined;

  const host = {
    url: "",
    databaseUrl: "",
    /** The operator's allowance of private hosts. Tests add their own listeners to it. */
    allowHosts: [] as string[],
    /** Takes effect at the next start. */
    mail: undefined as MailSettings | undefined,

    async start() {
      const site = { url: host.url, allowHosts: host.allowHosts, mail: host.mail };
      const pages = async (_request, response) => void response.writeHead(404).end();
      stop = await startHost({
        server,
        site,
        databaseUrl: host.databaseUrl,
        secret: TEST_SECRET,
        machine: {
          home: os.tmpdir(),
          host: "127.0.0.1",
          port: Number(new URL(host.url).port),
          databaseUrl: host.databaseUrl,
          secret: TEST_SECRET,
        },
        pages,
        moreTools,
      });
      server.off("upgrade", refuseSocket);
    },

    async stop() {
      await stop?.();
      server.removeAllListeners("request").removeAllListeners("upgrade").closeAllConnections();
      server.on("upgrade", refuseSocket);
    },

    /** As the database's owner, past row-level security. */
    async sql(text: string, values: unknown[] = []) {
      owner ??= connectionPool({ connectionString: host.databaseUrl });
      return (await owner.query(text, values)).rows;
    },

    async addWorkspace() {
      const id = randomUUID();
      const slug = `w-${id.slice(0, 8)}`;
      const asSystem = (work) => runAs({ kind: "system", workspaceId: id }, () => inWorkspace(work));
      await asSystem((db) => db.workspace.create({ data: { id, slug, name: slug } }));

      async function addMember(name: string, role: "member" | "admin" = "member") {
        const [personId, apiKeyId, apiKey] = [randomUUID(), randomUUID(), newToken()];
        const email = `${name.toLowerCase()}@${slug}.example`;
        await asSystem(async (db) => {
          await db.person.create({ data: { id: personId, name, email } });
          await db.member.create({ data: { personId, role } });
          await db.apiKey.create({ data: { id: apiKeyId, personId, name: "test", tokenHash: hashToken(apiKey) } });
        });
        const actor: MemberActor = {
          kind: "member",
          workspaceId: id,
          personId,
          role,
          via: { kind: "api-key", apiKeyId },
        };
        const headers = { authorization: `Bearer ${apiKey}` };
        const client = connectApi(host.url, headers);
        clients.push(client);
        const act = <T>(work: () => Promise<T>) => runAs(actor, work);
        return { id: personId, workspaceId: id, name, email, apiKey, url: host.url, headers, act, ...client };
      }
      return { id, slug, addMember };
    },
  };

  beforeAll(async () => {
    host.databaseUrl = await createDatabase();
    await once(server.listen(0, "127.0.0.1"), "listening");
    host.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    await host.start();
  });
  afterAll(async () => {
    await Promise.all(clients.map((client) => client.close()));
    await host.stop();
    await owner?.end();
    server.close();
  });
  return host;
}

export type TestWorkspace = Awaited<ReturnType<ReturnType<typeof testHost>["addWorkspace"]>>;
export type TestMember = Awaited<ReturnType<TestWorkspace["addMember"]>>;

/** Matches a refusal from the API. */
export function refusal(code: string, message: RegExp = /./) {
  return expect.objectContaining({ message: expect.stringMatching(message), data: expect.objectContaining({ code }) });
}
