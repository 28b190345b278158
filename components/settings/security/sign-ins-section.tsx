import { useMutation, type UseMutationResult, useQuery, useQueryClient } from "@tanstack/react-query";
import { MonitorSmartphone } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Outputs } from "@/server/api/router";
import { signOut } from "../../accounts/auth-client";
import { useTRPC, useTRPCClient } from "../../api/trpc";
import { Badge } from "../../ui/badge";
import { Button } from "../../ui/button";
import { Checkbox } from "../../ui/checkbox";
import { ConfirmDialog } from "../../ui/confirm-dialog";
import { List, ListRow } from "../../ui/list";
import { Loaded } from "../../ui/loaded";
import { Section } from "../../ui/page";
import { RelativeTime } from "../../ui/relative-time";

function useSignOut(mutationFn: () => Promise<void>): UseMutationResult<void, Error, void> {
  const [trpc, queryClient] = [useTRPC(), useQueryClient()];
  return useMutation({ mutationFn, onSettled: () => void queryClient.invalidateQueries(trpc.security.pathFilter()) });
}

function SignInRow(signIn: Outputs["security"]["signIns"]["signIns"][number]): ReactNode {
  const { id: signInId, browser, address, method, createdAt, lastSeenAt, isThisOne } = signIn;
  const client = useTRPCClient();
  const leave = useSignOut(() => (isThisOne ? signOut() : client.security.endSignIn.mutate({ signInId })));
  const title = (
    <span className="flex flex-wrap items-center gap-x-2">
      {browser} {isThisOne && <Badge tone="accent">This browser</Badge>}
    </span>
  );
  const detail = (
    <>
      Signed in <RelativeTime value={createdAt} /> with {method === "sso" ? "single sign-on" : "a password"}
      {address && `, from ${address}`} · Last seen <RelativeTime value={lastSeenAt} />
    </>
  );
  return (
    <ListRow leading={<MonitorSmartphone className="text-muted" />} title={title} detail={detail}>
      <Button
        size="sm"
        aria-label={`Sign out ${isThisOne ? "this browser" : browser}`}
        pending={leave.isPending}
        onClick={() => leave.mutate()}
      >
        Sign out
      </Button>
    </ListRow>
  );
}

function SignOutEverywhere(): ReactNode {
  const client = useTRPCClient();
  const [keepThisOne, setKeepThisOne] = useState(false);
  const endAll = (): Promise<void> => client.security.signOutEverywhere.mutate({ keepThisOne });
  const leave = useSignOut(() => (keepThisOne ? endAll() : signOut("/sign-in", endAll)));
  return (
    <ConfirmDialog
      trigger={<Button>Sign out everywhere</Button>}
      title="Sign out everywhere?"
      description="Every browser has to sign in again. Your API keys keep working. If someone else knows your password, change it too."
      confirmLabel="Sign out everywhere"
      onConfirm={() => leave.mutateAsync()}
    >
      <Checkbox
        label="Stay signed in here"
        checked={keepThisOne}
        onChange={(event) => setKeepThisOne(event.target.checked)}
      />
    </ConfirmDialog>
  );
}

export function SignInsSection(): ReactNode {
  const query = useQuery(useTRPC().security.signIns.queryOptions());
  return (
    <Section title="Sign-ins" description="The browsers that are signed in as you." actions={<SignOutEverywhere />}>
      <Loaded query={query}>
        {({ signIns, more }) => (
          <>
            <List>
              {signIns.map((signIn) => (
                <SignInRow key={signIn.id} {...signIn} />
              ))}
            </List>
            {more > 0 && <p className="mt-2 text-muted">And {more} more, seen longer ago.</p>}
          </>
        )}
      </Loaded>
    </Section>
  );
}
