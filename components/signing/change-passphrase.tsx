import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { signRewrap } from "@/lib/owner-key/rewrap";
import type { WrappedSeed } from "@/lib/owner-key/wrapped-seed";
import { useTRPCClient } from "../api/trpc";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { PassphraseForm } from "./passphrase-form";

export function ChangePassphrase({ seed }: { seed: Uint8Array }): ReactNode {
  const client = useTRPCClient();
  const [open, setOpen] = useState(false);
  const store = async (wrapped: WrappedSeed): Promise<void> => {
    const current = (await client.ownerKey.get.query()) ?? wrapped;
    await client.ownerKey.rewrap.mutate({ wrapped, signature: signRewrap(seed, current, wrapped) });
    toast.success("Changed your passphrase");
    setOpen(false);
  };
  return (
    <Dialog
      trigger={<Button>Change passphrase</Button>}
      title="Choose a new passphrase"
      description="Your grants and your recovery file stay valid."
      open={open}
      onOpenChange={setOpen}
    >
      <PassphraseForm seed={seed} submitLabel="Change it" onWrapped={store} />
    </Dialog>
  );
}
