const HUES = 24;
/** Relative luminances that are AA under white text, and visible as a caret on both themes. */
const DEPTHS = [0.17, 0.11];
/** A little of every channel, without which a pure blue could not be light enough. */
const FLOOR = 0.11;

/** A hue's share of one channel, in linear light. `turn` is 5 for red, 3 for green and 1 for blue. */
function channel(hue: number, turn: number): number {
  const sector = (turn + (6 * hue) / HUES) % 6;
  return FLOOR + (1 - FLOOR) * (1 - Math.max(0, Math.min(sector, 4 - sector, 1))) ** 2;
}

function hex(linear: number): string {
  return Math.round(255 * (1.055 * linear ** (1 / 2.4) - 0.055))
    .toString(16)
    .padStart(2, "0");
}

/** The same `#rrggbb`, one of 48, for a person in every browser: for their avatar and their caret. */
export function personColour(personId: string): string {
  const hash = Array.from(personId).reduce((sum, character) => (sum * 31 + character.charCodeAt(0)) % 1_000_003, 0);
  const hue = hash % HUES;
  const depth = DEPTHS[Math.floor(hash / HUES) % DEPTHS.length] ?? 0;
  const [red, green, blue] = [channel(hue, 5), channel(hue, 3), channel(hue, 1)];
  const scale = depth / (0.2126 * red + 0.7152 * green + 0.0722 * blue);
  return `#${[red, green, blue].map((share) => hex(share * scale)).join("")}`;
}
