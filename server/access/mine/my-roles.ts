import { currentMember } from "../../platform/actor";
import { inWorkspace } from "../../platform/database";

export interface MyRole {
  role: "member" | "admin" | "operator";
  adds: string[];
  doesNotAdd: string[];
}

const ROLES: Record<MyRole["role"], Omit<MyRole, "role">> = {
  member: {
    adds: [
      "The names of the members, datasets, fields and agents",
      "Rooms that are shared with everyone",
      "Making rooms and datasets, asking agents, and requesting access",
    ],
    doesNotAdd: ["A cell of any dataset, or an answer drawn from one: only its owner's grant does"],
  },
  admin: {
    adds: [
      "Managing members, keys, models, agents, policy and budgets",
      "The journal, usage and the list of runs: who did what, without content",
    ],
    doesNotAdd: [
      "Any cell, sealed block or run's content",
      "Rooms that are not shared with you",
      "Deciding requests for other people's datasets",
      "Resetting someone's password, or signing in as them",
    ],
  },
  operator: {
    adds: ["The server's workspaces, quotas, sign-on, network settings and health"],
    doesNotAdd: [
      "Any grant or room. Carrel cannot keep data from whoever has the server's machine or database, though",
    ],
  },
};

/** Each role that the member has, the plainest first. */
export function listMyRoles(): Promise<MyRole[]> {
  return inWorkspace(async (db) => {
    const { personId, role } = currentMember();
    const { isOperator } = await db.person.findUniqueOrThrow({ where: { id: personId } });
    const held = { member: true, admin: role === "admin", operator: isOperator };
    return (["member", "admin", "operator"] as const)
      .filter((each) => held[each])
      .map((each) => ({ role: each, ...ROLES[each] }));
  });
}
