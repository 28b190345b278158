import { scopeSchema } from "@/lib/data/scope";
import { type Slice, slicesHold } from "@/lib/labels/label";
import type { AccessRequest } from "../../platform/generated/client";

/** What approving the request in full would grant: one slice, or none when it asks only for a model. */
export function slicesAsked({ needsGrant, datasetId, fieldIds, scope }: AccessRequest): Slice[] {
  return needsGrant ? [{ datasetId, fieldIds, scope: scopeSchema.parse(scope) }] : [];
}

/** True only when the slices certainly hold every cell that the request asks for, or its rows when it names no field. */
export function holdAllAsked(slices: readonly Slice[], request: AccessRequest): boolean {
  return slicesAsked(request).every(({ datasetId, fieldIds, scope }) =>
    (fieldIds.length > 0 ? fieldIds : [null]).every((fieldId) =>
      slicesHold(slices, { kind: "data", datasetId, fieldId, scope }),
    ),
  );
}
