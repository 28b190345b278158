"use client";

import { useQuery } from "@tanstack/react-query";
import { Inbox } from "lucide-react";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { useReleases } from "../api/use-releases";
import type { Approval } from "../approvals/approval";
import { ApprovalList } from "../approvals/approval-list";
import { HandoverOffers } from "../datasets/access/handover-offers";
import { NotificationList } from "../notifications/notification-list";
import type { AccessRequest } from "../requests/access-request";
import { RequestCard } from "../requests/request-card";
import { useWaitingCount } from "../workspace/use-waiting-count";
import { useWorkspace } from "../workspace/workspace-context";
import { ButtonLink } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { Loaded } from "../ui/loaded";
import { Page, PageHeader, Section } from "../ui/page";
import { ReleaseInbox } from "./release-inbox";

function Group({ title, requests }: { title: string; requests: AccessRequest[] }): ReactNode {
  if (requests.length === 0) return null;
  return (
    <Section title={title}>
      <ul className="flex flex-col gap-3">
        {requests.map((request) => (
          <RequestCard key={request.id} request={request} />
        ))}
      </ul>
    </Section>
  );
}

function Groups({ requests, approvals }: { requests: AccessRequest[]; approvals: Approval[] }): ReactNode {
  const { me, href } = useWorkspace();
  const isQuiet = useWaitingCount() === 0;
  const hasReleases = useReleases().length > 0;
  if (requests.length + approvals.length === 0 && !hasReleases && isQuiet) {
    return (
      <NotificationList>
        <EmptyState
          icon={Inbox}
          title="No requests yet"
          action={<ButtonLink href={href("datasets")}>Browse datasets</ButtonLink>}
        >
          Requests for the datasets that you own arrive here, beside those that you make. So do agents’ calls that need
          your approval, mentions and replies.
        </EmptyState>
      </NotificationList>
    );
  }
  // Oldest first, so that a new arrival never slides its Approve button under the pointer.
  const waiting = requests.filter(({ needsMe }) => needsMe).reverse();
  const rest = requests.filter(({ needsMe }) => !needsMe);
  return (
    <>
      {isQuiet && <p className="mb-8 text-muted">Nothing is waiting for you.</p>}
      <ApprovalList title="Calls to approve" approvals={approvals.filter(({ needsMe }) => needsMe)} />
      <Group title="Waiting for you" requests={waiting} />
      <ReleaseInbox />
      <NotificationList />
      <Group title="Your requests" requests={rest.filter(({ asker }) => asker.id === me.id)} />
      <Group title="Past requests" requests={rest.filter(({ asker }) => asker.id !== me.id)} />
      <ApprovalList title="Earlier calls" approvals={approvals.filter(({ needsMe }) => !needsMe)} />
    </>
  );
}

export function InboxPage(): ReactNode {
  const query = useQuery(useTRPC().requests.list.queryOptions());
  const approvalsQuery = useQuery(useTRPC().approvals.list.queryOptions());
  return (
    <Page>
      <PageHeader title="Inbox" />
      <HandoverOffers />
      <Loaded query={query}>
        {(requests) => (
          <Loaded query={approvalsQuery}>{(approvals) => <Groups requests={requests} approvals={approvals} />}</Loaded>
        )}
      </Loaded>
    </Page>
  );
}
