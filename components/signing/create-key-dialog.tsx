import { useMutation } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { CarrelError } from "@/lib/errors";
import { newSeed } from "@/lib/owner-key/seed";
import { MIN_PASSPHRASE_LENGTH, wrapSeed } from "@/lib/owner-key/wrap-seed";
import { showsOwnError } from "../api/query-client";
import { useTRPCClient } from "../api/trpc";
import { useWorkspace } from "../shell/workspace-context";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { Dialog, DialogActions } from "../ui/dialog";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input } from "../ui/input";
import { Progress } from "../ui/progress";
import { RememberTick, useScryptProgress } from "./key-form-parts";
import { downloadRecoveryFile, holdSeed } from "./owner-seed";

function PassphraseForm({ onCreated }: { onCreated: (seed: Uint8Array) => void }): ReactNode {
  const { me } = useWorkspace();
  const client = useTRPCClient();
  const [remember, setRemember] = useState(false);
  const [done, setDone] = useScryptProgress();
  const creating = useRef<AbortController>(null);
  useEffect(() => () => creating.current?.abort(), []);
  const create = useMutation({
    ...showsOwnError,
    gcTime: 0,
    async mutationFn({ passphrase, again }: { passphrase: string; again: string }) {
      if (passphrase !== again) throw new CarrelError("invalid_input", "The two passphrases differ.");
      const seed = newSeed();
      const { signal } = (creating.current = new AbortController());
      const wrapped = await wrapSeed(seed, passphrase, setDone);
      // Cancelled while it was being wrapped: a key stored now would have no recovery file.
      if (signal.aborted) return;
      await client.ownerKey.create.mutate(wrapped);
      holdSeed(me.id, seed, { remember });
      onCreated(seed);
    },
    onSettled: () => setDone(undefined),
  });
  return (
    <Form onSubmit={(text) => create.mutate({ passphrase: text("passphrase"), again: text("again") })}>
      <Field
        label="Passphrase"
        hint={`At least ${MIN_PASSPHRASE_LENGTH} characters, and not your password. Several random words are best.`}
      >
        <Input name="passphrase" type="password" autoComplete="off" required />
      </Field>
      <Field label="Repeat it">
        <Input name="again" type="password" autoComplete="off" required />
      </Field>
      <RememberTick checked={remember} onCheckedChange={setRemember} />
      {done === undefined ? <FormError error={create.error} /> : <Progress label="Protecting your key" done={done} />}
      <DialogActions>
        <Button type="submit" variant="primary" pending={create.isPending}>
          Create key
        </Button>
      </DialogActions>
    </Form>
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
      {seed ? <RecoveryStep seed={seed} onContinue={() => onDone(seed)} /> : <PassphraseForm onCreated={setSeed} />}
    </Dialog>
  );
}
