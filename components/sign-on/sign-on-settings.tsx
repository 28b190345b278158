"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { List, ListRow } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";
import { ProviderForm } from "./provider-form";
import { RulesForm } from "./rules-form";
import { useRefreshSignOn } from "../accounts/use-refresh-sign-on";
import { WaysIn } from "../accounts/ways-in";

function PasswordsRow({ rules, stranded }: Outputs["signOn"]["settings"]): ReactNode {
  const { signOn } = useTRPC();
  const linked = useQuery(signOn.waysIn.queryOptions()).data?.linked;
  const allow = useMutation(signOn.allowPasswords.mutationOptions(useRefreshSignOn()));
  const wayBack = (
    <>
      If the provider fails, run <code>carrel sign-on passwords-on</code> on the server’s machine.
    </>
  );
  if (!rules.passwords) {
    return (
      <ListRow title="Passwords are off" detail={wayBack}>
        <Button pending={allow.isPending} onClick={() => allow.mutate({ passwords: true })}>
          Switch on
        </Button>
      </ListRow>
    );
  }
  return (
    <ListRow
      title="Passwords are on"
      detail={!linked && "To switch them off, first link your own account to a provider."}
    >
      <ConfirmDialog
        title="Switch passwords off?"
        description={<>Single sign-on becomes the only way in. Whoever is signed in stays so. {wayBack}</>}
        confirmLabel="Switch passwords off"
        trigger={<Button disabled={!linked}>Switch off</Button>}
        onConfirm={() => allow.mutateAsync({ passwords: false })}
      >
        {stranded > 0 && (
          <Callout tone="warning">
            {stranded === 1 ? "One account is" : `${stranded} accounts are`} neither linked nor verified, and could not
            sign in again. Each can link the provider under Settings, Security.
          </Callout>
        )}
      </ConfirmDialog>
    </ListRow>
  );
}

export function SignOnSettings(): ReactNode {
  const query = useQuery(useTRPC().signOn.settings.queryOptions());
  return (
    <Loaded query={query}>
      {(settings) => (
        <>
          <Section title="Single sign-on" description="With any OpenID Connect provider.">
            <ProviderForm {...settings} />
          </Section>
          {settings.provider && <WaysIn title="Your own account" />}
          <Section title="Passwords">
            <List>
              <PasswordsRow {...settings} />
            </List>
          </Section>
          <Section title="New accounts and workspaces">
            <RulesForm {...settings} />
          </Section>
        </>
      )}
    </Loaded>
  );
}
