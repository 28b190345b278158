import type { Command } from "commander";
import { listNames } from "@/lib/data/field-names";
import { type Api, withApi } from "./client";
import { memberWithEmail } from "./look-up";
import { printResult } from "./output";
import { textTable } from "./text-table";

async function list(api: Api): Promise<void> {
  const members = await api.members.list.query();
  printResult(
    members,
    textTable(
      ["name", "email", "role"],
      members.map(({ name, email, role }) => [name, email, role]),
    ),
  );
}

async function remove(api: Api, email: string): Promise<void> {
  const { id: personId } = await memberWithEmail(api, email);
  await api.members.remove.mutate({ personId });
  const owned = (await api.datasets.list.query()).filter(({ owner }) => owner.id === personId);
  const warning = owned.length > 0 ? ` They still own ${listNames(owned)}, which only they can hand over.` : "";
  printResult({ owns: owned.map(({ name }) => name) }, `Removed.${warning}`);
}

export function addMemberCommands(program: Command): void {
  const member = program.command("member").description("the people of your workspace");
  member
    .command("list")
    .description("list the members")
    .action(() => withApi(list));
  member
    .command("remove")
    .description("as an admin, remove a member, which ends their grants, keys and runs")
    .argument("<email>")
    .action((email: string) => withApi((api) => remove(api, email)));
}
