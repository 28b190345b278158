import { useMutation, type UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { KeyPlan } from "@/lib/tokens/sign-new-key";
import { showsOwnError } from "../../api/query-client";
import type { Signer } from "../../signing/signer";
import { useOwnerKey } from "../../signing/use-owner-key";
import { Button } from "../../ui/button";
import { DialogActions } from "../../ui/dialog";
import { FormError } from "../../ui/form";
import { Loaded } from "../../ui/loaded";
import type { Dataset } from "../dataset";
import { KeyPlanSummary } from "./key-plan-summary";

/** The inside of a dialog that gives a dataset its next root key: by a rotation, or for a new owner. */
export function NewKeyForm({
  dataset,
  plan,
  label,
  onSign,
}: {
  dataset: Dataset;
  plan: UseQueryResult<KeyPlan, { message: string }>;
  label: string;
  onSign: (signer: Signer, shown: KeyPlan) => Promise<void>;
}): ReactNode {
  const key = useOwnerKey();
  const sign = useMutation({
    ...showsOwnError,
    async mutationFn(shown: KeyPlan) {
      // The present key is not one that a new owner's seed gives.
      const signer = await key.unlockFor(dataset.isMine ? dataset : { ...dataset, rootPublicKey: null }, []);
      if (signer) await onSign(signer, shown);
    },
  });
  return (
    <Loaded query={plan}>
      {(shown) => (
        <>
          <KeyPlanSummary dataset={dataset} plan={shown} />
          <FormError error={sign.error} />
          <DialogActions>
            <Button variant="primary" pending={sign.isPending} onClick={() => sign.mutate(shown)}>
              {label}
            </Button>
          </DialogActions>
          {key.prompt}
        </>
      )}
    </Loaded>
  );
}
