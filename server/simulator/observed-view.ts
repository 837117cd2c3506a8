import type { Scalar } from '../../language/runtime/host';
import { WHOLE } from '../../language/runtime/inspection';
import type { ObservedNetwork } from '../../language/runtime/inspection';
import { clone } from './clone';
import { WriteJournal } from './journal';
import { NetworkView } from './network-view';
import type { Simulation } from './simulation';

/** One invariant at one node, or one pass of a loop in it. It holds for as long as it is not stale. */
export class Check {
  isStale = true;
  usesPrevious = false;
  /** By the loop's site, and then by item. */
  passes: Map<number, Map<unknown, Check>> | undefined;

  constructor(readonly parent?: Check) {}

  expire(): void {
    this.isStale = true;
    if (this.parent) this.parent.isStale = true;
  }
}

/** Checks of items that are long gone pile up. Past this many, all is forgotten and checked afresh. */
const MOST_CHECKS = 500_000;

/** The network as invariants see it. It notes what each one reads, and runs it again only when that has changed. */
export class ObservedView extends NetworkView implements ObservedNetwork {
  readonly journal = new WriteJournal();
  /** By node, and then in the order of its manifest. */
  private checks: Check[][] = [];
  private readers = new WeakMap<object, Map<Scalar, Set<Check>>>();
  private count = 0;
  private current = new Check();
  private remembers = false;
  /** Whether any check since the last write has used `previous`. */
  private lookedBack = false;

  constructor(private readonly watched: Simulation) {
    super(watched);
    this.isUniform = new Set(watched.hosts.map(host => host.manifest)).size === 1;
  }

  forget(): void {
    [this.checks, this.readers, this.count] = [[], new WeakMap(), 0];
  }

  private expireReaders(owner: object, part: Scalar, onlyPrevious: boolean): void {
    const parts = this.readers.get(owner);
    for (const checks of parts ? [parts.get(part), parts.get(WHOLE)] : []) {
      for (const check of checks ?? []) if (!onlyPrevious || check.usesPrevious) check.expire();
      if (!onlyPrevious) checks?.clear();
    }
  }

  private readonly changed = (owner: object, part: Scalar): void => this.expireReaders(owner, part, false);
  private readonly passed = (owner: object, part: Scalar): void => this.expireReaders(owner, part, true);

  /** Takes note of the journal's writes, and runs `work` while `previous` can still undo them. */
  afterWrites(work?: () => void): void {
    if (this.count > MOST_CHECKS) this.forget();
    this.journal.forEachChange(this.changed);
    this.lookedBack = false;
    work?.();
    // What was new in this firing is the previous value in the next.
    if (this.lookedBack) this.journal.forEachChange(this.passed);
    this.journal.clear();
  }

  /** `remembers` is false where some write might not reach the journal. */
  check(node: number, invariant: number, remembers: boolean): void {
    const check = ((this.checks[node] ??= [])[invariant] ??= new Check());
    if (!check.isStale) return;
    const host = this.watched.hosts[node];
    [this.current, this.remembers, check.isStale] = [check, remembers, !remembers];
    try {
      host.handlers.invariants[invariant](host.state, host, this);
    } catch (error) {
      this.current.expire();
      throw error;
    }
  }

  read<T extends object>(owner: T, part: Scalar): T {
    if (!this.remembers) return owner;
    let parts = this.readers.get(owner);
    if (!parts) this.readers.set(owner, (parts = new Map()));
    const checks = parts.get(part);
    if (checks) checks.add(this.current);
    else parts.set(part, new Set([this.current]));
    return owner;
  }

  unsteady<T>(value: T): T {
    this.current.expire();
    return value;
  }

  call(node: number, name: string, ...values: unknown[]): unknown {
    const host = this.watched.hosts[node];
    const { observation, functions } = host.handlers;
    if (observation && Object.hasOwn(observation.functions, name))
      return observation.functions[name](host.state, host, this, ...values);
    return this.unsteady(functions[name](host.state, host, ...values));
  }

  enter(site: number, item: unknown): boolean {
    if (!this.remembers) return true;
    const loops = (this.current.passes ??= new Map<number, Map<unknown, Check>>());
    let passes = loops.get(site);
    if (!passes) loops.set(site, (passes = new Map()));
    let pass = passes.get(item);
    if (!pass) {
      passes.set(item, (pass = new Check(this.current)));
      this.count++;
    }
    if (!pass.isStale) return false;
    pass.isStale = false;
    this.current = pass;
    return true;
  }

  leave(): void {
    this.current = this.current.parent ?? this.current;
  }

  before<T>(work: () => T): T {
    this.lookedBack = this.current.usesPrevious = true;
    return this.journal.undone(() => {
      const value = work();
      if (typeof value !== 'object' || value === null) return value;
      // A record would change back with the rest, so the invariant gets a copy, which depends on all of it.
      const copies = new Map<object, unknown>();
      const copy = clone(value, copies);
      for (const original of copies.keys()) if (!Array.isArray(original)) this.read(original, WHOLE);
      return copy;
    });
  }
}
