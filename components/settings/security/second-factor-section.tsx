import { useMutation, useQueryClient } from "@tanstack/react-query";
import { ShieldCheck, ShieldOff } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Outputs } from "@/server/api/router";
import { CodeField } from "../../accounts/code-field";
import { showsOwnError } from "../../api/query-client";
import { useTRPC } from "../../api/trpc";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { Dialog } from "../../ui/dialog";
import { Section } from "../../ui/page";
import { RelativeTime } from "../../ui/relative-time";
import { ConfirmPassword } from "./confirm-password";
import { RecoveryCodes } from "./recovery-codes";
import { SetUpSecondFactor } from "./set-up-second-factor";

const FEW_CODES = 3;
const TITLES = {
  setUp: "Set up a second factor",
  renew: "New recovery codes",
  turnOff: "Turn off your second factor?",
};

function RenewCodes({ email }: { email: string }): ReactNode {
  const renew = useMutation(useTRPC().security.renewRecoveryCodes.mutationOptions({ gcTime: 0, ...showsOwnError }));
  if (renew.data) return <RecoveryCodes codes={renew.data.recoveryCodes} email={email} />;
  return (
    <ConfirmPassword label="Make new codes" mutation={renew} onSubmit={(password) => renew.mutate({ password })}>
      <p className="text-muted">The codes that you have now will stop working.</p>
    </ConfirmPassword>
  );
}

function TurnOff({ onDone }: { onDone: () => void }): ReactNode {
  const turnOff = useMutation(
    useTRPC().security.turnOffSecondFactor.mutationOptions({ gcTime: 0, onSuccess: onDone, ...showsOwnError }),
  );
  return (
    <ConfirmPassword
      label="Turn off"
      variant="danger"
      mutation={turnOff}
      onSubmit={(password, text) => turnOff.mutate({ password, code: text("code") })}
    >
      <CodeField orRecovery />
    </ConfirmPassword>
  );
}

export function SecondFactorSection({ email, secondFactor }: Outputs["security"]["read"]): ReactNode {
  const [trpc, queryClient] = [useTRPC(), useQueryClient()];
  // One dialog outside both states, since the recovery codes must stay in view when the factor turns on.
  const [task, setTask] = useState<keyof typeof TITLES>();
  const close = (): void => {
    setTask(undefined);
    void queryClient.invalidateQueries(trpc.security.pathFilter());
  };
  return (
    <Section
      title="Second factor"
      description="A code from an authenticator app, asked for whenever you sign in with your password."
    >
      <div className="card flex flex-wrap items-center gap-3 px-4 py-3">
        {secondFactor ? <ShieldCheck className="text-success" /> : <ShieldOff className="text-muted" />}
        <div className="min-w-0 grow basis-48">
          <p className="font-medium">{secondFactor ? "On" : "Off"}</p>
          {secondFactor && (
            <p className="text-[13px] text-muted">
              Set up <RelativeTime value={secondFactor.since} /> · {secondFactor.recoveryCodesLeft} of 10 recovery codes
              left
            </p>
          )}
        </div>
        <div className="flex gap-2">
          {secondFactor && <Button onClick={() => setTask("renew")}>New recovery codes</Button>}
          <Button
            variant={secondFactor ? undefined : "primary"}
            onClick={() => setTask(secondFactor ? "turnOff" : "setUp")}
          >
            {secondFactor ? "Turn off" : "Set up"}
          </Button>
        </div>
      </div>
      {secondFactor && secondFactor.recoveryCodesLeft <= FEW_CODES && (
        <Callout tone="warning" className="mt-3">
          Make new recovery codes soon. Without one, losing your app means asking the operator of this server.
        </Callout>
      )}
      <Dialog title={task && TITLES[task]} open={task !== undefined} onOpenChange={close}>
        {task === "setUp" && <SetUpSecondFactor email={email} />}
        {task === "renew" && <RenewCodes email={email} />}
        {task === "turnOff" && <TurnOff onDone={close} />}
      </Dialog>
    </Section>
  );
}
