import { describeExposure, describeNovelty, type RequestPreview } from "@/lib/data/request-preview";
import { describeScope } from "@/lib/data/scope-text";
import type { Outputs } from "@/server/api/router";
import { describeTtl } from "./describe-terms";
import { textTable } from "./text-table";

type Card = Outputs["requests"]["get"];
type Request = Card["joined"][number];

interface Summary extends Omit<Request, "dataset" | "fields" | "asker" | "scope" | "model"> {
  dataset: string;
  fields: string[];
  asker: string;
  /** Null when this person may not see the scope. */
  rows: string | null;
  model: string | null;
}

function summarise({ dataset, fields, asker, scope, model, ...request }: Request): Summary {
  return {
    ...request,
    dataset: dataset.name,
    fields: fields.map(({ name }) => name),
    asker: asker.email,
    rows: scope && describeScope(scope, dataset.fields),
    model: model?.provider ?? null,
  };
}

/** A request as `--json` gives it, with names in place of ids. */
export function summariseCard({ joined, ...request }: Card): Summary & { joined: Summary[] } {
  return { ...summarise(request), joined: joined.map(summarise) };
}

export function describeRequest(request: Card, preview: RequestPreview | null): string {
  const { status, asker, dataset, fields, rows, model, reason, note, joined, ...rest } = summariseCard(request);
  const facts = {
    Status: rest.decidedAt ? `${status}, at ${rest.decidedAt}` : `${status}, and expires at ${rest.expiresAt}`,
    Asker: asker,
    Dataset: dataset,
    ...(rest.needsGrant && {
      Fields: fields.join(", ") || "none, only the row count",
      Rows: rows ?? "not shown to you",
      Duration: describeTtl(rest.ttlSeconds),
    }),
    Model: model,
    Reason: reason ?? "not shown to you",
    Note: note,
    Joined: joined.map(({ id }) => id).join(", "),
  };
  // A line break in a reason must not pass for another fact.
  const lines = Object.entries(facts).flatMap(([name, text]) =>
    text ? name.padEnd(10) + text.replace(/\s+/g, " ") : [],
  );
  if (!preview) return lines.join("\n");
  lines.push("", `Approving exposes ${describeExposure(preview)}.`, ...describeNovelty(preview, request.asker.name));
  const headings = preview.columns.map(({ name }) => name);
  if (preview.rows.length > 0) lines.push("", textTable(headings, preview.rows));
  return lines.join("\n");
}
