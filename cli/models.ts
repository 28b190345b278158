import { type Command, InvalidArgumentError, Option } from "commander";
import { DEFAULT_LIMITS, HIGHEST_LIMITS, type Limits } from "@/lib/agents";
import { named } from "@/lib/data/field-names";
import { CarrelError } from "@/lib/errors";
import { type ProviderKind, providerKindSchema } from "@/lib/providers";
import { type Api, withApi } from "./client";
import { printResult } from "./output";
import { textTable } from "./text-table";

async function addModel(
  api: Api,
  name: string,
  {
    keyEnv,
    ...settings
  }: { kind: ProviderKind; model: string; embeddingModel?: string; url?: string; keyEnv?: string },
): Promise<void> {
  const apiKey = keyEnv && process.env[keyEnv];
  if (keyEnv && !apiKey)
    throw new CarrelError("invalid_input", "The variable that --key-env names is not set. Give its name, not the key.");
  printResult(await api.models.add.mutate({ name, ...settings, apiKey }), `Added the model "${name}".`);
}

async function testModel(api: Api, name: string): Promise<void> {
  const { id: modelId, kind, model, url } = named("model", await api.models.list.query(), name);
  const answer = await api.models.test.mutate({ modelId, kind, model, url });
  printResult(
    answer,
    `It answered: ${answer.reply}${answer.embeddingModel ? `\nSo did the embedding model ${answer.embeddingModel}.` : ""}`,
  );
}

async function addAgent(
  api: Api,
  name: string,
  { model, ...settings }: { model: string; instructions?: string; tools?: string[] } & Partial<Limits>,
): Promise<void> {
  const { id: modelId } = named("model", await api.models.list.query(), model);
  printResult(await api.agents.add.mutate({ name, modelId, ...settings }), `Added @${name}.`);
}

function limitOption(flag: string, key: keyof Limits, what: string): Option {
  return new Option(`${flag} <number>`, `the most ${what} in one run`)
    .default(DEFAULT_LIMITS[key])
    .argParser((text) => {
      if (/^[1-9]\d*$/.test(text) && Number(text) <= HIGHEST_LIMITS[key]) return Number(text);
      throw new InvalidArgumentError(`Give a whole number from 1 to ${HIGHEST_LIMITS[key]}.`);
    });
}

function printProviders(items: { name: string; provider: string | null }[]): void {
  printResult(
    items,
    textTable(
      ["name", "provider"],
      items.map(({ name, provider }) => [name, provider ?? "built in"]),
    ),
  );
}

export function addModelCommands(program: Command): void {
  const model = program.command("model").description("set up language models");
  model
    .command("add")
    .description("add a model, as an admin")
    .argument("<name>")
    .addOption(new Option("--kind <kind>").choices(providerKindSchema.options).makeOptionMandatory())
    .requiredOption("--model <id>", "the provider's name for the model")
    .option("--embedding-model <id>", "the provider's name for an embedding model, to measure drift with")
    .option("--url <url>", "the server's address, such as https://openrouter.ai/api/v1")
    .option("--key-env <variable>", "the environment variable that holds the provider's key")
    .action((name: string, options: Parameters<typeof addModel>[2]) => withApi((api) => addModel(api, name, options)));
  model
    .command("test")
    .description("send a model one fixed sentence, as an admin")
    .argument("<name>")
    .action((name: string) => withApi((api) => testModel(api, name)));
  model
    .command("list")
    .description("list the models")
    .action(() => withApi(async (api) => printProviders(await api.models.list.query())));

  const agent = program.command("agent").description("set up agents");
  agent
    .command("add")
    .description("add an agent, as an admin")
    .argument("<name>")
    .requiredOption("--model <name>", "its model")
    .option("--instructions <text>", "what it is for, and how to answer")
    .option(
      "--tools <a,b>",
      'its only tools, from `tool list`, or "" for none (default: the usual ones)',
      (text: string) =>
        text
          .split(",")
          .map((name) => name.trim())
          .filter(Boolean),
    )
    .addOption(limitOption("--max-steps", "maxSteps", "model steps"))
    .addOption(limitOption("--max-tool-calls", "maxToolCalls", "tool calls"))
    .addOption(limitOption("--max-tokens", "maxTokens", "tokens read and written"))
    .addOption(limitOption("--max-seconds", "maxSeconds", "seconds of work"))
    .action((name: string, options: Parameters<typeof addAgent>[2]) => withApi((api) => addAgent(api, name, options)));
  agent
    .command("list")
    .description("list the agents")
    .action(() => withApi(async (api) => printProviders(await api.agents.list.query())));
}
