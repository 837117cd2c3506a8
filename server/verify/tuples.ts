const FIRST_CAPACITY = 256;

/** Numbers each distinct tuple of 32-bit integers, from 0. It keeps them whole, so two are never mistaken for one. */
export class Tuples {
  count = 0;
  /** The tuples, one after another. It is replaced as it grows. */
  cells: Int32Array;
  /** Open addressing. A place has a tuple's number plus one, and then its hash, which spares most comparisons. */
  private index = new Int32Array(4 * FIRST_CAPACITY);

  constructor(readonly width: number) {
    this.cells = new Int32Array(width * FIRST_CAPACITY);
  }

  private hashOf(tuple: Int32Array): number {
    let hash = 0;
    for (let at = 0; at < this.width; at++) {
      hash = Math.imul(hash ^ tuple[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash;
  }

  /** The place that has the tuple, or else the free one that it would take. */
  private placeOf(tuple: Int32Array, hash: number): number {
    const { index, cells, width } = this;
    const mask = index.length - 2;
    for (let place = (hash << 1) & mask; ; place = (place + 2) & mask) {
      if (index[place] === 0) return place;
      if (index[place + 1] !== hash) continue;
      const start = (index[place] - 1) * width;
      let at = 0;
      while (at < width && cells[start + at] === tuple[at]) at++;
      if (at === width) return place;
    }
  }

  /** -1 if it has not been added. */
  find(tuple: Int32Array): number {
    return this.index[this.placeOf(tuple, this.hashOf(tuple))] - 1;
  }

  /** Returns its number, which is the former `count` if it is new. */
  add(tuple: Int32Array): number {
    const hash = this.hashOf(tuple);
    const place = this.placeOf(tuple, hash);
    if (this.index[place] !== 0) return this.index[place] - 1;
    const { width } = this;
    const start = this.count * width;
    for (let at = 0; at < width; at++) this.cells[start + at] = tuple[at];
    this.index[place] = ++this.count;
    this.index[place + 1] = hash;
    if (start + width === this.cells.length) this.grow();
    return this.count - 1;
  }

  read(number: number, into: Int32Array): void {
    const { cells, width } = this;
    for (let at = 0, start = number * width; at < width; at++) into[at] = cells[start + at];
  }

  private grow(): void {
    const [cells, old] = [new Int32Array(2 * this.cells.length), this.index];
    cells.set(this.cells);
    this.cells = cells;
    const index = (this.index = new Int32Array(2 * old.length));
    const mask = index.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let place = (old[from + 1] << 1) & mask;
      while (index[place] !== 0) place = (place + 2) & mask;
      index[place] = old[from];
      index[place + 1] = old[from + 1];
    }
  }
}

/** Numbers each distinct text, and keeps a value for it. */
export class Numbered<T> {
  readonly values: T[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(key: string, create: (number: number) => T): number {
    let number = this.numbers.get(key);
    if (number === undefined) {
      number = this.values.length;
      this.numbers.set(key, number);
      this.values.push(create(number));
    }
    return number;
  }
}
