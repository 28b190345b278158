"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { useParams } from "next/navigation";
import type { ReactNode } from "react";
import { showsOwnError } from "../api/query-client";
import { useTRPC, useTRPCClient } from "../api/trpc";
import { Button } from "../ui/button";
import { Form, FormError } from "../ui/form";
import { LonePage } from "../ui/lone-page";
import { ProblemPage } from "../ui/problem-page";
import { AccountFields, type NewAccount, readAccountFields } from "./account-fields";
import { signIn } from "./auth-client";

export function FinishSignUp(): ReactNode {
  const { token } = useParams<{ token: string }>();
  const client = useTRPCClient();
  const link = useQuery(useTRPC().signUp.preview.queryOptions({ token }, { staleTime: Infinity }));
  const finish = useMutation({
    async mutationFn(account: NewAccount) {
      await client.signUp.finish.mutate({ token, name: account.name, password: account.password });
      await Promise.allSettled([signIn(account)]);
      location.assign("/");
    },
    ...showsOwnError,
  });
  if (link.error) return <ProblemPage title="This link cannot be used" message={link.error.message} />;
  if (!link.data) return null;
  return (
    <LonePage title="Finish signing up">
      <Form onSubmit={(text) => finish.mutate(readAccountFields(text))}>
        <AccountFields email={link.data.email} />
        <FormError error={finish.error} />
        <Button type="submit" variant="primary" size="lg" pending={finish.isPending || finish.isSuccess}>
          Create account
        </Button>
      </Form>
    </LonePage>
  );
}
