import { Argument, type Command } from "commander";
import { listNames } from "@/lib/data/field-names";
import { CarrelError } from "@/lib/errors";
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

async function listAll(api: Api): Promise<void> {
  const { members } = await api.members.roster.query();
  const rows = members.map(({ name, email, role, status, datasets }) => [
    name,
    email,
    role,
    status,
    listNames(datasets),
  ]);
  printResult(members, textTable(["name", "email", "role", "status", "owns"], rows));
}

async function invite(api: Api, email: string | undefined, options: { admin?: true; note?: string }): Promise<void> {
  const made = await api.invites.create.mutate({ email, note: options.note, role: options.admin ? "admin" : "member" });
  const sent = made.emailed ? `It is on its way to ${email}.` : "No email was sent, so pass it on yourself.";
  printResult(made, `${made.url}\nThe link works once, within seven days. ${sent}`);
}

async function setRole(api: Api, email: string, role: "member" | "admin"): Promise<void> {
  await api.members.setRole.mutate({ personId: (await memberWithEmail(api, email)).id, role });
  printResult({ role }, `${email} is ${role === "admin" ? "an admin" : "a member"}.`);
}

async function deactivate(api: Api, email: string): Promise<void> {
  const { owns } = await api.members.remove.mutate({ personId: (await memberWithEmail(api, email)).id });
  const owned = listNames(owns.map((name) => ({ name })));
  const warning = ` They still own ${owned}, which only they can hand over. An admin can only delete it.`;
  printResult({ owns }, `Deactivated.${owns.length > 0 ? warning : ""}`);
}

async function reactivate(api: Api, email: string): Promise<void> {
  const { members } = await api.members.roster.query();
  const member = members.find((each) => each.email === email.trim().toLowerCase());
  if (!member)
    throw new CarrelError("not_found", `Nobody with the address ${email} has been a member of this workspace.`);
  await api.members.reactivate.mutate({ personId: member.id });
  printResult({ role: member.role }, "Reactivated. No grant or key came back.");
}

async function leave(api: Api): Promise<void> {
  const owned = (await api.datasets.list.query()).filter(({ isMine }) => isMine);
  await api.members.leave.mutate();
  const warning = owned.length > 0 ? ` You still own ${listNames(owned)}, which an admin may delete.` : "";
  printResult({ owns: owned.map(({ name }) => name) }, `You have left, and this key has ended.${warning}`);
}

export function addMemberCommands(program: Command): void {
  const member = program.command("member").description("the people of your workspace");
  member
    .command("list")
    .description("list the members")
    .option("--all", "as an admin, with former members and the datasets that each person owns")
    .action(({ all }: { all?: true }) => withApi(all ? listAll : list));
  member
    .command("invite")
    .description("as an admin, make an invite link")
    .argument("[email]", "where to send it, if the server can send email")
    .option("--admin", "they join as an admin")
    .option("--note <text>", "a reminder that only admins see")
    .action((email: string | undefined, options: Parameters<typeof invite>[2]) =>
      withApi((api) => invite(api, email, options)),
    );
  member
    .command("role")
    .description("as an admin, change a member's role")
    .argument("<email>")
    .addArgument(new Argument("<role>").choices(["member", "admin"]))
    .action((email: string, role: "member" | "admin") => withApi((api) => setRole(api, email, role)));
  member
    .command("deactivate")
    .alias("remove")
    .description("as an admin, end a member's sign-ins, grants, keys and runs")
    .argument("<email>")
    .action((email: string) => withApi((api) => deactivate(api, email)));
  member
    .command("reactivate")
    .description("as an admin, let a deactivated member back in")
    .argument("<email>")
    .action((email: string) => withApi((api) => reactivate(api, email)));
  member
    .command("leave")
    .description("leave the workspace, which ends your grants, keys and runs in it")
    .action(() => withApi(leave));
}
