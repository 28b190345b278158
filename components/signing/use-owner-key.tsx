import { type ReactNode, useState } from "react";
import type { Field } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import type { KeyedDataset } from "@/lib/owner-key/dataset-key";
import type { Terms } from "@/lib/tokens/grant-terms";
import { useTRPCClient } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import type { Signer } from "./signer";
import { TermsSummary } from "./terms-summary";

interface OwnerKey {
  /** The seed, asking for it if need be. Null when the owner gives up. */
  unlock: (summary?: ReactNode) => Promise<Uint8Array | null>;
  /** As `unlock`, showing the terms that the caller goes on to sign. */
  unlockFor: (dataset: KeyedDataset & { fields: readonly Field[] }, terms: Terms[]) => Promise<Signer | null>;
  /** Render this: it is the dialog that asks. */
  prompt: ReactNode;
}

type Done = (seed: Uint8Array | null) => void;

function load<T>(code: Promise<T>): Promise<T> {
  return code.catch((cause: unknown) => {
    throw new CarrelError("unavailable", "The signing code could not be loaded. Reload the page and try again.", {
      cause,
    });
  });
}

/** The way to the owner key. Its code is fetched at first use, and a first dataset's upload creates it. */
export function useOwnerKey(): OwnerKey {
  const { me } = useWorkspace();
  const client = useTRPCClient();
  const [prompt, setPrompt] = useState<ReactNode>();
  const ask = (dialog: (done: Done) => ReactNode): Promise<Uint8Array | null> =>
    new Promise<Uint8Array | null>((done) => setPrompt(dialog(done))).finally(() => setPrompt(undefined));

  const unlock: OwnerKey["unlock"] = async (summary) => {
    const [wrapped, { heldSeed }] = await Promise.all([client.ownerKey.get.query(), load(import("./owner-seed"))]);
    if (!wrapped) {
      const { CreateKeyDialog } = await load(import("./create-key-dialog"));
      return ask((done) => <CreateKeyDialog onDone={done} />);
    }
    const seed = heldSeed(me.id, wrapped.fingerprint);
    if (seed) return seed;
    const { UnlockDialog } = await load(import("./unlock-dialog"));
    return ask((done) => <UnlockDialog wrapped={wrapped} summary={summary} onDone={done} />);
  };

  const unlockFor: OwnerKey["unlockFor"] = async (dataset, terms) => {
    const seed = await unlock(terms.length > 0 && <TermsSummary terms={terms} dataset={dataset} />);
    return seed && (await load(import("./signer"))).signerFor(seed, dataset);
  };
  return { unlock, unlockFor, prompt };
}
