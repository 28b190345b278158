import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { CodeField } from "../../accounts/code-field";
import { showsOwnError } from "../../api/query-client";
import { useTRPC } from "../../api/trpc";
import { Button } from "../../ui/button";
import { CopyField } from "../../ui/copy-field";
import { DialogActions } from "../../ui/dialog";
import { Form, FormError } from "../../ui/form";
import { ConfirmPassword } from "./confirm-password";
import { QrCode } from "./qr-code";
import { RecoveryCodes } from "./recovery-codes";

/** A dialog's three steps: the password, the app's first code, and the recovery codes. */
export function SetUpSecondFactor({ email }: { email: string }): ReactNode {
  const { security } = useTRPC();
  const begin = useMutation(security.beginSecondFactor.mutationOptions({ gcTime: 0, ...showsOwnError }));
  const confirm = useMutation(security.confirmSecondFactor.mutationOptions({ gcTime: 0, ...showsOwnError }));
  if (confirm.data) return <RecoveryCodes codes={confirm.data.recoveryCodes} email={email} />;
  if (!begin.data)
    return <ConfirmPassword label="Continue" mutation={begin} onSubmit={(password) => begin.mutate({ password })} />;
  return (
    <Form onSubmit={(text) => confirm.mutate({ code: text("code") })}>
      <p>Scan this with an authenticator app, and enter the code that it shows. That signs your other browsers out.</p>
      <QrCode text={begin.data.address} label="QR code for your authenticator app" />
      <CopyField label="Or give the app this secret" value={begin.data.secret} />
      <CodeField orRecovery={false} autoFocus />
      <FormError error={confirm.error} />
      <DialogActions>
        <Button type="submit" variant="primary" pending={confirm.isPending}>
          Turn on
        </Button>
      </DialogActions>
    </Form>
  );
}
