import { fieldNamed, listNames } from "@/lib/data/field-names";
import { type Condition, testedFields } from "@/lib/data/scope";
import { checkScope } from "@/lib/data/scope-text";
import {
  type AccessOutcome,
  accessOutcomeSchema,
  type RequestAccess,
  requestAccessSchema,
} from "@/lib/data/tool-schemas";
import { CarrelError } from "@/lib/errors";
import { Labelled } from "@/lib/labels/labelled";
import { reachOf } from "../access/allowances";
import { type DatasetRecord, fieldsWithIds, holdDataset, loadDatasetNamed } from "../access/dataset-record";
import { missingFields, raiseRequest } from "../access/requests/raise-request";
import { type ClosedStatus, isOpen } from "../access/requests/request-life";
import { described, optional, param } from "../gate/contract/parameters";
import { datasetResource } from "../gate/contract/resources";
import { defineTool, type Tool } from "../gate/define-tool";
import { Refusal, type ToolContext, type ToolResult } from "../gate/tool-result";
import { type Db, inWorkspace } from "../platform/database";
import { withheldNotices } from "./query/guarded-query";

type Ending = ClosedStatus | "by_envelope" | "already_held";

const OUTCOMES: Record<Ending, (owner: string) => string> = {
  approved: (owner) => `${owner} approved it`,
  denied: (owner) => `${owner} denied it`,
  withdrawn: () => "It was withdrawn",
  expired: () => "It expired before it was decided",
  fulfilled: () => "Access was given meanwhile",
  by_envelope: (owner) => `An envelope of ${owner}’s approved it`,
  already_held: () => "Nothing was missing",
};

function outcome(ending: Ending, { id, owner }: DatasetRecord): ToolResult<AccessOutcome> {
  const status = ending === "fulfilled" || ending === "by_envelope" ? "approved" : ending;
  const output: AccessOutcome = { status, owner: owner.name };
  return {
    kind: "done",
    product: new Labelled(
      { output, summary: OUTCOMES[ending](owner.name), widened: status === "approved" ? id : undefined },
      [],
    ),
  };
}

function conditionsOf(dataset: DatasetRecord, given: RequestAccess["scope"] = []): Condition[] {
  return given.flatMap(({ field: name, values, low, high }): Condition[] => {
    const { id: field } = fieldNamed(dataset, name);
    const range = { kind: "range", field, low: low?.toString(), high: high?.toString() } as const;
    if (!values) return [range];
    return [
      { kind: "in", field, values: values.map(String) },
      ...(low === undefined && high === undefined ? [] : [range]),
    ];
  });
}

async function ask(
  db: Db,
  dataset: DatasetRecord,
  args: RequestAccess,
  context: ToolContext,
): Promise<ToolResult<AccessOutcome>> {
  const scope = checkScope(conditionsOf(dataset, args.scope), dataset.fields);
  const wanted = fieldsWithIds(dataset, [
    ...args.fields.map((name) => fieldNamed(dataset, name).id),
    ...testedFields(scope),
  ]);
  const missing = await missingFields(
    db,
    dataset,
    wanted.map(({ id }) => id),
    scope,
  );
  const reach = (await reachOf(db, context.destination))(dataset.id);

  // A locked field that the person holds still needs its own tick for the model, which no request can give.
  const locked = wanted.filter((field) => field.locked && (missing.includes(field.id) || reach !== "all"));
  if (locked.length > 0) {
    const message = `${listNames(locked)} cannot be requested, since ${dataset.owner.name} has locked ${locked.length === 1 ? "it" : "them"}.`;
    throw new Refusal("field_locked", message, withheldNotices(dataset, locked));
  }
  if (missing.length === 0 && reach !== "none") return outcome("already_held", dataset);
  const requestId = await raiseRequest(db, dataset, {
    grant: missing.length > 0 ? { fieldIds: missing, scope } : null,
    modelId: reach === "none" ? (context.destination?.id ?? null) : null,
    ttlSeconds: args.days === undefined ? undefined : args.days * 86_400,
    reason: args.reason,
    scopeLabel: context.label,
    reasonLabel: context.label,
    blockId: context.blockId,
  });
  const { status } = await db.accessRequest.findUniqueOrThrow({ where: { id: requestId } });
  if (!isOpen(status)) return outcome("by_envelope", dataset);
  await context.waitFor(db, requestId);
  return { kind: "waiting" };
}

export const requestAccessTool: Tool = defineTool({
  name: "request_access",
  version: 1,
  action: "ask",
  risk: "medium",
  idempotent: true,
  description:
    "Asks a dataset's owner for fields that you may not read yet, and waits for their decision. " +
    "Ask only for what the question needs. Locked fields cannot be requested.",
  parameters: {
    dataset: param.name(),
    fields: param.structure(requestAccessSchema.shape.fields),
    scope: param.structure(requestAccessSchema.shape.scope, ["values", "low", "high"]),
    days: described(
      "How long the access is needed; 30 by default",
      optional(param.integer({ min: 1, max: 365, fallback: 30 })),
    ),
    reason: described("One sentence for the dataset's owner", param.text(1000)),
  },
  sensitive: ["scope", "reason"],
  output: accessOutcomeSchema,
  resource: {
    types: ["Dataset"],
    async locate(db, { dataset: name, fields, scope = [] }) {
      const dataset = await loadDatasetNamed(db, name);
      const named = [...fields, ...scope.map(({ field }) => field)];
      return [
        datasetResource(
          dataset,
          named.map((field) => fieldNamed(dataset, field)),
        ),
      ];
    },
    async withoutFields(db, args, _datasetId, dropped) {
      const dataset = await loadDatasetNamed(db, args.dataset);
      return { ...args, fields: args.fields.filter((field) => !dropped.includes(fieldNamed(dataset, field).name)) };
    },
  },
  describe: ({ dataset, fields }) => `Request ${fields.join(", ")} in ${dataset}`,
  run: (args, context) =>
    inWorkspace(async (db) => {
      const dataset = await holdDataset(db, (await loadDatasetNamed(db, args.dataset)).id);
      if (context.requestId === null) return ask(db, dataset, args, context);
      const request = await db.accessRequest.findUnique({ where: { id: context.requestId } });
      if (!request) throw new CarrelError("not_found", "The dataset was deleted while the request waited.");
      return isOpen(request.status) ? { kind: "waiting" } : outcome(request.status, dataset);
    }),
});
