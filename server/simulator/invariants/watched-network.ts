import { Fault } from '../../../language/runtime/faults';
import type { Scalar } from '../../../language/runtime/host';
import { WHOLE } from '../../../language/runtime/inspection';
import type { ObservedNetwork } from '../../../language/runtime/inspection';
import { clone } from '../core/clone';
import { InvariantCheck, Loop } from './checks';
import type { Check } from './checks';
import { Dependencies } from './dependencies';
import { WriteJournal } from './journal';
import { SimulatedNetwork } from './simulated-network';
import type { Simulation } from '../simulation';

/** The network as invariants see it. It notes what each one reads, and runs it again only when that has changed. */
export class WatchedNetwork extends SimulatedNetwork implements ObservedNetwork {
  readonly journal = new WriteJournal();
  /** By node, and then in the order of its manifest. */
  private checks: InvariantCheck[][] = [];
  private dependencies = new Dependencies<Check>();
  private invariant = new InvariantCheck(() => undefined);
  /** The invariant, or the pass of it that is running. */
  private current: Check = this.invariant;
  private remembers = false;
  /** Whether any check since the last write has used `previous`. */
  private lookedBack = false;

  constructor(private readonly watched: Simulation) {
    super(watched);
    this.isUniform = new Set(watched.hosts.map(host => host.manifest)).size === 1;
  }

  forget(): void {
    [this.checks, this.dependencies] = [[], new Dependencies()];
  }

  private expireReaders(owner: object, part: Scalar, onlyPrevious: boolean): void {
    if (part !== WHOLE) this.expireReaders(owner, WHOLE, onlyPrevious);
    const checks = this.dependencies.readersOf(owner, part);
    if (checks) for (const check of checks) if (!onlyPrevious || check.usesPrevious) check.expire();
  }

  private readonly changed = (owner: object, part: Scalar): void => this.expireReaders(owner, part, false);
  private readonly passed = (owner: object, part: Scalar): void => this.expireReaders(owner, part, true);

  /** Takes note of the journal's writes. Until `endChecks`, `previous` can undo them. */
  beginChecks(): void {
    this.journal.forEachChange(this.changed);
    this.lookedBack = false;
  }

  endChecks(): void {
    // What was new in this firing is the previous value in the next.
    if (this.lookedBack) this.journal.forEachChange(this.passed);
    this.journal.clear();
  }

  /** `remembers` is false where some write might not reach the journal. */
  check(node: number, invariant: number, remembers: boolean): void {
    const check = ((this.checks[node] ??= [])[invariant] ??= this.checkOf(node, invariant));
    if (!check.isStale && !check.hasStalePass) return;
    this.remembers = remembers;
    check.hasStalePass = false;
    // After a fault the whole invariant runs, to find the first one in its order.
    if (!check.isStale && check.reached.every(this.passesHold)) return;
    check.reached = [];
    this.invariant = check;
    this.run(check);
  }

  private checkOf(node: number, invariant: number): InvariantCheck {
    const host = this.watched.hosts[node];
    return new InvariantCheck(() => host.handlers.invariants[invariant](host.state, host, this));
  }

  private run(check: Check): void {
    const outer = this.current;
    this.current = check;
    check.isStale = !this.remembers;
    try {
      this.dependencies.track(check);
    } catch (error) {
      check.expire();
      throw error;
    } finally {
      this.current = outer;
    }
  }

  /** Runs the stale passes alone. */
  private readonly passesHold = (loop: Loop): boolean => {
    const { stale } = loop;
    if (!stale) return false;
    loop.stale = [];
    try {
      for (const pass of stale) if (pass.isStale) this.run(pass);
      return true;
    } catch (error) {
      loop.stale = undefined;
      if (error instanceof Fault) return false;
      throw error;
    }
  };

  read<T extends object>(owner: T, part: Scalar): T {
    if (this.remembers) this.dependencies.read(this.current, owner, part);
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

  each<T>(site: number, items: readonly T[], body: (item: T) => void): void {
    if (!this.remembers) return items.forEach(body);
    const { invariant } = this;
    let loop = invariant.loops.get(site);
    if (!loop) invariant.loops.set(site, (loop = new Loop(invariant, body as (item: unknown) => void)));
    invariant.reached.push(loop);
    for (const pass of loop.update(items)) this.dependencies.release(pass);
    if (this.passesHold(loop)) return;
    // The fault to report is the first in the loop's order.
    for (const item of items) {
      const pass = loop.passes.get(item)!;
      if (pass.isStale) this.run(pass);
    }
    loop.stale = [...loop.passes.values()].filter(pass => pass.isStale);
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
