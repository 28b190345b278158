import { expect, test } from "vitest";
import { personColour } from "./person-colour";

test("people get 48 colours, each of them AA under white text", () => {
  const colours = new Set(Array.from({ length: 2000 }, (_, at) => personColour(`person-${at}`)));
  expect(colours.size).toBe(48);
  for (const colour of colours) {
    expect(colour).toMatch(/^#[0-9a-f]{6}$/);
    const [red, green, blue] = [1, 3, 5].map(
      (at) => ((parseInt(colour.slice(at, at + 2), 16) / 255 + 0.055) / 1.055) ** 2.4,
    );
    expect(1.05 / (0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05)).toBeGreaterThan(4.5);
  }
});
