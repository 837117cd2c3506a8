import { BROADCAST } from '../../../language/runtime/host';
import type { Happening } from '../../../language/scenario/scenario';
import type { Dispatcher } from './dispatcher';
import type { Event } from './events';
import type { Segment } from './frames';
import type { Application, Context } from './models';
import type { NetworkLayer } from './network-layer';
import { createStreams, draw } from './random';
import { modelState } from './world';
import type { World } from './world';

/** Carries out what the scenario asks for: its traffic, its timed items, and the starts and stops of nodes. */
export class ScenarioEvents {
  private readonly world: World;
  private readonly applications: (Application | undefined)[];

  constructor(
    private readonly context: Context,
    private readonly network: NetworkLayer,
    private readonly dispatcher: Dispatcher,
  ) {
    const { world, flows, spec } = context;
    const streams = modelState(world, 'traffic', () => createStreams(spec.seed, 'traffic', flows.length));
    this.world = world;
    this.applications = flows.map((flow, index) =>
      flow.application?.({
        now: () => world.now,
        random: () => draw(streams, index),
        send: (size, segment) => this.originate(index, size, segment),
        report: (event, value) => {
          context.ledger.reported(index, event, value);
          context.tracer?.reported?.(index, event, value);
        },
        state: create => modelState(world, `flow ${index}`, create),
      }),
    );
  }

  /** Schedules the first events of a new world. */
  begin(): void {
    const { scheduler, spec, ledger } = this.context;
    ledger.startPeriod();
    for (const time of ledger.periodStarts()) if (time > 0) scheduler.schedule('period', time, 0, 0, null);
    const { nodes } = this.world;
    const isAbsence = ({ kind, time }: Happening): boolean => kind === 'leave' && time === 0;
    for (const each of spec.happenings)
      if (each.kind === 'leave' && isAbsence(each)) nodes[each.node].absent = true;
    nodes.forEach(({ absent }, node) => (absent ? this.shutDown(node, 'node down') : this.boot(node)));
    spec.happenings.forEach((happening, index) => {
      // The moves of a movement file are too many to be steps.
      if (happening.kind === 'move' ? happening.where : !isAbsence(happening))
        scheduler.schedule('happening', happening.time, 0, 0, index);
    });
    this.applications.forEach((application, flow) => {
      const time = application?.start() ?? Infinity;
      if (time < spec.duration) scheduler.schedule('application', time, 0, 0, flow);
    });
  }

  wakeApplication(event: Event & { kind: 'application' }): void {
    const time = this.applications[event.item]!.wake();
    // A packet handed over at the very end could never arrive.
    if (time < this.context.spec.duration) this.context.scheduler.repeat(event, time);
  }

  passUp(flow: number, segment: Segment): void {
    const { spec, scheduler } = this.context;
    if (this.world.now >= spec.duration) return;
    const time = this.applications[flow]!.receive!(segment);
    if (time < spec.duration) scheduler.schedule('application', time, 0, 0, flow);
  }

  /** `reason` is for the data that a stopped node loses. */
  happen(happening: Happening, reason: string): void {
    const { tracer, medium, flows } = this.context;
    // The clock meets a turn only after one that could not be taken.
    if (happening.kind === 'turn') return;
    tracer?.happened?.(happening);
    if (happening.kind === 'send') {
      const { source, destination, size } = happening;
      const flow = flows.findIndex(
        each => !each.application && each.source === source && each.destination === destination,
      );
      this.originate(flow, size);
    } else if (happening.kind === 'fail' || happening.kind === 'reboot') {
      this.shutDown(happening.node, reason);
      this.world.nodes[happening.node].failed = happening.kind === 'fail';
      if (this.canRun(happening.node)) this.boot(happening.node);
    } else if (happening.kind === 'leave') {
      this.world.nodes[happening.node].absent = true;
      this.shutDown(happening.node, reason);
    } else if (happening.kind === 'enter') {
      this.enter(happening.node);
    } else if (happening.kind === 'flush') {
      this.flush(happening.node);
    } else if (happening.kind === 'break') {
      medium.setLink?.(happening.a, happening.b, happening.silently ? 'silent' : 'broken');
    } else if (happening.kind === 'heal') {
      medium.setLink?.(happening.a, happening.b, 'up');
    }
  }

  private originate(flow: number, size: number, segment: Segment | null = null): void {
    const { source, destination } = this.context.flows[flow];
    if (!this.world.nodes[segment?.isAck ? destination : source].absent)
      this.dispatcher.originate(flow, size, segment);
  }

  private flush(node: number): void {
    for (const neighbour of [BROADCAST, ...this.world.nodes.keys()])
      for (const frame of this.context.medium.reclaim?.(node, neighbour) ?? [])
        this.context.network.lose(frame, 'queue reset');
  }

  private canRun(node: number): boolean {
    const { absent, failed } = this.world.nodes[node];
    return !absent && !failed && !this.context.batteries?.isEmpty(node);
  }

  /** The node starts at once, so that it is ready for a flow that begins at the same time. */
  private enter(node: number): void {
    this.world.nodes[node].absent = false;
    if (!this.canRun(node)) return;
    this.context.medium.startUp?.(node);
    this.dispatcher.enter(node).reset(true);
    this.dispatcher.start(node);
  }

  private boot(node: number): void {
    const { medium, scheduler } = this.context;
    medium.startUp?.(node);
    this.dispatcher.enter(node).reset(true);
    scheduler.schedule('start', this.world.now, node, this.world.nodes[node].boots, null);
  }

  private shutDown(node: number, reason: string): void {
    const host = this.dispatcher.enter(node);
    for (const { data, record } of this.world.nodes[node].buffered.splice(0)) {
      this.network.drop(node, data, record, reason, -1);
      this.context.ledger.copyEnded(record);
    }
    this.context.medium.shutDown?.(node);
    host.reset(false);
  }
}
