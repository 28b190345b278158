import { useMutation, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { useTRPC } from "../api/trpc";
import { Checkbox } from "../ui/checkbox";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";

export function MailSettings(): ReactNode {
  const trpc = useTRPC();
  const choice = useQuery(trpc.account.mail.queryOptions());
  const choose = useMutation(
    trpc.account.chooseMail.mutationOptions({
      async onSuccess(_, { requestMail }) {
        await choice.refetch();
        toast.success(`Emails about requests are ${requestMail ? "on" : "off"}`);
      },
    }),
  );
  return (
    <Section title="Email" description="An email holds names and a link, and never data or anything written in a room.">
      <Loaded query={choice}>
        {({ available, requestMail }) => (
          <Checkbox
            className="card p-5"
            label="Email me when a request waits for me, or one of mine is decided"
            hint={
              available
                ? "An agent’s call that needs your approval counts as a request."
                : "This server sends no email until its operator sets that up."
            }
            checked={choose.isPending ? choose.variables.requestMail : requestMail}
            onCheckedChange={(checked) => choose.mutate({ requestMail: checked })}
          />
        )}
      </Loaded>
    </Section>
  );
}
