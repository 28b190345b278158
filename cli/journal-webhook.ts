import { type Command, Option } from "commander";
import { CarrelError } from "@/lib/errors";
import type { Inputs } from "@/server/api/router";
import { type Api, withApi } from "./client";
import { printResult } from "./output";

type SetOptions = Pick<Inputs["journal"]["setWebhook"], "from"> & { secretEnv?: string };

async function set(api: Api, url: string, { from, secretEnv }: SetOptions): Promise<void> {
  const secret = secretEnv && process.env[secretEnv];
  if (secretEnv !== undefined && !secret)
    throw new CarrelError(
      "invalid_input",
      "The variable that --secret-env names is not set. Give its name, not the secret.",
    );
  const made = await api.journal.setWebhook.mutate({ url, secret, from });
  const shown = made.secret ? `\nIts secret, shown only now: ${made.secret}` : "";
  printResult(made, `The journal streams to ${made.origin}.${shown}`);
}

async function status(api: Api): Promise<void> {
  const webhook = await api.journal.webhook.query();
  if (!webhook) return printResult(null, "The journal has no webhook.");
  const { origin, deliveredSeq, behind, lastError, retryAt } = webhook;
  const trouble = lastError ? `\n${lastError} The next try is ${retryAt ? `at ${retryAt}` : "under way"}.` : "";
  printResult(webhook, `Streams to ${origin}. Delivered up to entry ${deliveredSeq}; ${behind} to go.${trouble}`);
}

async function retry(api: Api): Promise<void> {
  await api.journal.retryWebhook.mutate();
  printResult({}, "Trying again now.");
}

async function remove(api: Api): Promise<void> {
  await api.journal.removeWebhook.mutate();
  printResult({}, "Removed the webhook.");
}

export function addWebhookCommands(journal: Command): void {
  const webhook = journal.command("webhook").description("stream the journal to another system, as an admin");
  webhook
    .command("set")
    .description("set or replace the webhook")
    .argument("<url>")
    .option("--secret-env <variable>", "the environment variable that holds the secret; otherwise one is made")
    .addOption(
      new Option("--from <where>", "the first entry to send").choices(["continue", "start", "now"]).default("continue"),
    )
    .action((url: string, options: SetOptions) => withApi((api) => set(api, url, options)));
  webhook
    .command("status")
    .description("show how far delivery has come, and its last error")
    .action(() => withApi(status));
  webhook
    .command("retry")
    .description("try again without waiting")
    .action(() => withApi(retry));
  webhook
    .command("remove")
    .description("stop streaming")
    .action(() => withApi(remove));
}
