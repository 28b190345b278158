import { useMutation, useQuery } from "@tanstack/react-query";
import { Send } from "lucide-react";
import type { ReactNode } from "react";
import { showsOwnError } from "../../api/query-client";
import { useTRPC } from "../../api/trpc";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { Field } from "../../ui/field";
import { Form, FormError } from "../../ui/form";
import { Input } from "../../ui/input";

export function TestMessage(): ReactNode {
  const trpc = useTRPC();
  const { data: account } = useQuery(trpc.account.me.queryOptions());
  const send = useMutation(trpc.network.testMail.mutationOptions(showsOwnError));
  return (
    <Form className="p-4" onSubmit={(text) => send.mutate({ to: text("to") })}>
      <div className="flex flex-wrap items-end gap-2">
        <Field label="Recipient of a test" className="grow basis-56">
          <Input name="to" type="email" defaultValue={account?.email} required />
        </Field>
        <Button type="submit" className="mb-0.5" icon={Send} pending={send.isPending}>
          Send a test message
        </Button>
      </div>
      <FormError error={send.error} />
      <div role="status" className="empty:hidden">
        {send.isSuccess && <Callout tone="success">The mail server took a message for {send.variables.to}.</Callout>}
      </div>
    </Form>
  );
}
