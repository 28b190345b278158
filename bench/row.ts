import type { Server } from "./server";

/** One round of each side, which gives its figure. */
export interface Sides {
  ours: () => Promise<number>;
  peer: () => Promise<number>;
}

export interface Row {
  name: string;
  unit: string;
  /** `scale` multiplies the size of the work. */
  prepare: (server: Server, scale: number) => Promise<Sides>;
}

export interface Measured {
  name: string;
  ours: number;
  peer: number;
  ratio: number;
  unit: string;
}

export async function timeMs(work: () => Promise<void>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

function median(figures: number[]): number {
  const sorted = figures.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

function rounded(figure: number): number {
  return Number(figure.toFixed(2));
}

/** The sides take turns, so that a change in the machine's load falls on both. */
export async function measure(
  { name, unit, prepare }: Row,
  server: Server,
  scale: number,
  rounds: number,
): Promise<Measured> {
  const sides = await prepare(server, scale);
  const figures = { ours: [] as number[], peer: [] as number[] };
  for (let round = 1; round <= rounds; round++) {
    for (const side of ["peer", "ours"] as const) {
      const figure = await sides[side]();
      figures[side].push(figure);
      console.error(`${name}, round ${round}, ${side}: ${rounded(figure)} ${unit}`);
    }
  }
  const [ours, peer] = [median(figures.ours), median(figures.peer)];
  return { name, ours: rounded(ours), peer: rounded(peer), ratio: rounded(ours / peer), unit };
}
