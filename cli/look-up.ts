import { named } from "@/lib/data/field-names";
import { CarrelError } from "@/lib/errors";
import type { Outputs } from "@/server/api/router";
import type { Api } from "./client";

export async function datasetNamed(api: Api, name: string): Promise<Outputs["datasets"]["get"]> {
  return named("dataset", await api.datasets.list.query(), name);
}

export async function memberWithEmail(api: Api, email: string): Promise<Outputs["members"]["list"][number]> {
  const member = (await api.members.list.query()).find((each) => each.email === email.trim().toLowerCase());
  if (!member) throw new CarrelError("not_found", `No member of this workspace has the address ${email}.`);
  return member;
}

/** A room is given by its id, its address or its title. */
export async function roomIdOf(api: Api, room: string): Promise<string> {
  const id = /(?:^|\/rooms\/)([0-9a-f]{8}-[0-9a-f-]{27})(?:[/?#].*)?$/.exec(room)?.[1];
  if (id) return id;
  const [first, second] = (await api.rooms.list.query()).filter(
    ({ title }) => title.toLowerCase() === room.toLowerCase(),
  );
  if (second) throw new CarrelError("invalid_input", `Several rooms have the title "${room}". Give one by its id.`);
  if (!first) throw new CarrelError("not_found", `No room that you can open has the id or title "${room}".`);
  return first.id;
}
