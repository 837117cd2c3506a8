import type { Manifest } from '../../language/runtime/manifest';
import { candidatesOf } from '../debug/candidates';
import { placeText } from '../files';
import { UsageError } from '../runs/errors';
import { checkRuleName, nodeNamed } from '../runs/names';
import { setupOf } from '../runs/plan';
import type { Plan } from '../runs/plan';
import { namingOf } from '../simulator/core/run-fault';
import { Narration } from '../simulator/narration';
import { Simulation } from '../simulator/simulation';
import { answerFor, faultOf, seconds } from './answers';
import type { Reason, RuleAnswer, TriedRule } from './answers';
import { RuleWatch } from './rule-watch';
import type { Occasion } from './rule-watch';

export interface RuleQuestion {
  rule: string;
  node?: string;
  /** Nanoseconds. */
  at?: number;
}

const hasFired = ({ attempts, rule }: Occasion): boolean =>
  attempts.some(each => each.rule === rule && each.fired);

/** Sums up the occasions of one rule, and keeps the one to show. */
class Tally {
  fired = 0;
  elsewhere = 0;
  firstFired: Occasion | undefined;
  shown: Occasion | undefined;
  /** For each protocol, by the site of the clause that failed or of the rule that took the event. */
  readonly misses = new Map<Manifest, Map<number, { count: number; first: Occasion }>>();

  constructor(
    private readonly node: number | undefined,
    private readonly at: number | undefined,
  ) {}

  add(occasion: Occasion, manifest: Manifest): void {
    if (occasion.node !== (this.node ?? occasion.node)) return void this.elsewhere++;
    if (this.isBetter(occasion)) this.shown = occasion;
    if (hasFired(occasion)) {
      this.fired++;
      this.firstFired ??= occasion;
      return;
    }
    const own = occasion.attempts.find(({ rule }) => rule === occasion.rule);
    const key = own ? own.failure!.site : -1 - occasion.attempts.at(-1)!.rule;
    if (!this.misses.has(manifest)) this.misses.set(manifest, new Map());
    const misses = this.misses.get(manifest)!;
    const known = misses.get(key);
    if (known) known.count++;
    else misses.set(key, { count: 1, first: occasion });
  }

  /** The nearest in time; among equals, the first at which the rule did not fire. */
  private isBetter(occasion: Occasion): boolean {
    const { shown, at } = this;
    if (!shown) return true;
    const gain = at === undefined ? 0 : Math.abs(shown.time - at) - Math.abs(occasion.time - at);
    return gain > 0 || (gain === 0 && hasFired(shown) && !hasFired(occasion));
  }
}

function triedRules({ spec, hosts }: Simulation, occasion: Occasion): TriedRule[] {
  const { manifest } = hosts[occasion.node];
  const candidates = candidatesOf(occasion, manifest, [...manifest.rules.keys()], namingOf(spec, manifest));
  return candidates.map(({ rule, outcome, failure }) => ({
    rule: manifest.rules[rule].name,
    place: placeText(manifest.rules[rule].span),
    outcome,
    clause: failure && { text: failure.text, values: failure.values, place: placeText(failure.span) },
  }));
}

function reasonsOf(simulation: Simulation, { misses }: Tally, name: string): Reason[] {
  const narration = new Narration(simulation.spec);
  const all = [...misses.values()].flatMap(each => [...each.values()]);
  // Protocols of one run can share a clause or a rule.
  const reasons = new Map<string, Reason>();
  for (const { count, first: occasion } of all.sort((a, b) => a.first.time - b.first.time)) {
    const rules = triedRules(simulation, occasion);
    const { clause } = rules.find(({ rule }) => rule === name)!;
    const first = {
      time: seconds(occasion.time),
      node: narration.node(occasion.node),
      values: clause?.values,
    };
    const taker = rules.find(({ outcome }) => outcome === 'fired');
    const reason: Reason = clause
      ? { kind: 'clause', text: clause.text, place: clause.place, count, first }
      : { kind: 'taken', text: taker!.rule, place: taker!.place, count, first };
    const key = `${reason.place} ${reason.text}`;
    if (reasons.has(key)) reasons.get(key)!.count += count;
    else reasons.set(key, reason);
  }
  return [...reasons.values()].sort((a, b) => b.count - a.count);
}

function detailOf(simulation: Simulation, occasion: Occasion): RuleAnswer['occasion'] {
  const { time, node, stimulus, keys } = occasion;
  const { manifest } = simulation.hosts[node];
  const narration = new Narration(simulation.spec);
  return {
    time: seconds(time),
    node: narration.node(node),
    event: narration.stimulus(stimulus, manifest, keys),
    fields: 'frame' in stimulus ? narration.contents(stimulus.frame.packet, manifest) : undefined,
    fired: hasFired(occasion),
    rules: triedRules(simulation, occasion),
  };
}

/** Runs the plan once, and says what became of a rule each time that its event came. */
export function whyRule(plan: Plan, { rule: name, node: nodeName, at }: RuleQuestion): RuleAnswer {
  checkRuleName(plan, name);
  const node = nodeName === undefined ? undefined : nodeNamed(plan, nodeName);
  if (plan.protocols.some(({ compiled }) => compiled.create))
    throw new UsageError(
      'An exported folder cannot tell why a rule did not fire. Name its .hop file instead.',
    );
  const tally = new Tally(node, at);
  const watch = new RuleWatch(occasion => tally.add(occasion, hosts[occasion.node].manifest));
  const simulation: Simulation = new Simulation(setupOf(plan, watch));
  const { hosts, world } = simulation;
  const narration = new Narration(plan.spec);
  const places = hosts.map(({ manifest }) => manifest.rules.findIndex(rule => rule.name === name));
  const owner = node ?? places.findIndex(place => place >= 0);
  if (owner < 0) throw new UsageError(`No node of this run has the rule ${name}.`);
  const { manifest } = hosts[owner];
  if (places[owner] < 0)
    throw new UsageError(`${narration.node(owner)} runs ${manifest.name}, which has no rule ${name}.`);

  watch.watch(simulation, places);
  const fault = faultOf(() => {
    while (simulation.step());
  });
  if (fault) watch.interrupted();
  const { fired, elsewhere, firstFired, shown } = tally;
  const reasons = reasonsOf(simulation, tally, name);
  return {
    ...answerFor(plan, simulation, fault ? world.now : plan.spec.duration, fault),
    rule: name,
    place: placeText(manifest.rules[places[owner]].span),
    event: manifest.rules[places[owner]].event,
    node: node === undefined ? undefined : narration.node(node),
    occasions: reasons.reduce((sum, { count }) => sum + count, fired),
    elsewhere,
    fired,
    firstFired: firstFired && { time: seconds(firstFired.time), node: narration.node(firstFired.node) },
    reasons,
    at: at === undefined ? undefined : seconds(at),
    occasion: shown && detailOf(simulation, shown),
  };
}
