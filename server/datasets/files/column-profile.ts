import { Shape, shapeOf, typedNumberShape } from "./cell-shape";
import { isCertainNull } from "./cell-words";

/** The cells of one shape in a column, and the first of them. */
export interface Tally {
  shape: number;
  count: number;
  example: string;
  line: number;
}

/** Past this many cells of plain text, no count could make a column anything else, or a near miss. */
const CERTAINLY_TEXT = 200;
const MAX_SPELLINGS = 20;

/** What a whole column holds, in memory that does not grow with its rows. */
export class ColumnProfile {
  /** In the order of their first cells. Null markers are not among them. */
  readonly tallies: Tally[] = [];
  readonly markers = new Set<string>();
  readonly currencies = new Set<string>();
  filled = 0;
  private last: Tally | undefined;
  private isText = false;

  add(cell: string, line: number, isNumber = false): void {
    if (cell === "") return;
    if (this.isText) {
      this.filled++;
      if (isCertainNull(cell)) this.markers.add(cell);
      return;
    }
    const text = cell.trim();
    if (text === "") return;
    this.filled++;
    const shape = isNumber ? typedNumberShape(text) : shapeOf(text, this.currencies);
    if (shape === Shape.marker) {
      if (this.markers.size < MAX_SPELLINGS || isCertainNull(text)) this.markers.add(text);
      return;
    }
    const tally = this.last?.shape === shape ? this.last : (this.last = this.tallyFor(shape, text, line));
    if (++tally.count > CERTAINLY_TEXT && shape === Shape.text) this.isText = tally.count > this.filled / 2;
  }

  /** The first cell with any of these bits. */
  first(bits: number): Tally | undefined {
    return this.tallies.find(({ shape }) => shape & bits);
  }

  /** The first cell with none of these bits. */
  firstWithout(bits: number): Tally | undefined {
    return this.tallies.find(({ shape }) => !(shape & bits));
  }

  /** Whether there are values, and each has one of these bits. */
  all(bits: number): boolean {
    return this.tallies.length > 0 && !this.firstWithout(bits);
  }

  /** The part of the values that have any of these bits. */
  share(bits: number): number {
    const total = (tallies: Tally[]): number => tallies.reduce((sum, { count }) => sum + count, 0);
    return total(this.tallies.filter(({ shape }) => shape & bits)) / (total(this.tallies) || 1);
  }

  private tallyFor(shape: number, example: string, line: number): Tally {
    for (const tally of this.tallies) if (tally.shape === shape) return tally;
    const tally = { shape, count: 0, example, line };
    this.tallies.push(tally);
    return tally;
  }
}
