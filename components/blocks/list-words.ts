const list = new Intl.ListFormat("en-GB");

/** "a, b and c", each once. */
export function listWords(words: string[]): string {
  return list.format(new Set(words));
}
