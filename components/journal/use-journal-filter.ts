import { useSearchParams } from "next/navigation";
import type { JournalFilter } from "@/lib/journal/filter";

const names = ["type", "person", "run", "dataset", "tool", "since", "until"] as const;

/** The filter lives in the page's address, so that it can be shared and survives a reload. */
export function useJournalFilter(): [filter: JournalFilter, replace: (next: JournalFilter) => void] {
  const search = useSearchParams();
  const filter = Object.fromEntries(names.flatMap((name) => (search.get(name) ? [[name, search.get(name)]] : [])));
  const replace = (next: JournalFilter): void => {
    const query = new URLSearchParams(Object.entries(next).filter(([, value]) => value)).toString();
    history.replaceState(null, "", query ? `?${query}` : location.pathname);
  };
  return [filter, replace];
}
