import { named } from "@/lib/data/field-names";
import { CarrelError } from "@/lib/errors";
import type { Outputs } from "@/server/api/router";
import type { Api } from "./client";

export async function datasetNamed(api: Api, name: string): Promise<Outputs["datasets"]["get"]> {
  return named("dataset", await api.datasets.list.query(), name);
}

type Member = Outputs["members"]["list"][number];

function withEmail(members: Member[], email: string): Member {
  const member = members.find((each) => each.email === email.trim().toLowerCase());
  if (!member) throw new CarrelError("not_found", `No member of this workspace has the address ${email}.`);
  return member;
}

export async function memberWithEmail(api: Api, email: string): Promise<Member> {
  return withEmail(await api.members.list.query(), email);
}

/** Addresses with commas between them, or `everyone` for every member but the caller. */
export async function membersWithEmails(api: Api, list: string): Promise<Member[]> {
  const members = await api.members.list.query();
  if (list !== "everyone") return [...new Set(list.split(",").map((email) => withEmail(members, email)))];
  const { me } = await api.workspaces.current.query();
  return members.filter(({ id }) => id !== me.id);
}

export function emailsOf(members: Member[], ids: readonly string[]): string[] {
  return ids.map((id) => members.find((member) => member.id === id)?.email ?? "a former member");
}

/** A room is given by its id, its address or its title. */
export async function roomIdOf(api: Api, room: string, among: "open" | "trash" = "open"): Promise<string> {
  const id = /(?:^|\/rooms\/)([0-9a-f]{8}-[0-9a-f-]{27})(?:[/?#].*)?$/.exec(room)?.[1];
  if (id) return id;
  const rooms: { id: string; title: string }[] =
    among === "open"
      ? await api.rooms.list.query()
      : (await api.rooms.listTrash.query()).flatMap((entry) => [entry, ...entry.inside]);
  const [first, second] = rooms.filter(({ title }) => title.toLowerCase() === room.toLowerCase());
  if (second) throw new CarrelError("invalid_input", `Several rooms have the title "${room}". Give one by its id.`);
  const where = among === "open" ? "that you can open" : "in your trash";
  if (!first) throw new CarrelError("not_found", `No room ${where} has the id or title "${room}".`);
  return first.id;
}
