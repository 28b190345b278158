import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useTRPC } from "../api/trpc";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Select } from "../ui/input";
import { useWorkspace } from "../workspace/workspace-context";
import type { RosterEntry } from "./roster-entry";

export function RoleChoice({ member: { id, name, role } }: { member: RosterEntry }): ReactNode {
  const isMe = useWorkspace().me.id === id;
  const [asking, setAsking] = useState(false);
  const setRole = useMutation(useTRPC().members.setRole.mutationOptions());
  const promotes = role === "member";
  return (
    <>
      <Select aria-label={`Role of ${name}`} className="h-7! w-28!" value={role} onChange={() => setAsking(true)}>
        <option value="member">Member</option>
        <option value="admin">Admin</option>
      </Select>
      <ConfirmDialog
        open={asking}
        onOpenChange={setAsking}
        title={`Make ${isMe ? "yourself" : name} ${promotes ? "an admin" : "a member"}?`}
        description={
          promotes
            ? "Admins manage members, keys, models, agents and policy, and read the journal. The role opens no dataset and no room."
            : `The console closes to ${isMe ? "you" : "them"} at once, and ${isMe ? "your" : "their"} unused invites stop working.`
        }
        confirmLabel="Change role"
        tone="primary"
        onConfirm={() => setRole.mutateAsync({ personId: id, role: promotes ? "admin" : "member" })}
      />
    </>
  );
}
