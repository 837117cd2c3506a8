export interface Entry {
  value: number;
  /** The steps behind the value, in no order, and perhaps repeated. */
  steps: number[];
}

/** Sums by key. */
export class Tally<Key = string> {
  readonly entries = new Map<Key, Entry>();

  /** `step` is -1 in a run that keeps no steps. */
  add(key: Key, amount: number, step: number): void {
    let entry = this.entries.get(key);
    if (!entry) this.entries.set(key, (entry = { value: 0, steps: [] }));
    entry.value += amount;
    if (step >= 0) entry.steps.push(step);
  }

  /** By name, greatest first. Keys of one name are summed. */
  named(nameOf: (key: Key) => string): [string, Entry][] {
    const sums = new Map<string, Entry>();
    for (const [key, entry] of this.entries) {
      const earlier = sums.get(nameOf(key));
      sums.set(
        nameOf(key),
        earlier ? { value: earlier.value + entry.value, steps: earlier.steps.concat(entry.steps) } : entry,
      );
    }
    return [...sums].sort(([, a], [, b]) => b.value - a.value);
  }
}
