import { Signature } from "lucide-react";
import type { ReactNode } from "react";
import { withRemoved } from "@/lib/data/field-names";
import type { Field } from "@/lib/data/values";
import type { KeyPlan } from "@/lib/tokens/sign-new-key";
import { TermsFacts } from "../../signing/terms-summary";
import type { Dataset } from "../dataset";

/** Drawn from the very plan that gets signed. */
export function KeyPlanSummary({ dataset, plan }: { dataset: Dataset; plan: KeyPlan }): ReactNode {
  return (
    <div
      role="group"
      aria-label="What you sign"
      tabIndex={0}
      className="max-h-96 divide-y overflow-y-auto rounded-lg bg-subtle px-4"
    >
      {plan.items.map(({ id, isOwn, terms }) => (
        <div key={id} className="py-4">
          <p className="mb-3 flex items-center gap-2 text-[13px] font-medium">
            <Signature className="text-accent" />
            {isOwn ? "Your own grant" : "holderIds" in terms ? "An envelope" : "A grant"}
          </p>
          <TermsFacts terms={[terms]} fields={withRemoved<Field>(dataset)} />
        </div>
      ))}
    </div>
  );
}
