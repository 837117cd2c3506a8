import type { DataPacket, Host, Packet, RaisedEvent, Vector } from '../../../language/runtime/host';
import { EventData } from '../../simulator/core/event-data';
import type { PacketRecord } from '../../simulator/core/frames';
import { MAINS_ENERGY, extendTrail } from '../../simulator/core/node-host';
import type { Trail } from '../../simulator/core/node-host';
import { GREATEST_DRAW } from '../../simulator/core/turns';
import { WriteJournal } from '../../simulator/invariants/journal';
import type { Simulation } from '../../simulator/simulation';

/** A draw among more whole numbers than this tries only its two ends, like any other. */
const MOST_CHOICES = 8;

/** What one step did that expectations may ask about. */
export interface Deeds {
  /** Places in the node's list of rules. */
  fired: number[];
  delivered: { id: number; source: number; trail: Trail | null }[];
  dropped: [id: number, reason: string][];
  counted: [counter: string, amount: number][];
  /** The types of the packets that left. */
  sent: string[];
  routeLosses: number;
}

export const noDeeds = (): Deeds => ({
  fired: [],
  delivered: [],
  dropped: [],
  counted: [],
  sent: [],
  routeLosses: 0,
});

/** Goes through every combination of a step's draws. The step runs once for each. */
export class Draws {
  /** Of the present run, each from 0 to 1. */
  values: number[] = [];
  private readonly chosen: number[] = [];
  private readonly counts: number[] = [];

  next(choices?: number): number {
    const at = this.values.length;
    const isFew = choices !== undefined && choices <= MOST_CHOICES;
    this.counts[at] = isFew ? choices : 2;
    const choice = (this.chosen[at] ??= 0);
    this.values.push(
      choice === 0 ? 0 : choice === this.counts[at] - 1 ? 1 : (choice + 0.5) / this.counts[at],
    );
    return Math.min(GREATEST_DRAW, this.values[at]);
  }

  /** False when every combination has been tried. */
  advance(): boolean {
    const { chosen, counts } = this;
    this.values = [];
    while (chosen.length > 0 && ++chosen[chosen.length - 1] === counts[chosen.length - 1]) chosen.pop();
    return chosen.length > 0;
  }
}

const recordOf = ({ id }: DataPacket): PacketRecord => ({ id, flow: 0, segment: null });

/** A node's host during one step of the search. It only writes down what the handlers do. */
export class SearchHost implements Host {
  time = 0;
  draws = new Draws();
  deeds = noDeeds();
  sends: { packet: Packet; to: number; delay: number }[] = [];
  raised: RaisedEvent[] = [];
  /** The ids of the data that the node keeps. */
  held: number[] = [];
  hasVanished = false;
  readonly journal = new WriteJournal();
  onFiring = (): void => undefined;
  private readonly data = new EventData();

  /** The simulation tells where the nodes stand. It never runs. */
  constructor(
    readonly address: number,
    private readonly simulation: Simulation,
  ) {}

  begin(time: number, held: number[]): void {
    Object.assign(this, {
      time,
      deeds: noDeeds(),
      sends: [],
      raised: [],
      held: [...held],
      hasVanished: false,
    });
    Object.assign(this.data, { count: 0, rule: -1 });
    this.journal.clear();
  }

  /** The event has brought this data. */
  take(data: DataPacket, isUnsettled: boolean): void {
    this.data.add(data, recordOf(data), isUnsettled);
  }

  /** The handlers have returned. `unclaimed` is the reason for dropping data that no rule took. */
  leave(taken: boolean, unclaimed: string): void {
    const { data } = this;
    for (const copy of data.copies.slice(0, data.count)) {
      if (!copy.isUnsettled) continue;
      const hasVanished = data.culpritOf(copy, taken) >= 0;
      this.hasVanished ||= hasVanished;
      this.deeds.dropped.push([copy.record.id, hasVanished ? 'vanished' : unclaimed]);
    }
    Object.assign(data, { count: 0, rule: -1 });
  }

  get rule(): number {
    return this.data.rule;
  }

  actFor(rule: number): void {
    this.data.rule = rule;
  }

  now(): number {
    return this.time;
  }

  random(choices?: number): number {
    return this.draws.next(choices);
  }

  /** The search finds the deadlines in the state. */
  setAlarm(): void {}

  raise(event: RaisedEvent): void {
    this.raised.push(event);
  }

  send(packet: Packet, to: number, _: number, delay: number): void {
    if (packet.$type === 'Data') this.data.settle(packet as DataPacket);
    if (packet.$type === 'Data' && this.simulation.setup.keepsTrails)
      extendTrail(packet as Packet & { $payload: Trail | null }, this.address);
    this.sends.push({ packet, to, delay });
  }

  deliver(data: DataPacket): void {
    this.data.settle(data);
    this.deeds.delivered.push({ id: data.id, source: data.source, trail: data.$payload as Trail | null });
  }

  drop(data: DataPacket, reason: string): void {
    this.data.settle(data);
    this.deeds.dropped.push([data.id, reason]);
  }

  reclaim(): DataPacket[] {
    return [];
  }

  position(): Vector {
    return this.positionOf(this.address);
  }

  positionOf(node: number): Vector {
    return this.simulation.movement.position(node, 0);
  }

  velocity(): Vector {
    return this.simulation.movement.velocity(this.address, 0);
  }

  energy(): number {
    return MAINS_ENERGY;
  }

  queueLength(): number {
    return 0;
  }

  mediumIdle(): boolean {
    return true;
  }

  fired(rule: number): void {
    this.onFiring();
    this.deeds.fired.push(rule);
    this.data.rule = rule;
  }

  buffered(data: DataPacket): void {
    this.data.settle(data);
    this.held.push(data.id);
  }

  released(data: DataPacket): void {
    this.held.splice(this.held.indexOf(data.id), 1);
    this.take(data, true);
  }

  count(counter: string, amount: number): void {
    this.deeds.counted.push([counter, amount]);
  }

  log(): void {}
}
