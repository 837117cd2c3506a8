/** A mistake in a protocol that shows only when it runs. */
export class Fault extends Error {
  /** The rule that was being tried or was firing, as a place in the manifest's list. */
  rule?: number;

  readonly isProtocolFault = true;

  /** An exported module has its own copy of this class. */
  static override [Symbol.hasInstance](error: unknown): boolean {
    return error instanceof Error && 'isProtocolFault' in error;
  }

  /** `values` are the parts of an assertion's message. */
  constructor(
    message: string,
    readonly site: number,
    readonly values: readonly unknown[] = [],
  ) {
    super(message);
  }
}

export function fail(message: string, site: number, values?: readonly unknown[]): never {
  throw new Fault(message, site, values);
}

export function blame(error: unknown, rule: number): unknown {
  if (error instanceof Fault) error.rule ??= rule;
  return error;
}

/** Above the most nodes. Growing a list item by item takes quadratic time, which must stay short. */
export const MOST_ITEMS = 15_000;
/** The items that one event's loops and `=>` methods may go through. */
export const MOST_PASSES = 100_000_000;
export const MOST_ENTRIES = 1_000_000;
export const LARGEST_PACKET = 65_535;

export function checkRoom(entries: number, site: number): void {
  if (entries >= MOST_ENTRIES)
    fail(`a table, timer or machine would have more than ${MOST_ENTRIES} entries`, site);
}
