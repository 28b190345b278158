import { useMutation } from "@tanstack/react-query";
import { Table2 } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { DeleteOwnerless } from "../datasets/owner-left";
import { Avatar } from "../ui/avatar";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { List, ListRow } from "../ui/list";
import { Section } from "../ui/page";
import { RelativeTime } from "../ui/relative-time";
import { useWorkspace } from "../workspace/workspace-context";
import type { RosterEntry } from "./roster-entry";

function FormerRow({ member }: { member: RosterEntry }): ReactNode {
  const { id, name, email, role, status, removedAt } = member;
  const reactivate = useMutation(useTRPC().members.reactivate.mutationOptions());
  const detail = (
    <>
      {email} · {status === "left" ? "Left" : "Deactivated"} {removedAt && <RelativeTime value={removedAt} />}
    </>
  );
  return (
    <ListRow leading={<Avatar person={member} size="lg" />} title={name} detail={detail}>
      {status === "deactivated" && (
        <ConfirmDialog
          trigger={
            <Button size="sm" aria-label={`Reactivate ${name}`}>
              Reactivate
            </Button>
          }
          title={`Reactivate ${name} as ${role === "admin" ? "an admin" : "a member"}?`}
          description="They can sign in here again, and have the rooms and datasets that they own. No grant, key or share comes back."
          confirmLabel="Reactivate member"
          tone="primary"
          onConfirm={() => reactivate.mutateAsync({ personId: id })}
        />
      )}
    </ListRow>
  );
}

export function FormerMembers({ members }: { members: RosterEntry[] }): ReactNode {
  const { href } = useWorkspace();
  const ownerless = members.flatMap(({ name, datasets }) => datasets.map((dataset) => ({ dataset, owner: name })));
  if (members.length === 0) return null;
  return (
    <>
      <Section title="Former members" description="Someone who left of their own accord comes back only by an invite.">
        <List>
          {members.map((member) => (
            <FormerRow key={member.id} member={member} />
          ))}
        </List>
      </Section>
      {ownerless.length > 0 && (
        <Section
          title="Datasets whose owner has left"
          description="No admin inherits one. Its grants run on until they end, and nobody can give or revoke one. Bring the owner back to hand it over, or delete it."
        >
          <List>
            {ownerless.map(({ dataset, owner }) => (
              <ListRow
                key={dataset.id}
                leading={<Table2 className="mx-2 text-muted" />}
                title={<Link href={href(`datasets/${dataset.id}`)}>{dataset.name}</Link>}
                detail={`Owned by ${owner}`}
              >
                <DeleteOwnerless dataset={dataset} />
              </ListRow>
            ))}
          </List>
        </Section>
      )}
    </>
  );
}
