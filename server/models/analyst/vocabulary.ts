import type { Token } from "./tokens";

/** The rules register their phrases as they are built, so that these lists cannot fall behind the grammar. */
const grammarPhrases: string[][] = [];
const grammarWords = new Set<string>();
const valueLikeWords = new Set<string>();

export function standsAt(phrase: string[], tokens: Token[], at: number): boolean {
  return phrase.every((word, offset) => tokens[at + offset]?.text === word && tokens[at + offset]?.kind !== "quoted");
}

export function allGrammarWords(): string[] {
  return [...grammarWords];
}

export function isGrammarWord(token: Token): boolean {
  return token.kind !== "quoted" && grammarWords.has(token.text);
}

/** Whether a whole phrase of the grammar covers a token: "order" is grammar in "order by", and a name elsewhere. */
export function isInGrammarPhrase(tokens: Token[], at: number): boolean {
  const text = tokens[at]?.text ?? "";
  return (
    grammarWords.has(text) &&
    grammarPhrases.some((phrase) =>
      phrase.some((word, offset) => word === text && standsAt(phrase, tokens, at - offset)),
    )
  );
}

export function isValueLike(token: Token): boolean {
  return token.kind === "word" && valueLikeWords.has(token.text);
}

export function register(phrases: string[][], valueLike: boolean): void {
  grammarPhrases.push(...phrases);
  for (const word of phrases.flat()) {
    grammarWords.add(word);
    if (valueLike) valueLikeWords.add(word);
  }
}
