import { Fault } from '../../../language/runtime/faults';
import type { Scalar } from '../../../language/runtime/host';
import { WHOLE } from '../../../language/runtime/inspection';
import type { ObservedNetwork } from '../../../language/runtime/inspection';
import { clone } from '../core/clone';
import { WriteJournal } from './journal';
import { SimulatedNetwork } from './simulated-network';
import type { Simulation } from '../simulation';

/** One invariant at one node, or one pass of a loop in it. It holds for as long as it is not stale. */
class Check {
  isStale = true;
  usesPrevious = false;
  /** Counts the runs of an invariant. A pass has the number of the last run whose loop had its item. */
  round = 0;
  /** By the loop's site, and then by item. */
  passes: Map<number, Map<unknown, Check>> | undefined;
  stalePasses: Check[] | undefined;

  constructor(
    readonly work: () => void,
    readonly parent?: Check,
  ) {}

  expire(): void {
    if (!this.isStale && this.parent) (this.parent.stalePasses ??= []).push(this);
    this.isStale = true;
  }
}

interface Readers {
  whole: Check[];
  parts?: Map<Scalar, Check[]>;
}

/** Checks of items that are long gone pile up. Past this many, all is forgotten and checked afresh. */
const MOST_CHECKS = 500_000;

/** The network as invariants see it. It notes what each one reads, and runs it again only when that has changed. */
export class WatchedNetwork extends SimulatedNetwork implements ObservedNetwork {
  readonly journal = new WriteJournal();
  /** By node, and then in the order of its manifest. */
  private checks: Check[][] = [];
  private readers = new WeakMap<object, Readers>();
  /** The last whole object that the present check read, which it often reads again. */
  private lastRead: object | undefined;
  private count = 0;
  private current = new Check(() => undefined);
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
    const readers = this.readers.get(owner);
    for (const checks of [readers?.whole, readers?.parts?.get(part)]) {
      if (!checks) continue;
      for (const check of checks) if (!onlyPrevious || check.usesPrevious) check.expire();
      if (!onlyPrevious) checks.length = 0;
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
    const check = ((this.checks[node] ??= [])[invariant] ??= this.checkOf(node, invariant));
    this.remembers = remembers;
    if (!check.isStale && this.passesHold(check)) return;
    check.round++;
    check.stalePasses = undefined;
    this.run(check);
  }

  private checkOf(node: number, invariant: number): Check {
    const host = this.watched.hosts[node];
    return new Check(() => host.handlers.invariants[invariant](host.state, host, this));
  }

  private run(check: Check): void {
    const outer = this.current;
    this.current = check;
    this.lastRead = undefined;
    check.isStale = !this.remembers;
    try {
      check.work();
    } catch (error) {
      check.expire();
      throw error;
    } finally {
      this.current = outer;
      this.lastRead = undefined;
    }
  }

  /** Runs the stale passes alone. After a fault the whole invariant runs, to find the first one in the loop's order. */
  private passesHold(check: Check): boolean {
    const stale = check.stalePasses;
    if (!stale) return true;
    check.stalePasses = undefined;
    try {
      for (const pass of stale) if (pass.isStale && pass.round === check.round) this.run(pass);
      return true;
    } catch (error) {
      if (error instanceof Fault) return false;
      throw error;
    }
  }

  read<T extends object>(owner: T, part: Scalar): T {
    if (!this.remembers || owner === this.lastRead) return owner;
    let readers = this.readers.get(owner);
    if (!readers) this.readers.set(owner, (readers = { whole: [] }));
    let checks = part === WHOLE ? readers.whole : readers.parts?.get(part);
    if (!checks) (readers.parts ??= new Map()).set(part, (checks = []));
    if (!checks.includes(this.current)) checks.push(this.current);
    if (part === WHOLE) this.lastRead = owner;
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

  each<T>(site: number, items: readonly T[], work: (item: T) => void): void {
    if (!this.remembers) return items.forEach(work);
    const invariant = this.current;
    const loops = (invariant.passes ??= new Map<number, Map<unknown, Check>>());
    let passes = loops.get(site);
    if (!passes) loops.set(site, (passes = new Map()));
    for (const item of items) {
      let pass = passes.get(item);
      if (!pass) {
        passes.set(item, (pass = new Check(() => work(item), invariant)));
        this.count++;
      }
      pass.round = invariant.round;
      if (pass.isStale) this.run(pass);
    }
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
