import { type Command, InvalidArgumentError, Option } from "commander";
import { DEFAULT_LIMITS, HIGHEST_LIMITS, type Limits } from "@/lib/agents";
import { named } from "@/lib/data/field-names";
import { CarrelError } from "@/lib/errors";
import { type ProviderKind, providerKindSchema } from "@/lib/providers";
import { describePrices, type Prices } from "@/lib/usage/prices";
import { parseDollars } from "./amounts";
import { type Api, withApi } from "./client";
import { printResult } from "./output";
import { textTable } from "./text-table";

async function addModel(
  api: Api,
  name: string,
  {
    keyEnv,
    ...settings
  }: { kind: ProviderKind; model: string; embeddingModel?: string; url?: string; keyEnv?: string } & Partial<Prices>,
): Promise<void> {
  const apiKey = keyEnv && process.env[keyEnv];
  if (keyEnv && !apiKey)
    throw new CarrelError("invalid_input", "The variable that --key-env names is not set. Give its name, not the key.");
  const unpriced =
    settings.inputPrice === undefined ? " It has no price, so its runs count towards no budget of cost." : "";
  printResult(await api.models.add.mutate({ name, ...settings, apiKey }), `Added the model "${name}".${unpriced}`);
}

async function priceModel(
  api: Api,
  sought: string,
  { none, ...given }: Partial<Prices> & { none?: true },
): Promise<void> {
  if (!none && Object.keys(given).length === 0)
    throw new CarrelError("invalid_input", "Give --input-price and --output-price, --embedding-price, or --none.");
  const { id: modelId, name, kind, model, url } = named("model", await api.models.list.query(), sought);
  const cleared = none && { inputPrice: null, outputPrice: null, embeddingPrice: null };
  await api.models.update.mutate({ modelId, name, kind, model, url, ...cleared, ...given });
  printResult({ ok: true }, `Changed the prices of "${name}". Past costs stay as they were.`);
}

function withPrices(command: Command): Command {
  return command
    .option("--input-price <dollars>", "for a million tokens that it reads", parseDollars)
    .option("--output-price <dollars>", "for a million tokens that it writes", parseDollars)
    .option("--embedding-price <dollars>", "for a million tokens that its embedding model reads", parseDollars);
}

async function listModels(api: Api): Promise<void> {
  const models = await api.models.list.query();
  const rows = models.map((model) => [model.name, model.provider, describePrices(model)]);
  printResult(models, textTable(["name", "provider", "price"], rows));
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
  withPrices(model.command("add"))
    .description("add a model, as an admin")
    .argument("<name>")
    .addOption(new Option("--kind <kind>").choices(providerKindSchema.options).makeOptionMandatory())
    .requiredOption("--model <id>", "the provider's name for the model")
    .option("--embedding-model <id>", "the provider's name for an embedding model, to measure drift with")
    .option("--url <url>", "the server's address, such as https://openrouter.ai/api/v1")
    .option("--key-env <variable>", "the environment variable that holds the provider's key")
    .action((name: string, options: Parameters<typeof addModel>[2]) => withApi((api) => addModel(api, name, options)));
  withPrices(model.command("price"))
    .description("change a model's prices, as an admin")
    .argument("<name>")
    .option("--none", "remove its prices")
    .action((name: string, options: Parameters<typeof priceModel>[2]) =>
      withApi((api) => priceModel(api, name, options)),
    );
  model
    .command("test")
    .description("send a model one fixed sentence, as an admin")
    .argument("<name>")
    .action((name: string) => withApi((api) => testModel(api, name)));
  model
    .command("list")
    .description("list the models")
    .action(() => withApi(listModels));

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
