import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useEffect, useRef } from "react";
import { CarrelError } from "@/lib/errors";
import { MIN_PASSPHRASE_LENGTH, wrapSeed } from "@/lib/owner-key/wrap-seed";
import type { WrappedSeed } from "@/lib/owner-key/wrapped-seed";
import { showsOwnError } from "../api/query-client";
import { Button } from "../ui/button";
import { DialogActions } from "../ui/dialog";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input } from "../ui/input";
import { Progress } from "../ui/progress";
import { useScryptProgress } from "./key-form-parts";

/** Asks for a new passphrase twice, and wraps the seed under it. */
export function PassphraseForm({
  seed,
  submitLabel,
  onWrapped,
  children,
}: {
  seed: Uint8Array;
  submitLabel: string;
  onWrapped: (wrapped: WrappedSeed) => Promise<void>;
  children?: ReactNode;
}): ReactNode {
  const [done, setDone] = useScryptProgress();
  const wrapping = useRef<AbortController>(null);
  useEffect(() => () => wrapping.current?.abort(), []);
  const { mutate, error, isPending } = useMutation({
    ...showsOwnError,
    gcTime: 0,
    async mutationFn({ passphrase, again }: { passphrase: string; again: string }) {
      if (passphrase !== again) throw new CarrelError("invalid_input", "The two passphrases differ.");
      const { signal } = (wrapping.current = new AbortController());
      const wrapped = await wrapSeed(seed, passphrase, setDone);
      // Closing the dialog while the seed is being wrapped stores nothing.
      if (!signal.aborted) await onWrapped(wrapped);
    },
    onSettled: () => setDone(undefined),
  });
  return (
    <Form onSubmit={(text) => mutate({ passphrase: text("passphrase"), again: text("again") })}>
      <Field
        label="Passphrase"
        hint={`At least ${MIN_PASSPHRASE_LENGTH} characters, and not your password. Several random words are best.`}
      >
        <Input name="passphrase" type="password" autoComplete="off" required />
      </Field>
      <Field label="Repeat it">
        <Input name="again" type="password" autoComplete="off" required />
      </Field>
      {children}
      {done === undefined ? <FormError error={error} /> : <Progress label="Protecting your key" done={done} />}
      <DialogActions>
        <Button type="submit" variant="primary" pending={isPending}>
          {submitLabel}
        </Button>
      </DialogActions>
    </Form>
  );
}
