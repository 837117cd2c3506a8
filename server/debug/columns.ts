type Numbers = Float64Array | Int32Array | Int16Array | Uint8Array;

/** Rows of numbers, kept by column: a run has millions of steps, and an object for each would not fit. */
export class Columns<Shape extends Record<string, Numbers>> {
  length = 0;

  /** `data` has an empty array of the right kind for each column. Its arrays are replaced as they grow. */
  constructor(readonly data: Shape) {}

  /** Makes room for one more row, and returns its number. */
  add(): number {
    const { data } = this;
    if (this.length % 1024 === 0) {
      for (const name in data) {
        if (data[name].length > this.length) continue;
        const larger = new (data[name].constructor as new (length: number) => Shape[typeof name])(
          1024 * Math.ceil((1.5 * this.length + 1) / 1024),
        );
        larger.set(data[name]);
        data[name] = larger;
      }
    }
    return this.length++;
  }
}

/** The first of `length` places at which `reached` holds, or `length`. Once it holds, it must go on holding. */
export function firstWhere(length: number, reached: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (reached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Gives each distinct text a small number. */
export class Texts {
  readonly all: string[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(text: string): number {
    let number = this.numbers.get(text);
    if (number === undefined) this.numbers.set(text, (number = this.all.push(text) - 1));
    return number;
  }
}
