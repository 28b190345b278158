import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { newSeed } from "@/lib/owner-key/seed";
import type { WrappedSeed } from "@/lib/owner-key/wrapped-seed";
import { useTRPCClient } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { Dialog } from "../ui/dialog";
import { RememberTick } from "./key-form-parts";
import { downloadRecoveryFile, holdSeed } from "./owner-seed";
import { PassphraseForm } from "./passphrase-form";

function CreateStep({ onCreated }: { onCreated: (seed: Uint8Array) => void }): ReactNode {
  const { me } = useWorkspace();
  const client = useTRPCClient();
  const [seed] = useState(newSeed);
  const [remember, setRemember] = useState(false);
  const store = async (wrapped: WrappedSeed): Promise<void> => {
    await client.ownerKey.create.mutate(wrapped);
    holdSeed(me.id, seed, { remember });
    onCreated(seed);
  };
  return (
    <PassphraseForm seed={seed} submitLabel="Create key" onWrapped={store}>
      <RememberTick checked={remember} onCheckedChange={setRemember} />
    </PassphraseForm>
  );
}

function RecoveryStep({ seed, onContinue }: { seed: Uint8Array; onContinue: () => void }): ReactNode {
  const { me } = useWorkspace();
  const [saved, setSaved] = useState(false);
  const download = (): void => {
    downloadRecoveryFile(seed, me.email);
    setSaved(true);
  };
  return (
    <>
      <Callout tone="warning">
        The file is your key without its passphrase. Keep it somewhere private, such as a password manager. You can
        download it again from any of your datasets, under Settings.
      </Callout>
      <div className="flex flex-wrap justify-end gap-2">
        <Button autoFocus variant={saved ? "secondary" : "primary"} icon={Download} onClick={download}>
          Download recovery file
        </Button>
        <Button variant={saved ? "primary" : "ghost"} onClick={onContinue}>
          {saved ? "Continue" : "Later"}
        </Button>
      </div>
    </>
  );
}

/** `onDone` gets the new seed, or null if the owner gave up. */
export function CreateKeyDialog({ onDone }: { onDone: (seed: Uint8Array | null) => void }): ReactNode {
  const [seed, setSeed] = useState<Uint8Array>();
  return (
    <Dialog
      open
      onOpenChange={() => onDone(null)}
      title={seed ? "Save your recovery file" : "Create your owner key"}
      description={
        seed
          ? "If you forget your passphrase, only this file unlocks your key. No admin can reset it."
          : "This key signs every grant to your datasets. It is made in this browser, and the server keeps it only under a passphrase that it never sees."
      }
    >
      {seed ? <RecoveryStep seed={seed} onContinue={() => onDone(seed)} /> : <CreateStep onCreated={setSeed} />}
    </Dialog>
  );
}
