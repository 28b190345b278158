import { useMutation } from "@tanstack/react-query";
import { Lock, Mail as MailIcon } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useTRPC } from "../../api/trpc";
import { Badge } from "../../ui/badge";
import { Button } from "../../ui/button";
import { ConfirmDialog } from "../../ui/confirm-dialog";
import { Dialog } from "../../ui/dialog";
import { EmptyState } from "../../ui/empty-state";
import { Fact, Facts } from "../../ui/facts";
import { Section } from "../../ui/page";
import { toast } from "../../ui/toast";
import { encryptions, type Mail, MailForm } from "./mail-form";
import { TestMessage } from "./test-message";

function MailFacts({ host, port, encryption, certificate, user, from, fixed }: Mail): ReactNode {
  return (
    <div className="p-4">
      <Facts>
        <Fact name="Server">
          {host}, port {port}
        </Fact>
        <Fact name="Security">
          {encryptions[encryption]}
          {certificate && ", with your own certificate"}
        </Fact>
        <Fact name="Sign-in">{user ? `${user}, with a stored password` : "None"}</Fact>
        <Fact name="Sender">{from}</Fact>
        {fixed && <Fact name="Set by">CARREL_SMTP_URL and CARREL_MAIL_FROM. Unset them to choose a server here.</Fact>}
      </Facts>
    </div>
  );
}

export function MailServer({ mail, onChanged }: { mail: Mail | null; onChanged: () => Promise<unknown> }): ReactNode {
  const remove = useMutation(useTRPC().network.removeMail.mutationOptions({ onSettled: () => onChanged() }));
  const [editing, setEditing] = useState(false);
  const [saves, setSaves] = useState(0);
  const onSaved = async (): Promise<void> => {
    await onChanged();
    setEditing(false);
    setSaves(saves + 1);
    toast.success("The mail server is saved");
  };
  const actions = (
    <>
      {mail && (
        <ConfirmDialog
          trigger={<Button>Remove</Button>}
          title={`Stop sending email through ${mail.host}?`}
          description="Its password is forgotten, and email that has not gone yet is dropped."
          confirmLabel="Remove mail server"
          onConfirm={() => remove.mutateAsync()}
        />
      )}
      <Dialog
        title="Mail server"
        open={editing}
        onOpenChange={setEditing}
        trigger={<Button variant={mail ? "secondary" : "primary"}>{mail ? "Change" : "Set up email"}</Button>}
      >
        <MailForm mail={mail} onSaved={onSaved} />
      </Dialog>
    </>
  );
  return (
    <Section
      title="Mail server"
      description="An email holds names and a link, and never data or anything written in a room."
      actions={mail?.fixed ? <Badge icon={Lock}>Fixed</Badge> : actions}
    >
      <div className="card divide-y">
        {mail ? (
          <>
            <MailFacts {...mail} />
            {/* A test's outcome says nothing of settings saved after it. */}
            <TestMessage key={saves} />
          </>
        ) : (
          <EmptyState icon={MailIcon} title="Carrel sends no email">
            Set an SMTP server, and people hear of requests and approvals while they are away.
          </EmptyState>
        )}
      </div>
    </Section>
  );
}
