"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { CopyField } from "../ui/copy-field";
import { List } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";
import { RelativeTime } from "../ui/relative-time";
import { useWorkspace } from "../workspace/workspace-context";

export function SigningKeys({ title }: { title: string }): ReactNode {
  const trpc = useTRPC();
  const { workspace } = useWorkspace();
  const keys = useQuery(trpc.journal.keys.queryOptions());
  const rotate = useMutation(trpc.journal.rotateKey.mutationOptions({ onSuccess: () => keys.refetch() }));
  return (
    <Section
      title={title}
      description="Give an auditor any one of these. Each key names the next, so one is enough for the whole journal."
      actions={
        <ConfirmDialog
          trigger={<Button icon={RefreshCw}>Rotate the key</Button>}
          title={`Rotate the signing key of ${workspace.name}?`}
          description="The key in use signs one last entry, which names its successor, and is then erased. Earlier exports, heads and public keys keep working."
          confirmLabel="Rotate key"
          tone="primary"
          onConfirm={() => rotate.mutateAsync()}
        />
      }
    >
      <Loaded query={keys}>
        {(list) => (
          <List>
            {list.toReversed().map(({ publicKey, firstSeq, lastSeq, createdAt }) => (
              <li key={publicKey} className="px-4 py-3">
                <CopyField
                  label={lastSeq ? `Retired: entries ${firstSeq} to ${lastSeq}` : `In use: from entry ${firstSeq}`}
                  value={publicKey}
                  hint={
                    <>
                      Made <RelativeTime value={createdAt} />
                    </>
                  }
                />
              </li>
            ))}
          </List>
        )}
      </Loaded>
    </Section>
  );
}

export function JournalKeys(): ReactNode {
  return (
    <>
      <SigningKeys title="Public keys" />
      <Section
        title="Verifying"
        description="Save the head now and then, somewhere that this server cannot reach. It shows later whether entries were cut off or rewritten. The check needs no server:"
      >
        <code className="block rounded-lg bg-subtle px-3 py-2.5 text-[13px] wrap-anywhere">
          carrel journal verify journal.jsonl --key PUBLIC_KEY --head HEAD_FILE
        </code>
      </Section>
    </>
  );
}
