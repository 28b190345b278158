import { AsyncLocalStorage } from "node:async_hooks";
import { z } from "zod";
import { CarrelError } from "@/lib/errors";

export const viaSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("sign-in"), signInId: z.string() }),
  z.object({
    kind: z.literal("api-key"),
    apiKeyId: z.string(),
    /** Left out for a key that can do all that its person can. */
    scope: z.enum(["no_admin", "read_only"]).optional(),
    expiresAt: z.iso.datetime().optional(),
  }),
  /** The sample's creator, playing one of its fictional accounts. */
  z.object({ kind: z.literal("sample"), signInId: z.string(), creatorId: z.string() }),
  /** The host itself, building the sample company. */
  z.object({ kind: z.literal("seed") }),
]);

/** Set for one who would be a member, were the workspace that they named not suspended. */
const suspended = z.literal(true).optional();

export const actorSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("anonymous"), suspended }),
  z.object({
    kind: z.literal("system"),
    workspaceId: z.string().optional(),
    /** Set when the operator asked for it. A command on the server's machine has no person. */
    operator: z.object({ personId: z.string().optional() }).optional(),
  }),
  /** Signed in, and not within a workspace. */
  z.object({ kind: z.literal("account"), personId: z.string(), signInId: z.string(), suspended }),
  z.object({
    kind: z.literal("member"),
    workspaceId: z.string(),
    personId: z.string(),
    role: z.enum(["member", "admin"]),
    via: viaSchema,
    runId: z.string().optional(),
  }),
]);
export type Actor = z.infer<typeof actorSchema>;
export type MemberActor = Extract<Actor, { kind: "member" }>;

const storage = new AsyncLocalStorage<Actor>();

/** Awaits inside the context, since a lazy Prisma promise takes the context of whoever awaits it. */
export function runAs<T>(actor: Actor, work: () => T | PromiseLike<T>): Promise<T> {
  return storage.run(actor, async () => await work());
}

/** A generator's body runs in the context of whoever pulls from it, so each pull binds the actor anew. */
export async function* iterateAs<T>(actor: Actor, source: AsyncGenerator<T, void>): AsyncGenerator<T, void> {
  try {
    for (;;) {
      const next = await runAs(actor, () => source.next());
      if (next.done) return;
      yield next.value;
    }
  } finally {
    await runAs(actor, () => source.return());
  }
}

export function currentActor(): Actor {
  const actor = storage.getStore();
  if (!actor) throw new Error("No actor is bound. Every door must call runAs.");
  return actor;
}

export function currentMember(): MemberActor {
  const actor = currentActor();
  if (actor.kind === "member") return actor;
  if (actor.kind !== "system" && actor.suspended)
    throw new CarrelError("suspended", "The operator of this server has suspended this workspace. Ask them about it.");
  if (actor.kind === "anonymous") throw new CarrelError("unauthenticated", "Sign in, or send a valid API key.");
  throw new CarrelError("not_found", "That workspace does not exist, or you are not a member of it.");
}

function keyScopeOf(via: MemberActor["via"]): "no_admin" | "read_only" | undefined {
  return via.kind === "api-key" ? via.scope : undefined;
}

/** The role that a member acts with. Through a key without admin actions, an admin is a member to every check. */
export function roleThrough(via: MemberActor["via"], role: MemberActor["role"]): MemberActor["role"] {
  return keyScopeOf(via) === "no_admin" ? "member" : role;
}

export function isReadOnly(actor: Actor): boolean {
  return actor.kind === "member" && keyScopeOf(actor.via) === "read_only";
}

export function refuseReadOnly(actor: Actor): void {
  if (isReadOnly(actor)) throw new CarrelError("forbidden", "This API key is read-only.");
}

export function currentAdmin(): MemberActor {
  const member = currentMember();
  if (keyScopeOf(member.via) === "no_admin")
    throw new CarrelError("forbidden", "This API key cannot take admin actions.");
  if (member.role !== "admin") throw new CarrelError("forbidden", "Only an admin of this workspace can do that.");
  return member;
}

export function currentWorkspaceId(): string {
  const actor = currentActor();
  return actor.kind === "system" && actor.workspaceId ? actor.workspaceId : currentMember().workspaceId;
}
