import { type Command, InvalidArgumentError } from "commander";
import { CarrelError } from "@/lib/errors";
import { describeAmount, type QuotaName, quotaNames, quotaWords } from "@/lib/quota-words";
import type { QuotaChanges } from "@/lib/quotas";
import { describeIssue } from "@/lib/zod-issue";
import type { WorkspaceSummary } from "@/server/operator/workspaces/list-workspaces";
import { onInstallation, stopSignal } from "./operator";
import { printResult } from "./output";
import { checkOutFile, saveFile } from "./save-file";
import { textTable } from "./text-table";

async function list({ search }: { search?: string }): Promise<void> {
  const { listAllWorkspaces } = await import("@/server/operator/workspaces/list-workspaces");
  const all: WorkspaceSummary[] = [];
  await onInstallation(async () => {
    for (let after: string | null = ""; after !== null;) {
      const { workspaces, next } = await listAllWorkspaces(null, { search, after, limit: 100 });
      all.push(...workspaces);
      after = next;
    }
  });
  const rows = all.map(({ slug, name, status, use }) => [slug, name, status, use.members, use.storageMegabytes]);
  printResult(all, all.length > 0 ? textTable(["Slug", "Name", "Status", "Members", "MB"], rows) : "No workspace.");
}

async function printInvite(issue: () => Promise<{ slug: string; inviteUrl: string | null }>): Promise<void> {
  const { siteUrl } = await import("@/server/platform/listen");
  const { setSite } = await import("@/server/platform/site");
  const result = await onInstallation((config) => {
    setSite({ url: siteUrl(config, config.port), allowHosts: [] });
    return issue();
  });
  const life = "It works once, within 7 days";
  printResult(result, `Send this link to the first admin of ${result.slug}. ${life}.\n\n  ${result.inviteUrl ?? ""}`);
}

async function create(slug: string, { name = slug }: { name?: string }): Promise<void> {
  const { addWorkspace, newWorkspaceSchema } = await import("@/server/operator/workspaces/add-workspace");
  const parsed = newWorkspaceSchema.safeParse({ slug, name });
  if (!parsed.success) throw new CarrelError("invalid_input", describeIssue(parsed.error));
  await printInvite(() => addWorkspace(null, parsed.data));
}

async function invite(slug: string): Promise<void> {
  const { inviteFirstAdmin } = await import("@/server/operator/workspaces/add-workspace");
  await printInvite(() => inviteFirstAdmin(null, slug));
}

async function suspend(slug: string, suspended: boolean): Promise<void> {
  const { setSuspended } = await import("@/server/operator/workspaces/suspend-workspace");
  await onInstallation(() => setSuspended(null, slug, suspended));
  const status = suspended ? "suspended" : "active";
  printResult({ slug, status }, `${slug} is ${status}.`);
}

function parseLimit(text: string, least: number): number | null | "default" {
  if (text === "none") return null;
  if (text === "default") return text;
  if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from ${least}, "none" or "default".`);
}

/** Commander turns a parser's null into "", so each limit travels in a list. */
type QuotaOptions = { [Name in QuotaName]?: [QuotaChanges[Name]] };

async function quota(
  slug: string | undefined,
  options: QuotaOptions & { defaults?: boolean },
  command: Command,
): Promise<void> {
  if ((slug === undefined) !== (options.defaults ?? false)) command.error("Name either a workspace or --defaults");
  const changes: QuotaChanges = Object.fromEntries(quotaNames.map((name) => [name, options[name]?.[0]]));
  const { changeDefaultQuotas, changeQuotas } = await import("@/server/operator/workspaces/set-quotas");
  if (slug === undefined) {
    const quotas = await onInstallation(() => changeDefaultQuotas(null, changes));
    const rows = quotaNames.map((name) => [quotaWords[name].label, describeAmount(name, quotas[name])]);
    return printResult({ quotas }, textTable(["Quota", "Default"], rows));
  }
  const { quotas, ownQuotas, use } = await onInstallation(() => changeQuotas(null, slug, changes));
  const rows = quotaNames.map((name) => [
    quotaWords[name].label,
    describeAmount(name, use[name]),
    `${describeAmount(name, quotas[name])}${name in ownQuotas ? "" : " (default)"}`,
  ]);
  printResult({ slug, quotas, ownQuotas, use }, textTable(["Quota", "In use", "Limit"], rows));
}

async function exportTo(
  slug: string,
  { out, everything = false }: { out: string; everything?: boolean },
): Promise<void> {
  await checkOutFile(out);
  const { exportEverything, exportShared } = await import("@/server/operator/workspaces/export-workspace");
  const signal = stopSignal();
  await onInstallation(async () => {
    const chunks = await (everything ? exportEverything(slug) : exportShared(null, slug));
    async function* untilStopped(): AsyncGenerator<Buffer, void> {
      for await (const chunk of chunks) {
        signal.throwIfAborted();
        yield chunk;
      }
    }
    await saveFile(out, untilStopped());
  });
  const holds = everything ? "It holds every cell and private room: guard it." : "It holds no cell or private room.";
  printResult({ slug, file: out, everything }, `Saved ${out}. ${holds}`);
}

async function remove(slug: string, { confirm }: { confirm: string }): Promise<void> {
  const { deleteWorkspaceNow } = await import("@/server/operator/workspaces/delete-workspace");
  await onInstallation(() => deleteWorkspaceNow(slug, confirm));
  printResult({ slug, status: "deleted" }, `Deleted ${slug}.`);
}

export function addWorkspaceCommands(program: Command): void {
  const group = program.command("workspace").description("manage workspaces, on the server's machine");
  const onOne = (name: string, description: string): Command =>
    group.command(name).description(description).argument("<slug>", "the workspace's slug");
  group
    .command("list")
    .description("list the workspaces, with their status, members and storage")
    .option("--search <text>", "only those whose slug or name holds this")
    .action(list);
  onOne("create", "create a workspace, and print an invite link for its first admin")
    .option("--name <name>", "its name, if not its slug")
    .action(create);
  onOne("invite", "replace the invite link of a workspace that nobody has joined").action(invite);
  onOne("suspend", "shut everyone out of a workspace, and keep all that is in it").action((slug: string) =>
    suspend(slug, true),
  );
  onOne("resume", "open a suspended workspace again").action((slug: string) => suspend(slug, false));
  const from = (least: number) => (text: string) => [parseLimit(text, least)];
  group
    .command("quota")
    .description('show or change quotas; a limit is a number, "none" or "default"')
    .argument("[slug]", "the workspace's slug")
    .option("--defaults", "the server's defaults, in place of one workspace's own")
    .option("--members <limit>", "members", from(0))
    .option("--storage-megabytes <limit>", "datasets, uploads, files, documents and their history", from(0))
    .option("--concurrent-runs <limit>", "runs at once", from(1))
    .option("--monthly-tokens <limit>", "model tokens a month", from(0))
    .option("--monthly-cost-cents <limit>", "model spend a month", from(0))
    .action(quota);
  onOne("export", "save a workspace as a zip file")
    .requiredOption("--out <file>", "the file to write")
    .option("--everything", "also private rooms, sealed blocks and every cell; the workspace's journal records it")
    .action(exportTo);
  onOne("delete", "delete a workspace for good, with its datasets, files and journal")
    .requiredOption("--confirm <slug>", "the slug once more")
    .action(remove);
}
