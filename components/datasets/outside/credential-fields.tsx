import type { ReactNode } from "react";
import { type Credentials, type Tls, tlsSchema } from "@/lib/data/outside-connection";
import { Field } from "../../ui/field";
import { Input, Select, Textarea } from "../../ui/input";

export const tlsNames: Record<Tls, string> = {
  verify: "Encrypt, and verify the server",
  unverified: "Encrypt without verifying",
  off: "Do not encrypt",
};

const TLS_RISKS: Partial<Record<Tls, string>> = {
  unverified: "Someone on the network could pose as the server, and take the password.",
  off: "Anyone on the network between Carrel and the database can read the rows.",
};

export function CredentialFields({
  value: { password, tls, certificate = "" },
  onChange,
}: {
  value: Credentials;
  onChange: (change: Partial<Credentials>) => void;
}): ReactNode {
  const chooseTls = (chosen: Tls): void => onChange({ tls: chosen, certificate: undefined });
  return (
    <>
      <Field label="Password" hint="It is stored encrypted, and never shown again.">
        <Input
          type="password"
          autoComplete="new-password"
          value={password}
          onChange={(event) => onChange({ password: event.target.value })}
        />
      </Field>
      <Field label="TLS" hint={TLS_RISKS[tls]}>
        <Select value={tls} onChange={(event) => chooseTls(tlsSchema.parse(event.target.value))}>
          {tlsSchema.options.map((option) => (
            <option key={option} value={option}>
              {tlsNames[option]}
            </option>
          ))}
        </Select>
      </Field>
      {tls === "verify" && (
        <Field label="Certificate authority" hint="Optional. Paste its certificate if it is not a public one.">
          <Textarea
            rows={2}
            spellCheck={false}
            placeholder="-----BEGIN CERTIFICATE-----"
            value={certificate}
            onChange={(event) => onChange({ certificate: event.target.value || undefined })}
          />
        </Field>
      )}
    </>
  );
}
