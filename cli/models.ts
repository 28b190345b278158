import { type Command, Option } from "commander";
import { named } from "@/lib/data/field-names";
import { CarrelError } from "@/lib/errors";
import { type ProviderKind, providerKindSchema } from "@/lib/providers";
import { type Api, withApi } from "./client";
import { printResult } from "./output";
import { textTable } from "./text-table";

async function addModel(
  api: Api,
  name: string,
  { keyEnv, ...settings }: { kind: ProviderKind; model: string; url?: string; keyEnv?: string },
): Promise<void> {
  const apiKey = keyEnv && process.env[keyEnv];
  if (keyEnv && !apiKey)
    throw new CarrelError("invalid_input", "The variable that --key-env names is not set. Give its name, not the key.");
  printResult(await api.models.add.mutate({ name, ...settings, apiKey }), `Added the model "${name}".`);
}

async function testModel(api: Api, name: string): Promise<void> {
  const { id: modelId, kind, model, url } = named("model", await api.models.list.query(), name);
  const answer = await api.models.test.mutate({ modelId, kind, model, url });
  printResult(answer, `It answered: ${answer.reply}`);
}

async function addAgent(
  api: Api,
  name: string,
  { model, ...settings }: { model: string; instructions?: string; maxSteps?: number },
): Promise<void> {
  const { id: modelId } = named("model", await api.models.list.query(), model);
  printResult(await api.agents.add.mutate({ name, modelId, ...settings }), `Added @${name}.`);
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
    .description("add an agent with the default tools, as an admin")
    .argument("<name>")
    .requiredOption("--model <name>", "its model")
    .option("--instructions <text>", "what it is for, and how to answer")
    .option("--max-steps <number>", "the most model steps in one run", Number)
    .action((name: string, options: Parameters<typeof addAgent>[2]) => withApi((api) => addAgent(api, name, options)));
  agent
    .command("list")
    .description("list the agents")
    .action(() => withApi(async (api) => printProviders(await api.agents.list.query())));
}
