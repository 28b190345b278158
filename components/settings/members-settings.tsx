"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { Link2, UserPlus } from "lucide-react";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { Avatar } from "../ui/avatar";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Dialog } from "../ui/dialog";
import { List, ListRow } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";
import { RelativeTime } from "../ui/relative-time";
import { NewInvite } from "./new-invite";
import { RemoveMember } from "./remove-member";

function OpenInvites(): ReactNode {
  const trpc = useTRPC();
  const invites = useQuery(trpc.invites.list.queryOptions());
  const revoke = useMutation(trpc.invites.revoke.mutationOptions({ onSuccess: () => invites.refetch() }));
  if (!invites.data?.length) return null;
  return (
    <Section title="Open invites" description="Each link lets one person join.">
      <List>
        {invites.data.map(({ id, note, role, expiresAt }) => (
          <ListRow
            key={id}
            leading={<Link2 className="mx-2 text-muted" />}
            title={note || "Invite link"}
            detail={
              <>
                Expires <RelativeTime value={expiresAt} />
              </>
            }
          >
            {role === "admin" && <Badge>Admin</Badge>}
            <ConfirmDialog
              trigger={<Button size="sm">Revoke</Button>}
              title={note ? `Revoke the invite for ${note}?` : "Revoke this invite?"}
              description="Its link stops working at once."
              confirmLabel="Revoke invite"
              onConfirm={() => revoke.mutateAsync({ inviteId: id })}
            />
          </ListRow>
        ))}
      </List>
    </Section>
  );
}

export function MembersSettings(): ReactNode {
  const { workspace, me } = useWorkspace();
  const members = useQuery(useTRPC().members.list.queryOptions());
  const mayInvite = me.role === "admin" && !workspace.isSample;
  const whoInvites = workspace.isSample
    ? "Nobody can be invited into the sample company."
    : "Admins invite people. Only the owner of a dataset grants access to it.";
  return (
    <>
      <Section
        title="Members"
        description={whoInvites}
        actions={
          mayInvite && (
            <Dialog
              title={`Invite someone to ${workspace.name}`}
              trigger={
                <Button variant="primary" icon={UserPlus}>
                  Invite
                </Button>
              }
            >
              <NewInvite />
            </Dialog>
          )
        }
      >
        <Loaded query={members}>
          {(list) => (
            <List>
              {list.map((member) => (
                <ListRow
                  key={member.id}
                  leading={<Avatar person={member} size="lg" />}
                  title={member.name}
                  detail={member.email}
                >
                  {member.id === me.id && <Badge tone="accent">You</Badge>}
                  {member.role === "admin" && <Badge>Admin</Badge>}
                  {mayInvite && member.id !== me.id && <RemoveMember member={member} />}
                </ListRow>
              ))}
            </List>
          )}
        </Loaded>
      </Section>
      {mayInvite && <OpenInvites />}
    </>
  );
}
