/** Each is AA under white text, and visible as a caret on both themes. */
const colours = [
  "#c2410c",
  "#a16207",
  "#4d7c0f",
  "#15803d",
  "#0f766e",
  "#0e7490",
  "#2563eb",
  "#7c3aed",
  "#a626b5",
  "#c81e63",
] as const;

/** The same `#rrggbb` for a person in every browser: for their avatar and their caret. */
export function personColour(personId: string): string {
  const hash = Array.from(personId).reduce((sum, character) => (sum * 31 + character.charCodeAt(0)) >>> 0, 0);
  return colours[hash % colours.length] ?? colours[0];
}
