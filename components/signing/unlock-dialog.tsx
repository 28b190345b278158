import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { unwrapSeed } from "@/lib/owner-key/wrap-seed";
import type { WrappedSeed } from "@/lib/owner-key/wrapped-seed";
import { samplePeople } from "@/lib/sample-people";
import { showsOwnError } from "../api/query-client";
import { useWorkspace } from "../workspace/workspace-context";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { Dialog, DialogActions } from "../ui/dialog";
import { Field } from "../ui/field";
import { FileButton } from "../ui/file-button";
import { Form, FormError } from "../ui/form";
import { Input } from "../ui/input";
import { Progress } from "../ui/progress";
import { RememberTick, useScryptProgress } from "./key-form-parts";
import { holdSeed, readRecoveryFile } from "./owner-seed";

/** `onDone` gets the seed, or null if the owner gave up. `summary` shows what is signed once it is unlocked. */
export function UnlockDialog({
  wrapped,
  summary,
  onDone,
}: {
  wrapped: WrappedSeed;
  summary: ReactNode;
  onDone: (seed: Uint8Array | null) => void;
}): ReactNode {
  const { me, sample } = useWorkspace();
  const [remember, setRemember] = useState(false);
  const [done, setDone] = useScryptProgress();
  const { mutate, error, isPending } = useMutation({
    ...showsOwnError,
    gcTime: 0,
    mutationFn: (given: string | File) =>
      given instanceof File ? readRecoveryFile(given, wrapped.fingerprint) : unwrapSeed(wrapped, given, setDone),
    onSettled: () => setDone(undefined),
  });
  // A callback given to `mutate` is dropped with the dialog, so cancelling part-way unlocks and signs nothing.
  const unlock = (given: string | File): void =>
    mutate(given, {
      onSuccess(seed) {
        holdSeed(me.id, seed, { remember });
        onDone(seed);
      },
    });
  return (
    <Dialog
      open
      onOpenChange={() => onDone(null)}
      title="Unlock your owner key"
      description="Your passphrase stays in this browser."
    >
      {summary}
      <Form onSubmit={(text) => unlock(text("passphrase"))}>
        <Field label="Passphrase">
          <Input name="passphrase" type="password" autoComplete="off" required />
        </Field>
        {sample && me.email === samplePeople.owner.email && (
          <Callout
            tone="accent"
            action={
              <Button size="sm" disabled={isPending} onClick={() => unlock(sample.passphrase)}>
                Use this passphrase
              </Button>
            }
          >
            In this sample it is <code className="text-xs select-all">{sample.passphrase}</code>
          </Callout>
        )}
        <RememberTick checked={remember} onCheckedChange={setRemember} />
        {done === undefined ? <FormError error={error} /> : <Progress label="Unlocking" done={done} />}
        <FileButton variant="ghost" size="sm" className="-ml-2.5 self-start" disabled={isPending} onFile={unlock}>
          Forgot it? Use your recovery file
        </FileButton>
        <DialogActions>
          <Button type="submit" variant="primary" pending={isPending}>
            {summary ? "Unlock and sign" : "Unlock"}
          </Button>
        </DialogActions>
      </Form>
    </Dialog>
  );
}
