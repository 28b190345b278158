"use client";

import { useQuery } from "@tanstack/react-query";
import { ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { LeaveSection } from "../members/leave-section";
import { useWorkspace } from "../workspace/workspace-context";
import { Avatar } from "../ui/avatar";
import { Badge } from "../ui/badge";
import { ButtonLink } from "../ui/button";
import { List, ListRow } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";

export function MembersSettings(): ReactNode {
  const { workspace, me, href } = useWorkspace();
  const members = useQuery(useTRPC().members.list.queryOptions());
  const whoInvites = workspace.isSample
    ? "Nobody can be invited into the sample company."
    : "Admins invite people. Only the owner of a dataset grants access to it.";
  return (
    <>
      <Section
        title="Members"
        description={whoInvites}
        actions={
          me.role === "admin" &&
          !workspace.isSample && (
            <ButtonLink href={href("admin")} icon={ShieldCheck}>
              Invite and manage
            </ButtonLink>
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
                </ListRow>
              ))}
            </List>
          )}
        </Loaded>
      </Section>
      {!workspace.isSample && <LeaveSection />}
    </>
  );
}
