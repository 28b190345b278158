"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { useParams } from "next/navigation";
import { type ReactNode, useEffect } from "react";
import { errorCode } from "../api/error-code";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { Button, ButtonLink } from "../ui/button";
import { FormError } from "../ui/form";
import { LonePage } from "../ui/lone-page";
import { ProblemPage } from "../ui/problem-page";
import { signInHref } from "./return-path";

export function ConfirmEmail(): ReactNode {
  const { token } = useParams<{ token: string }>();
  const trpc = useTRPC();
  const { data: account, error } = useQuery(trpc.account.me.queryOptions());
  const confirm = useMutation(trpc.signOn.confirmEmail.mutationOptions(showsOwnError));
  const isSignedOut = errorCode(error) === "unauthenticated";
  useEffect(() => {
    if (isSignedOut) location.replace(signInHref(location.pathname));
  }, [isSignedOut]);

  if (error && !isSignedOut) return <ProblemPage title="This page did not load" message={error.message} />;
  if (!account) return null;
  return (
    <LonePage
      title={confirm.isSuccess ? "Your address is verified" : "Confirm your address"}
      description={account.email}
    >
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
