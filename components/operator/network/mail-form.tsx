import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { Outputs } from "@/server/api/router";
import { showsOwnError } from "../../api/query-client";
import { useTRPC } from "../../api/trpc";
import { Button } from "../../ui/button";
import { DialogActions } from "../../ui/dialog";
import { Field } from "../../ui/field";
import { Form, FormError } from "../../ui/form";
import { Input, Select, Textarea } from "../../ui/input";

export type Mail = NonNullable<Outputs["network"]["show"]["mail"]>;

export const encryptions: Record<Mail["encryption"], string> = {
  required: "STARTTLS",
  tls: "TLS from the start",
  offered: "STARTTLS when offered",
  none: "None",
};

export function MailForm({ mail, onSaved }: { mail: Mail | null; onSaved: () => Promise<void> }): ReactNode {
  const save = useMutation(
    useTRPC().network.setMail.mutationOptions({ ...showsOwnError, gcTime: 0, onSuccess: onSaved }),
  );
  const [encryption, setEncryption] = useState(mail?.encryption ?? "required");
  const usualPort = encryption === "tls" ? "465" : "587";
  return (
    <Form
      onSubmit={(text) =>
        save.mutate({
          host: text("host"),
          port: Number(text("port") || usualPort),
          encryption,
          user: text("user"),
          password: text("password"),
          certificate: text("certificate"),
          from: text("from"),
        })
      }
    >
      <div className="grid grid-cols-[minmax(0,1fr)_6rem] gap-3">
        <Field label="SMTP server">
          <Input name="host" defaultValue={mail?.host} autoCapitalize="none" placeholder="mail.example.com" required />
        </Field>
        <Field label="Port">
          <Input name="port" defaultValue={mail?.port} inputMode="numeric" pattern="\d*" placeholder={usualPort} />
        </Field>
      </div>
      <Field label="Encryption">
        <Select value={encryption} onChange={({ target }) => setEncryption(target.value as Mail["encryption"])}>
          {Object.entries(encryptions).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </Select>
      </Field>
      <Field label="User name" hint="Leave it empty if the server needs no sign-in.">
        <Input name="user" defaultValue={mail?.user} autoComplete="off" autoCapitalize="none" />
      </Field>
      <Field
        label="Password"
        hint={mail?.user ? "Empty keeps the stored one, if only the sender changes." : "It is never shown again."}
      >
        <Input name="password" type="password" autoComplete="new-password" />
      </Field>
      <Field label="Sender">
        <Input name="from" defaultValue={mail?.from} placeholder="Carrel <carrel@example.com>" required />
      </Field>
      <Field label="Certificate to trust" hint="In PEM. Only if your own authority signed the server’s certificate.">
        <Textarea name="certificate" rows={2} defaultValue={mail?.certificate} spellCheck={false} />
      </Field>
      <FormError error={save.error} />
      <DialogActions>
        <Button type="submit" variant="primary" pending={save.isPending}>
          Save
        </Button>
      </DialogActions>
    </Form>
  );
}
