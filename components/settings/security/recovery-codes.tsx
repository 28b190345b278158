import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { DialogActions } from "../../ui/dialog";
import { saveFile } from "../../ui/save-file";

export function RecoveryCodes({ codes, email }: { codes: string[]; email: string }): ReactNode {
  const download = (): void => {
    const text = `Carrel recovery codes for ${email} at ${location.host}. Each works once.\n\n${codes.join("\n")}\n`;
    saveFile("carrel-recovery-codes.txt", new Blob([text], { type: "text/plain" }));
  };
  return (
    <>
      <Callout tone="warning" title="Save these recovery codes">
        They are shown only now. Each takes the place of your app’s code, once.
      </Callout>
      <ul
        aria-label="Recovery codes"
        className="grid gap-x-4 gap-y-1.5 rounded-lg bg-subtle p-4 text-center font-mono text-[13px] sm:grid-cols-2"
      >
        {codes.map((code) => (
          <li key={code}>{code}</li>
        ))}
      </ul>
      <DialogActions closeLabel="Done">
        <Button variant="primary" icon={Download} autoFocus onClick={download}>
          Download
        </Button>
      </DialogActions>
    </>
  );
}
