import type { Movement } from './movement';

/** How much further than the range a list looks, as a share of the range. A wider margin lasts longer. */
const MARGIN = 0.04;

/**
 * For each node, the nodes that may be within a range, in order of address. It is a cache and no
 * part of the state: callers still measure each distance.
 */
export class Proximity {
  private readonly lists: (Int32Array | undefined)[];
  private readonly cells = new Map<number, number[]>();
  private readonly xs: Float64Array;
  private readonly ys: Float64Array;
  private readonly reach: number;
  private validUntil = -1;

  constructor(
    private readonly movement: Movement,
    private readonly count: number,
    private readonly range: number,
  ) {
    this.lists = new Array<Int32Array | undefined>(count).fill(undefined);
    this.xs = new Float64Array(count);
    this.ys = new Float64Array(count);
    this.reach = range * (1 + MARGIN);
  }

  near(node: number, now: number): Int32Array {
    if (now >= this.validUntil) this.survey(now);
    return (this.lists[node] ??= this.collect(node));
  }

  private cellOf(node: number, right: number, up: number): number {
    const column = Math.floor(this.xs[node] / this.reach) + right;
    const row = Math.floor(this.ys[node] / this.reach) + up;
    return ((column & 0x3fff) << 14) | (row & 0x3fff);
  }

  private survey(now: number): void {
    const { movement } = this;
    // Two nodes close in at twice the top speed at most.
    const lasts = (this.range * MARGIN) / (2 * movement.topSpeed);
    this.validUntil = Math.min(now + lasts, movement.jumps.find(time => time > now) ?? Infinity);
    this.lists.fill(undefined);
    this.cells.clear();
    for (let node = 0; node < this.count; node++) {
      movement.locate(node, now);
      this.xs[node] = movement.place[0];
      this.ys[node] = movement.place[1];
      const key = this.cellOf(node, 0, 0);
      const cell = this.cells.get(key);
      if (cell) cell.push(node);
      else this.cells.set(key, [node]);
    }
  }

  private collect(node: number): Int32Array {
    const { xs, ys } = this;
    const found: number[] = [];
    for (let around = 0; around < 9; around++) {
      for (const other of this.cells.get(this.cellOf(node, (around % 3) - 1, Math.floor(around / 3) - 1)) ??
        []) {
        if (other !== node && (xs[other] - xs[node]) ** 2 + (ys[other] - ys[node]) ** 2 <= this.reach ** 2)
          found.push(other);
      }
    }
    return new Int32Array(found).sort();
  }
}
