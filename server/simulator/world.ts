import type { NodeState, RaisedEvent } from '../../language/runtime/host';
import type { InspectableHandlers } from '../../language/runtime/inspection';
import type { Manifest } from '../../language/runtime/manifest';
import type { Flow, ScenarioSpec } from '../../language/runtime/scenario';
import { createAlarms } from './alarms';
import type { Alarms } from './alarms';
import { createBatteries } from './batteries';
import type { BatteryState } from './batteries';
import type { Arrival, Event, Frame } from './events';
import { createIdealState } from './ideal-medium';
import type { IdealState } from './ideal-medium';
import { createLedger } from './ledger';
import type { Ledger, Ticket } from './ledger';
import { createMovement } from './movement';
import type { MovementState } from './movement';
import { createStreams } from './random';
import type { Streams } from './random';
import type { Injection } from './traffic';
import { createWifiState } from './wifi/state';
import type { WifiState } from './wifi/state';

/** What stays the same throughout a run. The scenario's data files have been read into it. */
export interface Setup {
  spec: ScenarioSpec;
  nodeCount: number;
  /** In the order of the scenario's protocol choices. */
  protocols: { manifest: Manifest; handlers: InspectableHandlers }[];
  /** Whether each data packet remembers the nodes that it passed. */
  keepsTrails?: boolean;
}

export interface NodeRecord {
  state: NodeState;
  up: boolean;
  boots: number;
  /** The data in its buffers. */
  buffered: { ticket: Ticket; data: Frame['packet'] }[];
}

/** All that changes in a run, as plain data: a copy of it carries on exactly as the original would. */
export interface World {
  now: number;
  /** Counts what has been scheduled. */
  order: number;
  /** The `order` of the event under way. Of those due now, all below it are over. */
  turn: number;
  firings: number;
  frames: number;
  /** The events so far at the present instant. */
  burst: number;
  /** Two heaps, so that the many far-off alarms do not slow down the few events that are near. */
  queue: Event[];
  alarms: Alarms;
  /** The time of the first event in either. */
  nextAt: number;
  /** What rules have raised; it goes before everything in the queue. */
  raised: { node: number; event: RaisedEvent; cause: number }[];
  /** A transmission that some listeners have yet to get. */
  arriving: Arrival | null;
  nodes: NodeRecord[];
  protocolStreams: Streams;
  trafficStreams: Streams;
  movement: MovementState;
  medium: IdealState | WifiState;
  batteries: BatteryState | null;
  ledger: Ledger;
}

export function createWorld(
  { spec, nodeCount, protocols }: Setup,
  flows: Flow[],
  singles: Injection[],
): World {
  return {
    now: 0,
    order: 0,
    turn: 0,
    firings: 0,
    frames: 0,
    burst: 0,
    queue: [],
    alarms: createAlarms(),
    nextAt: Infinity,
    raised: [],
    arriving: null,
    nodes: Array.from({ length: nodeCount }, () => ({ state: {}, up: true, boots: 0, buffered: [] })),
    protocolStreams: createStreams(spec.seed, 'protocol', nodeCount),
    trafficStreams: createStreams(spec.seed, 'traffic', flows.length),
    movement: createMovement(spec, nodeCount),
    medium: spec.medium.kind === 'wifi' ? createWifiState(nodeCount) : createIdealState(spec, nodeCount),
    batteries: createBatteries(spec, nodeCount),
    ledger: createLedger(
      [...flows, ...singles],
      protocols.map(({ manifest }) => manifest.rules.length),
    ),
  };
}
