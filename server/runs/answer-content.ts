import type { BlockContent, BlockStep, Notice } from "@/lib/blocks/block-content";
import { cleanProse } from "@/lib/clean-text";
import { dataSources, type Label } from "@/lib/labels/label";
import type { Message } from "@/lib/runner/messages";
import type { Product } from "../gate/tool-result";

/** All that the agent has said, with what it is saying now. */
export function answerText(steps: Message[], streaming = ""): string {
  const said = steps.flatMap((step) => (step.role === "assistant" ? step.text : []));
  return [...said, cleanProse(streaming)].filter((text) => text.trim() !== "").join("\n\n");
}

/** A call that waited is shown already, as the last step. */
export function withStep(content: BlockContent, step: BlockStep): BlockContent {
  return { ...content, steps: [...content.steps.filter(({ state }) => state !== "running"), step] };
}

export function withRemarks(content: BlockContent, added: string[]): BlockContent {
  return added.length > 0 ? { ...content, remarks: [...new Set([...(content.remarks ?? []), ...added])] } : content;
}

export function withNotices(content: BlockContent, added: Notice[]): BlockContent {
  const notices = [...content.notices];
  for (const notice of added) {
    const at = notices.findIndex(({ kind, datasetId }) => kind === notice.kind && datasetId === notice.datasetId);
    const earlier = notices[at]?.fields.filter(({ id }) => !notice.fields.some((field) => field.id === id)) ?? [];
    notices[at < 0 ? notices.length : at] = { ...notice, fields: [...earlier, ...notice.fields] };
  }
  return { ...content, notices };
}

/** What was withheld and has been read since, after an approval, is no longer announced. */
export function withProduct(
  content: BlockContent,
  { table, notices = [], widened }: Product,
  label: Label,
): BlockContent {
  const standing = content.notices.flatMap((notice) => {
    if (notice.kind === "rows_limited") {
      const isQueriedAgain = table && dataSources(label).some(({ datasetId }) => datasetId === notice.datasetId);
      if (notice.outdated && isQueriedAgain) return [];
      return notice.datasetId === widened ? { ...notice, outdated: true } : notice;
    }
    const fields = notice.fields.filter(
      ({ id }) => !dataSources(label).some((source) => source.datasetId === notice.datasetId && source.fieldId === id),
    );
    return fields.length > 0 ? { ...notice, fields } : [];
  });
  return withNotices({ ...content, table: table ?? content.table, notices: standing }, notices);
}
