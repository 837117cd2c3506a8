import type { Report } from '../diagnostics';
import type { Rule } from './declarations';

type Placement = NonNullable<Rule['placement']>;

/** A protocol's rules in firing order. Every `before` and `after` of every layer holds in it. */
export class RuleOrder {
  readonly rules: Rule[] = [];
  /** By rule, oldest first. An override without a place keeps that of the rule that it replaces. */
  private readonly places = new Map<string, Placement>();

  constructor(private readonly report: Report) {}

  private indexOf(name: string): number {
    return this.rules.findIndex(rule => rule.name === name);
  }

  private placedBy(anchor: string): string[] {
    return [...this.places].flatMap(([name, place]) => (place.anchor === anchor ? name : []));
  }

  remove(name: string): void {
    this.rules.splice(this.indexOf(name), 1);
    for (const placed of [name, ...this.placedBy(name)]) this.places.delete(placed);
  }

  /** One layer's rules. `exists` reports an anchor that is no rule. */
  add(added: Rule[], exists: (place: Placement) => boolean): void {
    for (const rule of added) {
      const index = this.indexOf(rule.name);
      this.rules[index < 0 ? this.rules.length : index] = rule;
    }
    const waiting = new Set<string>();
    for (const { name, placement } of added) {
      const old = this.places.get(name);
      if (
        !placement ||
        !exists(placement) ||
        (old?.side === placement.side && old.anchor === placement.anchor)
      )
        continue;
      this.places.delete(name);
      this.places.set(name, placement);
      waiting.add(name);
    }
    for (const name of [...waiting]) if (this.contradicts(name)) waiting.delete(name);
    // A rule waits for its anchor, so that it ends up beside that one's last place.
    const ready = [...waiting].filter(name => !waiting.has(this.places.get(name)!.anchor));
    // What still waits after those is in a circle that can be met, such as `a before b` with `b after a`.
    for (const name of [...ready, ...waiting]) if (waiting.has(name)) this.move(name, waiting);
  }

  private isMet(name: string): boolean {
    const { side, anchor } = this.places.get(name)!;
    return this.indexOf(name) < this.indexOf(anchor) === (side === 'before');
  }

  /** Several at one place keep their order. Those placed by this rule follow it where they must. */
  private move(first: string, waiting: Set<string>): void {
    const stack = [first];
    for (let name = stack.pop(); name !== undefined; name = stack.pop()) {
      const { side, anchor } = this.places.get(name)!;
      const [rule] = this.rules.splice(this.indexOf(name), 1);
      const earlier = this.placedBy(anchor).filter(
        other => !waiting.has(other) && !stack.includes(other) && this.places.get(other)!.side === 'after',
      );
      const last = Math.max(...[anchor, ...earlier].map(other => this.indexOf(other)));
      this.rules.splice(side === 'before' ? this.indexOf(anchor) : last + 1, 0, rule);
      waiting.delete(name);
      stack.push(
        ...this.placedBy(name)
          .filter(other => waiting.has(other) || !this.isMet(other))
          .reverse(),
      );
    }
  }

  /** Reports a chain of places that puts this rule before or after itself, and drops this rule's place. */
  private contradicts(name: string): boolean {
    const chain = new Map<string, Placement>();
    let at = name;
    for (let place; !chain.has(at) && (place = this.places.get(at)); at = place.anchor) chain.set(at, place);
    const { side, span } = this.places.get(name)!;
    if (at !== name || [...chain.values()].some(place => place.side !== side)) return false;
    this.places.delete(name);
    const steps = [...chain].map(([rule, place]) => `${rule} ${place.side} ${place.anchor}`).join(', ');
    if (chain.size === 1) this.report('nothing-inherited', span, `A rule cannot stand ${side} itself.`);
    else
      this.report(
        'rule-order',
        span,
        `No order has all of these: ${steps}. Give one of them another place, with 'override' if it is inherited.`,
      );
    return true;
  }
}
