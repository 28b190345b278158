import type { Command } from "commander";
import { type Api, withApi } from "./client";
import { roomIdOf } from "./look-up";
import { printResult } from "./output";
import { textTable } from "./text-table";

async function list(api: Api, room: string): Promise<void> {
  const threads = await api.threads.list.query({ roomId: await roomIdOf(api, room) });
  const rows = threads.map(({ id, isPrivate, lastAt, title }) => [id, isPrivate ? "private" : "shared", lastAt, title]);
  printResult(threads, textTable(["id", "who", "last", "begins"], rows));
}

async function show(api: Api, threadId: string): Promise<void> {
  const { messages } = await api.threads.transcript.query({ threadId });
  printResult(
    messages,
    messages
      .map(({ author, text, answer }) => [`${author.name}: ${text}`, answer ?? []].flat().join("\n\n"))
      .join("\n\n"),
  );
}

async function post(
  api: Api,
  room: string,
  text: string,
  options: { thread?: string; private?: true; agent?: string },
): Promise<void> {
  const { thread: threadId, private: isPrivate, agent } = options;
  const posted = await api.threads.post.mutate({ roomId: await roomIdOf(api, room), threadId, isPrivate, agent, text });
  const next = posted.runId ? `\nFor the answer: carrel run wait ${posted.runId}` : "";
  printResult(posted, `Posted in the thread ${posted.threadId}.${next}`);
}

export function addThreadCommands(program: Command): void {
  const thread = program.command("thread").description("conversations beside a room's document");
  thread
    .command("list")
    .description("list a room's shared threads, and your private ones")
    .argument("<room>")
    .action((room: string) => withApi((api) => list(api, room)));
  thread
    .command("show")
    .description("print a thread, as you may see it")
    .argument("<id>")
    .action((threadId: string) => withApi((api) => show(api, threadId)));
  thread
    .command("post")
    .description("start a thread, or write in one")
    .argument("<room>")
    .argument("<text>")
    .option("--thread <id>", "the thread (default: a new one)")
    .option("--private", "only you see the new thread")
    .option("--agent <name>", "the agent that is to answer (default: none)")
    .action((room: string, text: string, options: Parameters<typeof post>[3]) =>
      withApi((api) => post(api, room, text, options)),
    );
}
