import { useMutation } from "@tanstack/react-query";
import { type ComponentProps, type ReactNode, useState } from "react";
import { type Connection, isPostgresUrl, parsePostgresUrl, POSTGRES_PORT } from "@/lib/data/outside-connection";
import { CarrelError } from "@/lib/errors";
import type { Outputs } from "@/server/api/router";
import { showsOwnError } from "../../api/query-client";
import { useTRPC } from "../../api/trpc";
import { Button } from "../../ui/button";
import { Field } from "../../ui/field";
import { Form, FormError } from "../../ui/form";
import { Input } from "../../ui/input";
import { CredentialFields } from "./credential-fields";

export interface Reached {
  connection: Connection;
  relations: Outputs["outside"]["tables"];
}

const BLANK: Connection = { host: "", port: POSTGRES_PORT, database: "", user: "", password: "", tls: "verify" };

/** Asks where the database is, and tries it. */
export function ConnectionForm({
  initial = BLANK,
  onReached,
}: {
  initial?: Connection;
  onReached: (reached: Reached) => void;
}): ReactNode {
  const [draft, setDraft] = useState(initial);
  const [urlProblem, setUrlProblem] = useState<string>();
  const change = (some: Partial<Connection>): void => setDraft((before) => ({ ...before, ...some }));
  const reach = useMutation(useTRPC().outside.tables.mutationOptions({ ...showsOwnError, gcTime: 0 }));

  /** Gives the draft with the URL's parts, unless it cannot be read. */
  const takeUrl = (text: string): Connection | undefined => {
    try {
      const parsed = parsePostgresUrl(text);
      const filled = { ...draft, ...parsed, password: parsed.password || draft.password };
      setDraft(filled);
      setUrlProblem(undefined);
      return filled;
    } catch (error) {
      if (!(error instanceof CarrelError)) throw error;
      setUrlProblem(error.message);
      return undefined;
    }
  };
  const submit = (): void => {
    const connection = isPostgresUrl(draft.host) ? takeUrl(draft.host) : draft;
    if (connection) reach.mutate({ connection }, { onSuccess: (relations) => onReached({ connection, relations }) });
  };
  const text = (key: "host" | "database" | "user"): ComponentProps<"input"> => ({
    // A URL that is still in the host's box fills the others when the form is sent.
    required: !isPostgresUrl(draft.host),
    autoComplete: "off",
    autoCapitalize: "none",
    spellCheck: false,
    value: draft[key],
    onChange(event) {
      change({ [key]: event.target.value });
      if (key === "host") setUrlProblem(undefined);
    },
  });

  return (
    <Form className="max-w-lg" onSubmit={submit}>
      <div className="grid grid-cols-[minmax(0,1fr)_6rem] gap-4">
        <Field label="Host" hint="Or paste a postgres:// URL here." error={urlProblem}>
          <Input
            {...text("host")}
            placeholder="db.example.com"
            onBlur={() => isPostgresUrl(draft.host) && takeUrl(draft.host)}
            onPaste={(event) => {
              const pasted = event.clipboardData.getData("text");
              if (isPostgresUrl(pasted) && takeUrl(pasted)) event.preventDefault();
            }}
          />
        </Field>
        <Field label="Port">
          <Input
            required
            type="number"
            min={1}
            max={65_535}
            value={draft.port || ""}
            onChange={(event) => change({ port: Number(event.target.value) })}
          />
        </Field>
      </div>
      <Field label="Database">
        <Input {...text("database")} />
      </Field>
      <Field label="User" hint="Best one that may only read.">
        <Input {...text("user")} />
      </Field>
      <CredentialFields value={draft} onChange={change} />
      <FormError error={reach.error} />
      <div className="flex justify-end">
        <Button type="submit" variant="primary" pending={reach.isPending}>
          Connect
        </Button>
      </div>
    </Form>
  );
}
