import type { DataPacket } from '../../language/runtime/host';
import { slotFor } from '../../language/runtime/inspection';
import type { Happening } from '../../language/scenario/scenario';
import type { StepSource } from '../overview/overview-tracer';
import { TurnNotes } from '../runs/turn-notes';
import type { Frame } from '../simulator/core/frames';
import type { Stimulus, Tracer } from '../simulator/core/tracer';
import type { Violation } from '../simulator/invariants/checker';
import { Narration, alarmKeys } from '../simulator/narration';
import type { Simulation } from '../simulator/simulation';
import { Columns } from './columns';
import { DEEDS, NOTES, SOURCES } from './step-log';
import type { StepLog } from './step-log';

const SLICES = 240;
const [SEND, DELIVER, BUFFER, DROP] = DEEDS.keys();

/** Writes a run's steps into the log as it goes. */
export class Recorder implements Tracer, StepSource {
  /** The number of the simulation's step that is running. */
  event = 0;
  readonly drops = new Array<number>(SLICES).fill(0);
  readonly changes = new Array<number>(SLICES).fill(0);
  readonly firings: number[];
  readonly violations = new Map<number, Violation>();
  private readonly firingSteps = new Columns({ step: new Int32Array() });
  private readonly narration: Narration;
  private readonly turnNotes: TurnNotes | undefined;
  private stimulus: Stimulus | undefined;
  private keys: readonly unknown[] = [];
  private rings = false;
  /** The step that set the deadline that has now come. */
  private setter = -1;
  /** The latest step of the event that is being handled, or -1. */
  private open = -1;

  /** `ruleNumbers` gives, for each node, the log's number of each of its rules. */
  constructor(
    private readonly simulation: Simulation,
    private readonly log: StepLog,
    private readonly ruleNumbers: number[][],
  ) {
    this.narration = new Narration(simulation.spec);
    this.turnNotes = simulation.turns && new TurnNotes(simulation);
    this.firings = log.ruleNames.map(() => 0);
  }

  offered(node: number, stimulus: Stimulus): void {
    this.turnNotes?.offered(node, stimulus);
    this.stimulus = stimulus;
    this.open = -1;
    this.setter = -1;
    if (stimulus.kind === 'originate' && stimulus.segment)
      this.log.segments.set(stimulus.datagram.id, stimulus.segment);
    if (stimulus.kind !== 'alarm') return;
    const { state } = this.simulation.world.nodes[node];
    const { due } = stimulus.alarm;
    const slot = slotFor(stimulus.alarm, state);
    this.keys = alarmKeys(stimulus, state);
    this.rings = slot?.armed === due && slot.deadline <= due;
    this.setter = this.stepOf(slot?.setBy ?? -1);
  }

  fired(node: number, rule: number): void {
    const number = this.ruleNumbers[node][rule];
    this.firings[number]++;
    this.open = this.addForStimulus(node, number);
    const firing = this.firingSteps.add();
    this.firingSteps.data.step[firing] = this.open;
  }

  handled(node: number): void {
    if (this.open < 0 && this.wantsRule(node)) this.addForStimulus(node, NOTES.unhandled);
    this.stimulus = undefined;
    this.open = -1;
  }

  /** It is normal that no rule takes a start, an overheard packet or an entry's expiry. */
  private wantsRule(node: number): boolean {
    const { stimulus } = this;
    if (stimulus?.kind !== 'alarm')
      return stimulus !== undefined && stimulus.kind !== 'start' && stimulus.kind !== 'overhear';
    const { stores } = this.simulation.hosts[node].manifest;
    return this.rings && stores.some(({ name, kind }) => name === stimulus.alarm.store && kind === 'timer');
  }

  sent({ packet, from, to, record }: Frame): void {
    // Without a rule, it is a timer that sends the packet that it has kept.
    if (this.open < 0) this.open = this.addForStimulus(from, NOTES.send);
    this.addDeed(this.open, SEND, packet.$type, to, record ? record.id : -1);
  }

  delivered(node: number, data: DataPacket): void {
    this.addDeed(this.open, DELIVER, '', node, data.id);
  }

  buffered(node: number, data: DataPacket): void {
    this.addDeed(this.open, BUFFER, '', node, data.id);
  }

  dropped(node: number, data: DataPacket, reason: string, frame?: Frame): void {
    this.drops[this.slice()]++;
    if (this.open < 0 && this.stimulus?.kind !== 'alarm' && this.wantsRule(node))
      this.open = this.addForStimulus(node, NOTES.unhandled);
    const step =
      this.open >= 0
        ? this.open
        : this.add(node, NOTES.drop, 0, reason, 0, data.id, this.stepOf(frame?.cause ?? -1));
    this.addDeed(step, DROP, reason, node, data.id);
  }

  happened(happening: Happening): void {
    if (happening.kind === 'send') return;
    this.changes[this.slice()]++;
    this.add(-1, NOTES.change, 0, this.narration.happening(happening), 0, -1, -1);
  }

  endEvent(): void {
    if (this.turnNotes)
      for (const note of this.turnNotes.take()) this.add(-1, NOTES.change, 0, note, 0, -1, -1);
    this.event++;
  }

  violated(node: number, violation: Violation): void {
    if (violation.isLapse) this.log.lapses.add(this.log.length);
    this.violations.set(
      this.add(node, NOTES.violation, 0, violation.message, 0, -1, this.stepOf(violation.firing)),
      violation,
    );
  }

  faulted(message: string): void {
    this.add(this.simulation.active, NOTES.fault, 0, message, 0, -1, this.open);
  }

  private slice(): number {
    const { world, spec } = this.simulation;
    return Math.min(SLICES - 1, Math.floor((world.now / spec.duration) * SLICES));
  }

  get step(): number {
    return this.log.length - 1;
  }

  stepOf(firing: number): number {
    return firing < 0 ? -1 : this.firingSteps.data.step[firing];
  }

  private addForStimulus(node: number, rule: number): number {
    const stimulus = this.stimulus!;
    if (stimulus.kind === 'originate') {
      const { destination, id } = stimulus.datagram;
      return this.add(node, rule, SOURCES.indexOf('originate'), 'Data', destination, id, -1);
    }
    if ('frame' in stimulus) {
      const { packet, from, to, record, cause, failure } = stimulus.frame;
      if (failure && stimulus.kind === 'failure') this.log.failures.set(this.log.length, failure);
      const peer = stimulus.kind === 'failure' ? to : from;
      return this.add(
        node,
        rule,
        SOURCES.indexOf(stimulus.kind),
        packet.$type,
        peer,
        record ? record.id : -1,
        this.stepOf(cause),
      );
    }
    const text = this.narration.stimulus(stimulus, this.simulation.hosts[node].manifest, this.keys);
    return this.add(
      node,
      rule,
      0,
      text,
      0,
      -1,
      stimulus.kind === 'raised' ? this.stepOf(stimulus.cause) : this.setter,
    );
  }

  private add(
    node: number,
    rule: number,
    source: number,
    subject: string,
    peer: number,
    data: number,
    cause: number,
  ): number {
    const step = this.log.steps.add();
    const columns = this.log.steps.data;
    columns.time[step] = this.simulation.world.now;
    columns.event[step] = this.event;
    columns.node[step] = node;
    columns.rule[step] = rule;
    columns.source[step] = source;
    columns.subject[step] = this.log.texts.numberOf(subject);
    columns.peer[step] = peer;
    columns.data[step] = data;
    columns.cause[step] = cause;
    return step;
  }

  private addDeed(step: number, kind: number, subject: string, peer: number, data: number): void {
    const deed = this.log.deeds.add();
    const columns = this.log.deeds.data;
    columns.step[deed] = step;
    columns.kind[deed] = kind;
    columns.subject[deed] = this.log.texts.numberOf(subject);
    columns.peer[deed] = peer;
    columns.data[deed] = data;
  }
}
