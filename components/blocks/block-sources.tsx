import { Lock } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import type { SourceView } from "@/lib/blocks/block-view";
import { useWorkspace } from "../workspace/workspace-context";
import { Badge } from "../ui/badge";

/** What a block draws on. The fields that this reader lacks stand out. */
export function BlockSources({ sources }: { sources: SourceView[] }): ReactNode {
  const { href } = useWorkspace();
  return sources.map(({ datasetId, dataset, owner, fields }) => (
    <p key={datasetId} className="text-[13px] leading-6 text-muted">
      Draws on {fields.length === 0 && "the number of rows "}
      {fields.map(({ name, locked, missing }) => (
        <Badge
          key={name}
          tone={missing ? "accent" : "neutral"}
          icon={locked ? Lock : undefined}
          className="mr-1 align-[0.5px]"
        >
          {name}
          {locked && <span className="sr-only"> (locked)</span>}
          {missing && <span className="sr-only"> (you lack it)</span>}
        </Badge>
      ))}{" "}
      in{" "}
      <Link href={href(`datasets/${datasetId}`)} className="link">
        {dataset}
      </Link>
      , owned by {owner}
    </p>
  ));
}
