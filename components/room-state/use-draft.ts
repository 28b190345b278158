import { useState } from "react";

/** In memory only: a draft outlasts its panel, and never reaches the browser's storage. */
const drafts = new Map<string, string>();

export function useDraft(key: string): [string, (text: string) => void] {
  const [text, setText] = useState(drafts.get(key) ?? "");
  const write = (next: string): void => {
    drafts.set(key, next);
    setText(next);
  };
  return [text, write];
}
