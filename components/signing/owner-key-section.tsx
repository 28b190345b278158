"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { Download, KeyRound } from "lucide-react";
import { type ReactNode, useReducer } from "react";
import { rememberedSeed } from "../accounts/remembered-seed";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { Button } from "../ui/button";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";
import { ChangePassphrase } from "./change-passphrase";
import { DiscardKey } from "./discard-key";
import { downloadRecoveryFile, dropSeed, heldSeed } from "./owner-seed";
import { useOwnerKey } from "./use-owner-key";

function KeyState({ fingerprint }: { fingerprint: string }): ReactNode {
  const { me } = useWorkspace();
  const key = useOwnerKey();
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  const unlock = useMutation({ gcTime: 0, mutationFn: async () => (await key.unlock()) !== null });
  const seed = heldSeed(me.id, fingerprint);
  const remembered = rememberedSeed(me.id) !== null;
  const forget = (): void => {
    dropSeed(me.id);
    redraw();
  };
  return (
    <div className="card flex flex-wrap items-center gap-3 px-4 py-3">
      <KeyRound className="text-muted" />
      <div className="min-w-0 grow basis-56">
        <p className="font-medium">
          {!seed ? "Needs your passphrase" : remembered ? "Remembered in this browser" : "Unlocked in this tab"}
        </p>
        <p className="text-[13px] text-muted wrap-anywhere">Fingerprint {fingerprint}</p>
      </div>
      {seed ? (
        <div className="flex w-full flex-wrap gap-2 sm:pl-7">
          <Button icon={Download} onClick={() => downloadRecoveryFile(seed, me.email)}>
            Download recovery file
          </Button>
          <ChangePassphrase seed={seed} />
          <Button onClick={forget}>Forget it here</Button>
        </div>
      ) : (
        <>
          <DiscardKey />
          <Button pending={unlock.isPending} onClick={() => unlock.mutate()}>
            Unlock
          </Button>
        </>
      )}
      {key.prompt}
    </div>
  );
}

export function OwnerKeySection(): ReactNode {
  const query = useQuery(useTRPC().ownerKey.get.queryOptions());
  return (
    <Section
      title="Your owner key"
      description="It signs the grants to every dataset that you own. Unlock it, with its passphrase or its recovery file, to change the passphrase or download that file again."
    >
      <Loaded query={query}>
        {(wrapped) =>
          wrapped ? (
            <KeyState fingerprint={wrapped.fingerprint} />
          ) : (
            <p className="card px-4 py-3 text-muted">You have none yet. Your first dataset makes one.</p>
          )
        }
      </Loaded>
    </Section>
  );
}
