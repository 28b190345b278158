import type { ReactNode } from "react";
import { Field } from "../ui/field";
import { Input } from "../ui/input";

/** For the second factor. Where a recovery code will do too, the keyboard must have letters. */
export function CodeField({ orRecovery, autoFocus }: { orRecovery: boolean; autoFocus?: boolean }): ReactNode {
  return (
    <Field label="Code" hint={`Six digits from your authenticator app${orRecovery ? ", or a recovery code" : ""}.`}>
      <Input
        name="code"
        className="font-mono"
        autoComplete="one-time-code"
        autoCapitalize="none"
        spellCheck={false}
        inputMode={orRecovery ? "text" : "numeric"}
        autoFocus={autoFocus}
        required
      />
    </Field>
  );
}
