import { valueText } from '../../language/runtime/value-text';
import type { Recording } from '../debug/recording';
import { SIDES, otherSide, pairOf } from '../messages/compare';
import type { FieldDifference, Pair, Side } from '../messages/compare';
import { namingOf } from '../simulator/core/run-fault';
import { combineTracers } from '../simulator/core/tracer';
import { ActTracer } from './acts';
import type { Act } from './acts';

/** How long the other run is given to do the same thing late, in nanoseconds. */
export const PATIENCE = 10e9;

/** The first act that one run has and the other lacks. */
export interface Found {
  side: Side;
  act: Act;
  /** What the node does in the other run instead, at the same instant. */
  instead?: Act;
  /** The same act at a later time in the other run. */
  late?: Act;
  /** Of each run, in order: the acts that were decided at that instant, or in the step of `late`. */
  acts: Pair<Act[]>;
}

/**
 * Pairs off the acts of two runs while they are recorded, until one is left over. Only the acts that wait
 * for a partner are kept, so the runs should be advanced in turns: see `advance`.
 */
export class DifferenceSearch {
  done = false;
  found: Found | undefined;
  field: FieldDifference | undefined;
  /** Of each run, in the order of its steps: all acts from the instant of the first that has no partner. */
  private readonly acts: Pair<Act[]> = [[], []];
  private readonly paired = new WeakSet<Act>();
  private readonly waiting = pairOf(() => new Map<string, Act[]>());
  private readonly detach: (() => void)[];

  /** Nothing may have been recorded yet, and any other tracers must have been added. */
  constructor(readonly recordings: Pair<Recording>) {
    this.detach = SIDES.map(side => {
      const { simulation } = recordings[side];
      const others = simulation.tracer!;
      const tracer = new ActTracer(recordings[side], act => this.note(side, act));
      simulation.tracer = combineTracers([others, tracer]);
      return () => (simulation.tracer = others);
    });
  }

  /** Both runs have made all their acts before this time. */
  get horizon(): number {
    return Math.min(
      ...this.recordings.map(({ done, fault, simulation }) =>
        done && !fault ? Infinity : simulation.world.now,
      ),
    );
  }

  /** Records, for about this long, more of the run that is behind. */
  advance(milliseconds: number): void {
    const running = this.recordings.filter(({ done }) => !done);
    running.sort((a, b) => a.simulation.world.now - b.simulation.world.now)[0]?.advance(milliseconds);
    if (!this.done) this.conclude();
  }

  private note(side: Side, act: Act): void {
    this.acts[side].push(act);
    const theirs = this.waiting[otherSide(side)];
    const partners = theirs.get(act.key);
    if (!partners) {
      const twins = this.waiting[side].get(act.key);
      if (twins) twins.push(act);
      else this.waiting[side].set(act.key, [act]);
      return;
    }
    const partner = partners.shift()!;
    if (partners.length === 0) theirs.delete(act.key);
    this.paired.add(act).add(partner);
    if (act.frame) this.compareFields(side === 0 ? [act, partner] : [partner, act]);
  }

  private compareFields(acts: Pair<Act>): void {
    const [{ node, decided, frame }] = acts;
    if (this.field && this.field.time <= decided) return;
    const manifests = pairOf(side => this.recordings[side].simulation.hosts[node].manifest);
    const [ours, theirs] = manifests.map(
      ({ records }) => records.find(({ name }) => name === frame!.packet.$type)?.fields ?? [],
    );
    for (const field of ours) {
      const { name, builtIn } = field;
      const values = pairOf(side => Reflect.get(acts[side].frame!.packet, name) as unknown);
      if (values[0] === values[1] || (builtIn && name !== 'ttl')) continue;
      const fields = [field, theirs.find(each => each.name === name)];
      if (!fields[1]) continue;
      const { plan, log } = this.recordings[0];
      const texts = pairOf(side =>
        valueText(values[side], fields[side]!.type, namingOf(plan.spec, manifests[side])),
      );
      if (texts[0] === texts[1]) continue;
      this.field = {
        time: decided,
        node: log.nodeNames[node],
        packet: frame!.packet.$type,
        field: name,
        values: texts,
        steps: pairOf(side => acts[side].step),
      };
      return;
    }
  }

  private conclude(): void {
    const { horizon, acts, paired } = this;
    // After a fault the horizon moves no more, once the other run has passed it.
    const isFinal = this.recordings.every(({ done, simulation }) => done || simulation.world.now > horizon);
    const isLone = (act: Act): boolean => !paired.has(act) && (!isFinal || act.due < horizon);
    const firsts = pairOf(side => acts[side].find(isLone));
    const time = Math.min(horizon, ...firsts.map(act => act?.decided ?? Infinity));
    for (const side of SIDES) acts[side] = acts[side].filter(({ decided }) => decided >= time);

    const now = pairOf(side => acts[side].filter(({ decided }) => decided === time));
    const lone = pairOf(side => now[side].filter(isLone));
    const isOpen = lone.flat().some(({ due }) => due >= horizon) || horizon <= time + PATIENCE;
    if (isOpen && !isFinal) return;
    this.done = true;
    for (const detach of this.detach) detach();
    // Within the instant, the act with the fewest before it.
    const places = pairOf(side => (lone[side].length > 0 ? now[side].indexOf(lone[side][0]) : Infinity));
    const side = places[1] < places[0] ? 1 : 0;
    const [act] = lone[side];
    if (act) {
      const other = otherSide(side);
      const instead = lone[other].find(({ node }) => node === act.node);
      const late = acts[other].find(
        ({ what, decided }) => what === act.what && decided > time && decided <= time + PATIENCE,
      );
      now[other].push(...acts[other].filter(({ step }) => step === late?.step));
      this.found = { side, act, instead, late, acts: now };
      if (this.field && this.field.time > time) this.field = undefined;
    }
    for (const each of SIDES) {
      acts[each] = [];
      this.waiting[each].clear();
    }
  }
}
