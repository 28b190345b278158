export const ROW_HEIGHT = 32;
/** Firefox draws no element taller than about 17.9 million pixels, and Chromium none past 33.5 million. */
const MAX_HEIGHT = 15_000_000;
const EXTRA_ROWS = 8;

/** `height` is that of the rows' viewport, without the head. */
export interface Viewport {
  total: number;
  height: number;
  scrollTop: number;
}

export function bodyHeight(total: number): number {
  return Math.min(total * ROW_HEIGHT, MAX_HEIGHT);
}

/** The pixels of rows that pass for each pixel scrolled: 1 until the rows outgrow the tallest element. */
function pace({ total, height }: Viewport): number {
  return total * ROW_HEIGHT > MAX_HEIGHT ? (total * ROW_HEIGHT - height) / (MAX_HEIGHT - height) : 1;
}

/** The rows in sight, those to draw, and where the first of those stands in the body. Ends are excluded. */
export function rowWindow(viewport: Viewport): { seen: [number, number]; drawn: [number, number]; top: number } {
  const { total, height } = viewport;
  const scrollTop = Math.max(0, Math.min(viewport.scrollTop, bodyHeight(total) - height));
  const offset = Math.round(scrollTop * pace(viewport));
  const first = Math.floor(offset / ROW_HEIGHT);
  const end = Math.min(total, Math.ceil((offset + height) / ROW_HEIGHT));
  const start = Math.max(0, first - EXTRA_ROWS);
  return {
    seen: [first, end],
    drawn: [start, Math.min(total, end + EXTRA_ROWS)],
    top: scrollTop - offset + start * ROW_HEIGHT,
  };
}

/** The nearest scroll position at which the whole row is in sight. */
export function scrollTopFor(viewport: Viewport, row: number): number {
  const highest = Math.floor((row * ROW_HEIGHT) / pace(viewport));
  const lowest = Math.ceil(((row + 1) * ROW_HEIGHT - viewport.height) / pace(viewport));
  return Math.min(highest, Math.max(lowest, viewport.scrollTop));
}
