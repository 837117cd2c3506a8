import type { DataPacket, Vector } from '../../../language/runtime/host';
import type { Flow, ScenarioSpec } from '../../../language/scenario/scenario';
import type { Frame, PacketRecord, Segment } from './frames';
import type { Scheduler } from './scheduler';
import type { Tracer, TransportEvent } from './tracer';
import type { Setup, World } from './world';

// All that the core knows of the models around it, and all that they know of the core.

/** What carries frames. It ends each one with `finish`, `lose` or `giveUp` of the layer above. */
export interface Medium {
  /** Bytes that every packet gains on its way down. */
  readonly ipHeader: number;
  /** How far a node is heard, where distance decides. */
  readonly range: number | undefined;
  /** The same for one node, at its own power. */
  rangeOf(node: number): number;
  /** Whether the range is only where half of the frames arrive. */
  readonly fades?: boolean;
  transmit(frame: Frame): void;
  /** Whether `b` can hear `a` now. With fading, whether at least half of the frames are strong enough. */
  linked(a: number, b: number): boolean;

  // For a medium whose links the scenario names.
  setLink?(a: number, b: number, status: LinkStatus): void;
  namedLinks?(): [number, number][];
  /** The longest time from a frame's departure to its arrival, where the medium does not hold it meanwhile. */
  flightTime?(from: number, to: number): number;

  // For a medium that holds frames, and has events of its own.
  /** Runs the medium's own events up to the core's next one, but not past `limit`. */
  advance?(limit: number): void;
  /** Takes from a node's queue the frames for a neighbour, which are then the caller's to end. */
  reclaim?(node: number, neighbour: number): Frame[];
  startUp?(node: number): void;
  /** The node has stopped: lose all that it holds. */
  shutDown?(node: number): void;
  queueLength?(node: number): number;
  isIdle?(node: number): boolean;
  /** The frames that are being sent at this moment. */
  onAir?(): Frame[];
  /** Whether a node is getting one of those. */
  hears?(node: number, frame: Frame): boolean;
}

/** Over a `broken` link a unicast is reported as a failure, and over a `silent` one it is lost without a report. */
export type LinkStatus = 'up' | 'broken' | 'silent';

/** What a medium calls. */
export interface UpperLayer {
  /** The first `count` listeners get the frame after the delay, each at its signal's power. */
  arrive(
    frame: Frame,
    listeners: ArrayLike<number>,
    signals: ArrayLike<number>,
    count: number,
    delay: number,
  ): void;
  /** The medium has done with a frame that was sent. */
  finish(frame: Frame): void;
  lose(frame: Frame, reason: string): void;
  /** Tells the sender's rules that the frame did not get through. */
  giveUp(frame: Frame, delay: number, cause?: string): void;
}

export interface Mobility {
  position(node: number, now: number): Vector;
  velocity(node: number, now: number): Vector;
}

export interface Energy {
  /** No battery runs empty before this. */
  readonly nextCheck: number;
  /** Whether `chargeRadio` has any effect. */
  readonly paysForRadio: boolean;
  /** The nodes whose battery has just run empty. */
  check(): number[];
  remaining(node: number): number;
  isEmpty(node: number): boolean;
  chargePacket(node: number, type: string): void;
  /** `share` is the radiated power, as a share of the medium's. */
  chargeRadio(node: number, start: number, end: number, sending: boolean, share: number): void;
  /** The watts that a radio draws while it sends at that share. */
  transmitDraw(share: number): number;
}

/** What an application can do. */
export interface ApplicationHost {
  now(): number;
  /** Uniform in [0, 1), from the flow's own stream. */
  random(): number;
  /** Hands a packet of this many bytes to the rules of the flow's source, or an ACK to those of its destination. */
  send(size: number, segment?: Segment): void;
  /** For the figures. */
  report(event: TransportEvent, value: number): void;
  /** The application's state, as plain data: the one that a restored run has, or else a new one. */
  state<T>(create: () => T): T;
}

/** What makes a flow's packets. Each method returns when it is to be woken next, or Infinity. */
export interface Application {
  start(): number;
  wake(): number;
  /** One of its segments has been delivered. The wake that this returns is in addition to those asked for before. */
  receive?(segment: Segment): number;
}

export interface TrafficFlow {
  readonly source: number;
  readonly destination: number;
  /** Absent where packets go at a mean rate, or one by one. */
  readonly kind?: 'tcp' | 'exponential' | 'pareto';
  /** What it was made from, for an export. Absent where `application` is. */
  readonly declared?: Flow;
  /** Absent for the scenario's single packets between two nodes, which are only tallied as a flow. */
  application?(host: ApplicationHost): Application;
}

/** Is told all that is counted. It changes nothing but `Statistics`. */
export interface Accounting {
  /** The times at which `startPeriod` is to be called, before all else that happens then. */
  periodStarts(): number[];
  startPeriod(): void;
  /** Returns the record of a new data packet, which has one copy. */
  originated(id: number, flow: number, segment: Segment | null): PacketRecord;
  reported(flow: number, event: TransportEvent, value: number): void;
  copied(record: PacketRecord): void;
  copyEnded(record: PacketRecord): void;
  delivered(node: number, record: PacketRecord, data: DataPacket): void;
  /** `rule` dropped it or had sent it, or is -1. */
  dropped(node: number, record: PacketRecord, reason: string, rule: number): void;
  /** The link layer gave up on it. */
  routeLost(record: PacketRecord): void;
  /** `bytes` include the IP header. */
  departed(frame: Frame, bytes: number): void;
  /** `protocol` is a place in the setup's list. */
  fired(protocol: number, rule: number): void;
  counted(node: number, counter: string, amount: number): void;
  recorded(node: number, samples: string, value: number): void;
  vanished(rule: string): void;
}

/** A run as its parts see it. The models are made one after another, so none may use a later one as it is made. */
export interface Context {
  readonly setup: Setup;
  readonly spec: ScenarioSpec;
  readonly world: World;
  readonly scheduler: Scheduler;
  readonly network: UpperLayer;
  readonly tracer: Tracer | undefined;
  /** Whether any node listens to unicasts for others. */
  readonly overhears: boolean;
  /** Present where the scenario lists the order of its events, or draws. */
  readonly turns: { draw(node: number): number | undefined } | undefined;
  readonly flows: readonly TrafficFlow[];
  readonly ledger: Accounting;
  readonly movement: Mobility;
  readonly batteries: Energy | undefined;
  readonly medium: Medium;
}
