import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { showsOwnError } from "../api/query-client";
import { Button } from "../ui/button";
import { Form, FormError } from "../ui/form";
import { LonePage } from "../ui/lone-page";
import { signIn } from "./auth-client";
import { CodeField } from "./code-field";
import { returnPath } from "./return-path";

/** The sign-in form's second step. */
export function CodeStep({
  credentials,
  onBack,
}: {
  credentials: { email: string; password: string };
  onBack: () => void;
}): ReactNode {
  const attempt = useMutation({
    mutationFn: (code: string) => signIn({ ...credentials, code }),
    onSuccess: () => location.assign(returnPath(location.search)),
    ...showsOwnError,
  });
  return (
    <LonePage title="Enter your code" description={`${credentials.email} has a second factor.`}>
      <Form onSubmit={(text) => attempt.mutate(text("code"))}>
        <CodeField orRecovery autoFocus />
        <FormError error={attempt.error} />
        <Button type="submit" variant="primary" size="lg" pending={attempt.isPending || attempt.isSuccess}>
          Sign in
        </Button>
        <Button variant="ghost" onClick={onBack}>
          Back
        </Button>
      </Form>
      <p className="text-center text-[13px] text-muted">
        Lost both the app and your recovery codes? Only the operator of this server can remove your second factor.
      </p>
    </LonePage>
  );
}
