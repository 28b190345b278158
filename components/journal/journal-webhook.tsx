"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { Webhook } from "lucide-react";
import type { ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "../api/trpc";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Dialog } from "../ui/dialog";
import { EmptyState } from "../ui/empty-state";
import { Fact, Facts } from "../ui/facts";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";
import { RelativeTime } from "../ui/relative-time";
import { WebhookForm } from "./webhook-form";

const STATUS_MS = 2000;

function WebhookStatus({
  webhook: { origin, deliveredSeq, deliveredAt, behind, failures, lastError, retryAt },
  onChanged,
}: {
  webhook: NonNullable<Outputs["journal"]["webhook"]>;
  onChanged: () => unknown;
}): ReactNode {
  const trpc = useTRPC();
  const retry = useMutation(trpc.journal.retryWebhook.mutationOptions({ onSuccess: onChanged }));
  const remove = useMutation(trpc.journal.removeWebhook.mutationOptions({ onSuccess: onChanged }));
  return (
    <div className="card flex flex-col gap-4 p-4">
      <Facts>
        <Fact name="Receiver">{origin}</Fact>
        <Fact name="Status">
          <Badge tone={lastError ? "danger" : behind > 0 ? "accent" : "success"}>
            {behind > 0 ? `${lastError ? "Failing" : "Sending"}: ${behind} to go` : "Up to date"}
          </Badge>
        </Fact>
        <Fact name="Delivered">
          {deliveredAt ? (
            <>
              Up to entry {deliveredSeq}, <RelativeTime value={deliveredAt} />
            </>
          ) : (
            "Nothing yet"
          )}
        </Fact>
      </Facts>
      {lastError && (
        <Callout
          tone="warning"
          title={lastError}
          action={
            <Button size="sm" pending={retry.isPending} onClick={() => retry.mutate()}>
              Try now
            </Button>
          }
        >
          {failures === 1 ? "One try has" : `${failures} tries in a row have`} failed. No entry is skipped. The next try
          is {retryAt ? `at ${new Date(retryAt).toLocaleTimeString()}` : "under way"}.
        </Callout>
      )}
      <ConfirmDialog
        trigger={<Button className="self-start">Remove</Button>}
        title={`Stop streaming to ${origin}?`}
        description="Its address and secret are forgotten. The journal keeps every entry."
        confirmLabel="Remove webhook"
        onConfirm={() => remove.mutateAsync()}
      />
    </div>
  );
}

export function JournalWebhook(): ReactNode {
  const query = useQuery(useTRPC().journal.webhook.queryOptions(undefined, { refetchInterval: STATUS_MS }));
  const refresh = (): unknown => query.refetch();
  return (
    <Section
      title="Streaming"
      description="Carrel posts each entry to an address of yours, in order and signed, and tries again until it is accepted."
      actions={
        <Dialog title="Stream the journal" trigger={<Button>{query.data ? "Replace" : "Set a webhook"}</Button>}>
          <WebhookForm replaces={Boolean(query.data)} onSaved={refresh} />
        </Dialog>
      }
    >
      <Loaded query={query}>
        {(webhook) =>
          webhook ? (
            <WebhookStatus webhook={webhook} onChanged={refresh} />
          ) : (
            <div className="card">
              <EmptyState icon={Webhook} title="No webhook">
                Set one to keep a copy of the journal in your log system, out of this server’s reach.
              </EmptyState>
            </div>
          )
        }
      </Loaded>
    </Section>
  );
}
