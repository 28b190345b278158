import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { hasEnded } from "@/lib/blocks/has-ended";
import type { OpenBlock } from "@/lib/blocks/block-view";
import { useTRPC } from "../api/trpc";
import { listWords } from "./list-words";

const MOST_NAMED = 4;

/** Asked only once the run has ended, since until then its label can grow. */
export function BlockReaders({ block }: { block: OpenBlock }): ReactNode {
  const enabled = hasEnded(block.content.status);
  const { data } = useQuery(useTRPC().blocks.readers.queryOptions({ blockId: block.id }, { enabled }));
  if (!data) return null;
  const names = data.readers.map(({ name }) => name);
  if (names.length === 0) return <span>Only you can see this.</span>;
  const shown =
    names.length > MOST_NAMED ? [...names.slice(0, MOST_NAMED - 1), `${names.length - MOST_NAMED + 1} others`] : names;
  return <span title={listWords(names)}>{listWords(shown)} can also see this.</span>;
}
