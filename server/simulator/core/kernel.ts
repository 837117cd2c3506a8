import { Fault } from '../../../language/runtime/faults';
import type { Alarm } from '../../../language/runtime/host';
import { listsOrder } from '../../../language/scenario/scenario';
import type { ScenarioSpec } from '../../../language/scenario/scenario';
import { firstBoots, firstNode } from './alarms';
import { Dispatcher } from './dispatcher';
import type { Event } from './events';
import type { Arrival } from './frames';
import { EVENTS_BETWEEN_MEMORY_CHECKS, MOST_EVENTS_AT_ONCE, REFUSALS, memoryShortage } from './limits';
import type { Accounting, Context, Energy, Medium, Mobility, TrafficFlow } from './models';
import { NetworkLayer } from './network-layer';
import type { NodeHost } from './node-host';
import { pendingIn } from './pending';
import type { Pending, PendingReception } from './pending';
import { RunFault, circumstances, reasonOf } from './run-fault';
import { ScenarioEvents } from './scenario-events';
import { Scheduler } from './scheduler';
import type { Tracer } from './tracer';
import { Turns } from './turns';
import { createWorld } from './world';
import type { Setup, World } from './world';

/**
 * Moves a World forward. Either the clock or the scenario's turns choose each event (`step`, `runUntil`), or the
 * caller does (`pending`, `fire`). A subclass supplies the models, and then calls `connect`.
 */
export abstract class Kernel implements Context {
  abstract readonly flows: readonly TrafficFlow[];
  abstract readonly ledger: Accounting;
  abstract readonly movement: Mobility;
  abstract readonly batteries: Energy | undefined;
  abstract readonly medium: Medium;

  readonly spec: ScenarioSpec;
  readonly world: World;
  readonly scheduler: Scheduler;
  readonly network: NetworkLayer;
  readonly hosts: NodeHost[];
  readonly overhears: boolean;
  readonly turns: Turns | undefined;
  tracer: Tracer | undefined = undefined;
  private readonly dispatcher: Dispatcher;
  private scenario!: ScenarioEvents;

  /** Without a world, the run is at its start. */
  constructor(
    readonly setup: Setup,
    world?: World,
  ) {
    this.spec = setup.spec;
    this.world = world ?? createWorld(setup);
    this.overhears = setup.protocols.some(({ handlers }) => handlers.overhear);
    this.turns = listsOrder(setup.spec) ? new Turns(setup, this.world) : undefined;
    this.scheduler = new Scheduler(this.world, setup.spec.duration, reason => this.refuse(reason));
    this.network = new NetworkLayer(this);
    this.dispatcher = new Dispatcher(this, this.network);
    this.hosts = this.dispatcher.hosts;
  }

  protected connect(isNew: boolean): void {
    this.scenario = new ScenarioEvents(this, this.network, this.dispatcher);
    if (isNew) this.explaining(() => this.scenario.begin());
  }

  /** The node whose handlers ran last. */
  get active(): number {
    return this.dispatcher.active;
  }

  // The clock chooses

  /** Runs all events up to and including `time`. */
  runUntil(time: number): void {
    this.explaining(() => {
      while (this.runSome(time)) {
        const shortage = memoryShortage();
        if (shortage) this.refuse(shortage);
      }
    });
  }

  /** False when no event is left up to `limit`. */
  private runSome(limit: number): boolean {
    const { world, dispatcher } = this;
    for (let count = 0; count < EVENTS_BETWEEN_MEMORY_CHECKS; count++) {
      if (!this.advance(limit)) return false;
      while (world.arriving !== null && world.raised.length === 0) dispatcher.receive(world.arriving);
    }
    return true;
  }

  /** Runs one event, which calls the handlers of at most one node. False when none is left up to `limit`. */
  step(limit = this.spec.duration): boolean {
    return this.explaining(() => this.advance(limit));
  }

  private advance(limit: number): boolean {
    const { world, batteries, scheduler } = this;
    if (world.raised.length > 0) {
      this.fireRaised();
      return true;
    }
    if (world.arriving) {
      this.dispatcher.receive(world.arriving);
      return true;
    }
    const listed = this.turns?.next();
    if (listed) return this.follow(listed, limit);
    const before = world.now;
    this.medium.advance?.(limit);
    const next = world.nextAt;
    if (batteries && batteries.nextCheck <= Math.min(next, limit)) {
      world.now = Math.max(world.now, batteries.nextCheck);
      for (const node of batteries.check())
        this.scenario.happen({ kind: 'fail', node, time: world.now }, 'battery empty');
      return true;
    }
    world.now = Math.max(world.now, Math.min(next, limit));
    if (world.now > before) world.statistics.eventsAtInstant = 0;
    if (next > limit) {
      world.turn = world.order;
      return false;
    }
    this.countEvents(1);
    if (scheduler.isEventNext()) this.fireEvent(scheduler.takeEvent());
    else this.fireAlarm(firstNode(world.alarms), firstBoots(world.alarms), scheduler.takeAlarm());
    return true;
  }

  // The caller chooses

  /** The events that may be fired next, the clock's choice first. */
  pending(): Pending[] {
    if (this.medium.advance || this.batteries)
      throw new Error('Only the clock can drive batteries, or a medium with events of its own.');
    return pendingIn(this.world);
  }

  /** Fires one of the latest `pending()`. Time moves on to it, but never back. */
  fire(chosen: Pending): void {
    this.moveTo(chosen.time);
    this.explaining(() => this.fireNow(chosen));
  }

  private moveTo(time: number): void {
    const { world } = this;
    if (time > world.now) [world.now, world.statistics.eventsAtInstant] = [time, 0];
  }

  private fireNow(chosen: Pending): void {
    if (chosen.kind === 'raised') return this.fireRaised();
    this.countEvents(1);
    if (chosen.kind === 'reception') return this.dispatcher.receive(this.takeReception(chosen));
    this.scheduler.remove(chosen);
    if (chosen.kind === 'alarm') this.fireAlarm(chosen.node, chosen.boots, chosen.item);
    else this.fireEvent(chosen);
  }

  /** Splits one listener off a transmission. The others go on waiting, and with `staysToo` this one as well. */
  private takeReception({ event, place }: PendingReception, staysToo = false): Arrival {
    const { frame, listeners, signals } = event.item;
    if (!staysToo && --event.item.count === 0) this.scheduler.remove(event);
    else if (frame.record) this.ledger.copied(frame.record);
    const take = (all: number[]): number[] => (staysToo ? [all[place]] : all.splice(place, 1));
    return { frame, listeners: take(listeners), signals: take(signals), count: 1, served: 0 };
  }

  // The scenario chooses

  private follow(next: Pending, limit: number): boolean {
    this.moveTo(Math.min(next.time, limit));
    if (next.time > limit) return false;
    const { event, turn } = this.turns!.choose(next, this.hosts);
    const act = turn?.happening.act;
    if (turn) this.scheduler.remove(turn.event);
    if (turn && (act === 'miss' || act === 'check')) this.tracer?.happened?.(turn.happening);
    if (event?.kind === 'reception' && act === 'miss')
      this.network.lose(this.takeReception(event).frame, 'link loss');
    else if (event?.kind === 'reception' && act === 'repeat')
      this.dispatcher.receive(this.takeReception(event, true));
    else if (event) this.fireNow(event);
    return true;
  }

  // Firing

  private fireRaised(): void {
    const { raised } = this.world;
    const first = raised.shift()!;
    // Each counts for more as the queue grows, since taking the first then takes longer.
    this.countEvents(1 + Math.floor(raised.length / 64));
    this.dispatcher.handle(first);
  }

  private fireAlarm(node: number, boots: number, alarm: Alarm): void {
    if (this.hosts[node].isStill(boots)) this.dispatcher.wake(node, alarm);
  }

  private fireEvent(event: Event): void {
    const { dispatcher, network } = this;
    if (event.kind === 'arrival') return dispatcher.receive(event.item);
    if (event.kind === 'application') return this.scenario.wakeApplication(event);
    if (event.kind === 'segment') return this.scenario.passUp(event.item.flow, event.item.segment!);
    if (event.kind === 'happening')
      return this.scenario.happen(this.spec.happenings[event.item], 'node down');
    if (event.kind === 'period') return this.ledger.startPeriod();
    if (!this.hosts[event.node].isStill(event.boots)) {
      if (event.kind !== 'start') network.lose(event.item, 'node down');
    } else if (event.kind === 'start') dispatcher.start(event.node);
    else if (event.kind === 'departure') network.depart(event.item);
    else dispatcher.reportFailure(event.item);
  }

  // Faults

  private countEvents(count: number): void {
    if ((this.world.statistics.eventsAtInstant += count) > MOST_EVENTS_AT_ONCE) this.refuse(REFUSALS.storm);
  }

  private explaining<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const { manifest } = this.hosts[this.active];
      const where = circumstances(this.spec, manifest, error.rule ?? -1, this.active, this.world.now);
      throw new RunFault(
        `${reasonOf(error, this.spec, manifest)} (${where})`,
        manifest.sites[error.site].span,
      );
    }
  }

  private refuse(reason: string): never {
    const { node, rule } = this.dispatcher.lastRule;
    const { manifest } = this.hosts[node];
    const where = circumstances(this.spec, manifest, rule, node, this.world.now);
    throw new RunFault(`${reason} (${where})`, manifest.rules[rule]?.span ?? this.spec.where?.item);
  }
}
