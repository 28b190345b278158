import { useMutation, useQuery } from "@tanstack/react-query";
import { Link2 } from "lucide-react";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { List, ListRow } from "../ui/list";
import { Section } from "../ui/page";
import { RelativeTime } from "../ui/relative-time";

export function OpenInvites(): ReactNode {
  const trpc = useTRPC();
  const invites = useQuery(trpc.invites.list.queryOptions());
  const revoke = useMutation(trpc.invites.revoke.mutationOptions({ onSuccess: () => invites.refetch() }));
  if (!invites.data?.length) return null;
  return (
    <Section title="Open invites" description="Each link lets one person join.">
      <List>
        {invites.data.map(({ id, note, email, role, expiresAt }) => (
          <ListRow
            key={id}
            leading={<Link2 className="mx-2 text-muted" />}
            title={note || "Invite link"}
            detail={
              <>
                {email && `Emailed${email === note ? "" : ` to ${email}`} · `}Expires <RelativeTime value={expiresAt} />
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
