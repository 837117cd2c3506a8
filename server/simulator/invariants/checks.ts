import type { Source } from './dependencies';

/** An invariant at one node, or one pass of a loop in it. It holds for as long as it is not stale. */
export abstract class Check {
  isStale = true;
  usesPrevious = false;
  readonly sources: Source<Check>[] = [];

  abstract work(): void;

  expire(): void {
    this.isStale = true;
  }
}

export class InvariantCheck extends Check {
  /** By their sites. */
  readonly loops = new Map<number, Loop>();
  /** The loops that its last run came to. */
  reached: Loop[] = [];
  hasStalePass = false;

  constructor(readonly work: () => void) {
    super();
  }
}

export class Pass extends Check {
  /** How often the loop has its item. */
  uses = 0;

  constructor(
    private readonly loop: Loop,
    private readonly item: unknown,
  ) {
    super();
  }

  work(): void {
    this.loop.body(this.item);
  }

  override expire(): void {
    if (this.isStale) return;
    this.isStale = true;
    this.loop.stale?.push(this);
    this.loop.invariant.hasStalePass = true;
  }
}

/** A loop whose passes stand alone. */
export class Loop {
  readonly passes = new Map<unknown, Pass>();
  /** All stale passes, in no order. It is undefined from a fault until the loop holds again. */
  stale: Pass[] | undefined = [];
  private items: readonly unknown[] = [];

  constructor(
    readonly invariant: InvariantCheck,
    readonly body: (item: unknown) => void,
  ) {}

  /** Makes a pass for each new item, and returns those of the items that have gone. */
  update(items: readonly unknown[]): Pass[] {
    const old = this.items;
    this.items = items;
    // A table mostly gains or loses one entry, so the items before and after it need no look.
    let [start, end, oldEnd] = [0, items.length, old.length];
    while (start < end && start < oldEnd && items[start] === old[start]) start++;
    while (start < end && start < oldEnd && items[end - 1] === old[oldEnd - 1])
      [end, oldEnd] = [end - 1, oldEnd - 1];
    for (const item of items.slice(start, end)) (this.passes.get(item) ?? this.add(item)).uses++;
    const gone = [];
    for (const item of old.slice(start, oldEnd)) {
      const pass = this.passes.get(item)!;
      if (--pass.uses > 0) continue;
      this.passes.delete(item);
      // It may still be listed as stale, and must not run.
      pass.isStale = false;
      gone.push(pass);
    }
    return gone;
  }

  private add(item: unknown): Pass {
    const pass = new Pass(this, item);
    this.passes.set(item, pass);
    this.stale?.push(pass);
    return pass;
  }
}
