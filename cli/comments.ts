import { type Command, InvalidArgumentError } from "commander";
import { contentMarkdown, placeholderMarkdown } from "@/lib/blocks/block-markdown";
import { describeNotification } from "@/lib/comments/describe-notification";
import type { Outputs } from "@/server/api/router";
import { type Api, withApi } from "./client";
import { roomIdOf } from "./look-up";
import { printProgress, printResult } from "./output";
import { textTable } from "./text-table";

const ROOM_HELP = "its id, address or title";
const TEXT_HELP = "with @NAME or @EMAIL for a person, and @NAME for an agent";

function countingNumber(given: string): number {
  if (!/^[1-9]\d{0,8}$/.test(given)) throw new InvalidArgumentError("Give a whole number from 1.");
  return Number(given);
}

/** A thread is given by its id, or by the link to it. */
function threadIdOf(thread: string): string {
  return /[?&]comment=([\w-]+)/.exec(thread)?.[1] ?? thread;
}

function printWritten(written: Outputs["comments"]["add"]): void {
  written.warnings.forEach(printProgress);
  written.runIds.forEach((runId) => printProgress(`An agent is replying. To follow it: carrel run wait ${runId}`));
  printResult(written, written.threadId);
}

async function list(api: Api, room: string, all: boolean): Promise<void> {
  const roomId = await roomIdOf(api, room);
  const stored = await api.comments.list.query({ roomId });
  const { detachedIds, replies } = await api.comments.details.query({ roomId });
  const threads = stored
    .filter(({ resolved }) => all || !resolved)
    .map(({ id, quote, resolved, comments }) => ({
      id,
      quote,
      textGone: detachedIds.includes(id),
      resolved: resolved !== null,
      comments: comments.map(({ id, author, text, blockId, createdAt }) => {
        const reply = replies.find((view) => view.id === blockId);
        const answer = reply?.state === "open" ? contentMarkdown(reply.content) : placeholderMarkdown(reply);
        const [agent, sealed] = [reply?.byline.agent ?? null, reply?.state === "sealed"];
        return { id, author: author.email, agent, sealed, text: blockId ? answer : text, createdAt };
      }),
    }));
  const indented = (text: string): string => text.replaceAll("\n", "\n    ");
  const paragraphs = threads.map(({ id, quote, textGone, resolved, comments }) => [
    `Thread ${id}${resolved ? " (resolved)" : ""}`,
    ...(quote === null ? [] : [`  > ${indented(quote)}${textGone ? " (this text is gone)" : ""}`]),
    ...comments.map(({ author, agent, text }) => `  ${agent ? `@${agent} for ` : ""}${author}: ${indented(text)}`),
  ]);
  printResult(threads, paragraphs.map((lines) => lines.join("\n")).join("\n\n") || "No comments to show.");
}

async function inbox(api: Api, { all, markRead }: { all?: boolean; markRead?: boolean }): Promise<void> {
  const listed = (await api.notifications.list.query({ limit: 1000 })).filter(({ isRead }) => all || !isRead);
  if (markRead) await api.notifications.mark.mutate({ ids: listed.map(({ id }) => id) });
  const rows = listed.map(({ kind, from, room, threadId, excerpt, isRead }) => [
    `${isRead ? "" : "* "}${from.name} ${describeNotification(kind)} ${room.title}`,
    threadId,
    excerpt,
  ]);
  printResult(listed, rows.length > 0 ? textTable(["what", "thread", "comment"], rows) : "Nothing new.");
}

function addThreadCommands(comment: Command): void {
  comment
    .command("add")
    .description("start a thread on some words of a room, or on the whole room")
    .argument("<room>", ROOM_HELP)
    .argument("<text>", TEXT_HELP)
    .option("--on <words>", "the words to comment on, as the document shows them")
    .option("--occurrence <n>", "which one, when the words stand more than once", countingNumber)
    .action((room: string, text: string, options: { on?: string; occurrence?: number }, command: Command) => {
      const { on: words, occurrence } = options;
      if (occurrence && words === undefined) command.error("--occurrence needs --on");
      const on = words === undefined ? undefined : { words, occurrence };
      return withApi(async (api) =>
        printWritten(await api.comments.add.mutate({ roomId: await roomIdOf(api, room), text, on })),
      );
    });
  comment
    .command("list")
    .description("print a room's open threads, as you may see them")
    .argument("<room>", ROOM_HELP)
    .option("--all", "resolved threads too")
    .action((room: string, { all = false }: { all?: boolean }) => withApi((api) => list(api, room, all)));
  for (const [name, isResolved] of Object.entries({ resolve: true, reopen: false })) {
    comment
      .command(name)
      .description(`${name} a thread`)
      .argument("<thread>", "its id or link")
      .action((thread: string) =>
        withApi(async (api) => {
          await api.comments.resolve.mutate({ threadId: threadIdOf(thread), isResolved });
          printResult({ ok: true }, isResolved ? "Resolved." : "Reopened.");
        }),
      );
  }
}

export function addCommentCommands(program: Command): void {
  const comment = program.command("comment").description("read and write a room's comments");
  addThreadCommands(comment);
  comment
    .command("reply")
    .description("reply in a thread")
    .argument("<thread>", "its id or link")
    .argument("<text>", TEXT_HELP)
    .action((thread: string, text: string) =>
      withApi(async (api) => printWritten(await api.comments.reply.mutate({ threadId: threadIdOf(thread), text }))),
    );
  comment
    .command("edit")
    .description("change a comment of yours")
    .argument("<comment>", "its id, from `comment list --json`")
    .argument("<text>", TEXT_HELP)
    .action((commentId: string, text: string) =>
      withApi(async (api) => printWritten(await api.comments.edit.mutate({ commentId, text }))),
    );
  comment
    .command("delete")
    .description("delete a comment of yours, or any in a room that you own")
    .argument("<comment>", "its id, from `comment list --json`")
    .action((commentId: string) =>
      withApi(async (api) => {
        await api.comments.delete.mutate({ commentId });
        printResult({ ok: true }, "Deleted.");
      }),
    );
  program
    .command("inbox")
    .description("list your unread mentions and replies")
    .option("--all", "those that you have read too")
    .option("--mark-read", "mark the listed ones as read")
    .action((options: Parameters<typeof inbox>[1]) => withApi((api) => inbox(api, options)));
}
