import type { BlockView } from "@/lib/blocks/block-view";
import { hasEnded } from "@/lib/blocks/has-ended";
import type { Drawn } from "./use-drawn-suggestions";

/** `labelled`: accepting it inserts a sealed block. `sealed`: this reader does not cover its run. */
export type Standing = "edit" | "labelled" | "stale" | "working" | "empty" | "sealed";

export function standingOf({ view, obstacle }: Drawn, block: BlockView | undefined): Standing {
  if (view.kind === "edit") return obstacle ? "stale" : "edit";
  if (view.kind === "unchanged") return "empty";
  if (block?.state === "sealed") return "sealed";
  if (!block || !hasEnded(block.content.status)) return "working";
  if (view.kind === "sealed") return "labelled";
  if (block.content.status !== "succeeded") return "empty";
  return view.labelled ? "labelled" : "working";
}

export const canAccept = (standing: Standing): boolean => standing === "edit" || standing === "labelled";
