"use client";

import { useMutation } from "@tanstack/react-query";
import { useParams } from "next/navigation";
import type { ReactNode } from "react";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { Button, ButtonLink } from "../ui/button";
import { FormError } from "../ui/form";
import { LonePage } from "../ui/lone-page";
import { SignedIn } from "./signed-in";

function Confirmation({ email }: { email: string }): ReactNode {
  const { token } = useParams<{ token: string }>();
  const trpc = useTRPC();
  const confirm = useMutation(trpc.signOn.confirmEmail.mutationOptions(showsOwnError));
  return (
    <LonePage title={confirm.isSuccess ? "Your address is verified" : "Confirm your address"} description={email}>
      <FormError error={confirm.error} />
      {confirm.isSuccess ? (
        <ButtonLink href="/" variant="primary" size="lg">
          Open Carrel
        </ButtonLink>
      ) : (
        <Button variant="primary" size="lg" pending={confirm.isPending} onClick={() => confirm.mutate({ token })}>
          Confirm
        </Button>
      )}
    </LonePage>
  );
}

export function ConfirmEmail(): ReactNode {
  return <SignedIn>{({ email }) => <Confirmation email={email} />}</SignedIn>;
}
