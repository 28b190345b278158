import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { withRemoved } from "@/lib/data/field-names";
import type { Field } from "@/lib/data/values";
import { DEFAULT_GRANT_SECONDS, type GrantTerms, renewedExpiry } from "@/lib/tokens/grant-terms";
import { useTRPC, useTRPCClient } from "../../api/trpc";
import { useWorkspace } from "../../workspace/workspace-context";
import { GrantFacts } from "../../signing/terms-summary";
import { useNow } from "../../signing/use-now";
import { useOwnerKey } from "../../signing/use-owner-key";
import { Button } from "../../ui/button";
import { ConfirmDialog } from "../../ui/confirm-dialog";
import { Facts } from "../../ui/facts";
import type { Dataset, Grant } from "../dataset";
import { PassDialog } from "./pass-dialog";

interface Props {
  dataset: Dataset;
  grant: Grant;
}

/** A renewal has the terms that its row shows, and the expiry that its button shows. */
function RenewButton({ dataset, grant }: Props): ReactNode {
  const { id: grantId, holder, passToIds, fieldIds, scope } = grant;
  const { workspace } = useWorkspace();
  const client = useTRPCClient();
  const key = useOwnerKey();
  const renew = useMutation({
    async mutationFn(shown: GrantTerms) {
      const signer = await key.unlockFor(dataset, [shown]);
      if (!signer) return false;
      await client.grants.renew.mutate({ grantId, grant: signer.sign(shown) });
      toast.success(`Renewed ${holder.name}’s grant`);
      return true;
    },
  });
  const expiresAt = renewedExpiry(grant.expiresAt, DEFAULT_GRANT_SECONDS, useNow());
  const terms = {
    workspaceId: workspace.id,
    datasetId: dataset.id,
    holderId: holder.id,
    passToIds,
    fieldIds,
    scope,
    expiresAt,
  };
  return (
    <>
      <Button
        size="sm"
        disabled={grant.reachesNoRow}
        pending={renew.isPending || renew.data}
        onClick={() => renew.mutate(terms)}
      >
        Renew until {new Date(expiresAt).toLocaleDateString(undefined, { dateStyle: "medium" })}
      </Button>
      {key.prompt}
    </>
  );
}

function RevokeButton({ dataset, grant }: Props): ReactNode {
  const revoke = useMutation(useTRPC().grants.revoke.mutationOptions());
  const ends =
    grant.passToIds.length > 0 ? "It ends at once, with all that was passed on from it." : "It ends at once.";
  return (
    <ConfirmDialog
      trigger={<Button size="sm">Revoke</Button>}
      title={`Revoke ${grant.holder.name}’s grant?`}
      description={`${ends} Answers that they could open only through it are sealed for them again.${grant.envelopeId ? " While its envelope stands, they can ask for it anew." : ""}`}
      confirmLabel="Revoke grant"
      onConfirm={() => revoke.mutateAsync({ grantId: grant.id })}
    >
      <Facts>
        <GrantFacts grant={grant} fields={withRemoved<Field>(dataset)} />
      </Facts>
    </ConfirmDialog>
  );
}

export function GrantActions(props: Props): ReactNode {
  const { me } = useWorkspace();
  const { dataset, grant } = props;
  return (
    <div className="flex flex-wrap gap-2">
      {grant.holder.id === me.id && <PassDialog {...props} />}
      {dataset.isMine && grant.origin !== "passed" && <RenewButton {...props} />}
      {(dataset.isMine || grant.passedBy.at(-1)?.id === me.id) && <RevokeButton {...props} />}
    </div>
  );
}
