"use client";

import { useQuery } from "@tanstack/react-query";
import { UserPlus } from "lucide-react";
import type { ReactNode } from "react";
import { listNames } from "@/lib/data/field-names";
import { useTRPC } from "../api/trpc";
import { Avatar } from "../ui/avatar";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { List, ListRow } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";
import { useWorkspace } from "../workspace/workspace-context";
import { DeactivateMember } from "./deactivate-member";
import { FormerMembers } from "./former-members";
import { NewInvite } from "./new-invite";
import { OpenInvites } from "./open-invites";
import { RoleChoice } from "./role-choice";
import type { RosterEntry } from "./roster-entry";

function MemberRow({ member, isLastAdmin }: { member: RosterEntry; isLastAdmin: boolean }): ReactNode {
  const { workspace, me } = useWorkspace();
  const { id, name, email, role, datasets } = member;
  const isFixed = workspace.isSample || isLastAdmin;
  return (
    <ListRow
      leading={<Avatar person={member} size="lg" />}
      title={
        <>
          {name} {id === me.id && <Badge tone="accent">You</Badge>}
        </>
      }
      detail={datasets.length > 0 ? `${email} · Owns ${listNames(datasets)}` : email}
    >
      <div className="flex shrink-0 flex-col items-end gap-2 sm:flex-row-reverse sm:items-center">
        {!isFixed && <RoleChoice member={member} />}
        {isFixed && role === "admin" && <Badge>{isLastAdmin ? "Only admin" : "Admin"}</Badge>}
        {!isFixed && id !== me.id && <DeactivateMember member={member} />}
      </div>
    </ListRow>
  );
}

function Roster({ members, canMail }: { members: RosterEntry[]; canMail: boolean }): ReactNode {
  const { workspace } = useWorkspace();
  const active = members.filter(({ status }) => status === "active");
  const admins = active.filter(({ role }) => role === "admin");
  const invite = (
    <Button variant="primary" icon={UserPlus}>
      Invite
    </Button>
  );
  return (
    <>
      <Section
        title="Members"
        description={
          workspace.isSample
            ? "The sample company’s members cannot be changed."
            : "A role opens no dataset. Only its owner grants access to one."
        }
        actions={
          !workspace.isSample && (
            <Dialog title={`Invite someone to ${workspace.name}`} trigger={invite}>
              <NewInvite canMail={canMail} />
            </Dialog>
          )
        }
      >
        <List>
          {active.map((member) => (
            <MemberRow key={member.id} member={member} isLastAdmin={admins.length === 1 && admins[0] === member} />
          ))}
        </List>
      </Section>
      <OpenInvites />
      <FormerMembers members={members.filter(({ status }) => status !== "active")} />
    </>
  );
}

export function AdminMembers(): ReactNode {
  const query = useQuery(useTRPC().members.roster.queryOptions());
  return <Loaded query={query}>{(roster) => <Roster {...roster} />}</Loaded>;
}
