"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { SsoFailure } from "./sso-button";
import { useTRPC } from "../api/trpc";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { List, ListRow } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";
import { toast } from "../ui/toast";
import { LinkProvider } from "./link-provider";
import { useRefreshSignOn } from "./use-refresh-sign-on";

type Ways = Outputs["signOn"]["waysIn"];

function AddressRow({ email, emailVerified, canSendMail }: Ways): ReactNode {
  const send = useMutation(
    useTRPC().signOn.requestConfirmation.mutationOptions({
      onSuccess: () => toast.success(`A link is on its way to ${email}`),
    }),
  );
  const unverified = `Not verified, and owners see that when they grant.${canSendMail ? "" : " The operator can vouch for it."}`;
  return (
    <ListRow title={email} detail={emailVerified ? "Your email address" : unverified}>
      {emailVerified && <Badge tone="success">Verified</Badge>}
      {!emailVerified && canSendMail && (
        <Button pending={send.isPending} onClick={() => send.mutate()}>
          Send a link
        </Button>
      )}
    </ListRow>
  );
}

function ProviderRow({ provider, linked, password }: Ways): ReactNode {
  const unlink = useMutation(useTRPC().signOn.unlink.mutationOptions(useRefreshSignOn()));
  if (!provider) return null;
  if (!linked) {
    return (
      <ListRow title={provider} detail="Single sign-on is not linked to your account.">
        <LinkProvider provider={provider} asksPassword={password} />
      </ListRow>
    );
  }
  const detail = `Single sign-on is linked${linked.email ? ` as ${linked.email}` : ""}.`;
  return (
    <ListRow title={provider} detail={password ? detail : `${detail} It is your only way in.`}>
      {password && (
        <ConfirmDialog
          title={`Unlink ${provider}?`}
          description="Your other sign-ins from there end. If it has verified your address, signing in there links it again."
          confirmLabel="Unlink"
          trigger={<Button>Unlink</Button>}
          onConfirm={() => unlink.mutateAsync()}
        />
      )}
    </ListRow>
  );
}

export function WaysIn({ title = "Address and single sign-on" }: { title?: string }): ReactNode {
  const query = useQuery(useTRPC().signOn.waysIn.queryOptions());
  return (
    <Section title={title}>
      <div className="flex flex-col gap-3">
        <SsoFailure />
        <Loaded query={query}>
          {(ways) => (
            <List>
              <AddressRow {...ways} />
              <ProviderRow {...ways} />
            </List>
          )}
        </Loaded>
      </div>
    </Section>
  );
}
