// A scenario as plain data. Nodes are addresses, times nanoseconds, and the rest is in base units.

import type { Scalar } from '../runtime/host';
import type { Network, Probe } from '../runtime/inspection';
import { instantiate } from '../runtime/load';
import type { CompiledProtocol, Described, ParamInfo, Site } from '../runtime/manifest';
import type { Span } from '../runtime/source';
import { withDefaults } from './settings';
import type { Setting } from './settings';
import type { Bursts, Tcp, TransferCommand } from './transport';

/** Where an item is written (`item`), and where each of its values is. */
export interface Located {
  where?: Record<string, Span>;
}

export interface ProtocolChoice extends Located {
  /** A key of the program's protocols. */
  key: string;
  params: Record<string, Scalar>;
  nodes: number[];
  /** The role whose nodes run it, in place of `nodes`. */
  role?: string;
}

/** A named group of nodes, which are listed or else drawn by the seed. */
export interface Role extends Located {
  name: string;
  listed: number[];
  /** How many to draw, or null where they are listed. */
  size: number | null;
  isPercent: boolean;
  /** The earlier role whose nodes it is drawn from. */
  among: string | null;
}

/** What a script does to a flow after its first start. `rate` and `size` hold from then on. */
export interface RateChange {
  kind: 'start' | 'stop' | 'set';
  time: number;
  rate: number;
  size: number;
}

/** What follows `over` and `bursts`. */
export interface Layers {
  tcp?: Located & Tcp;
  bursts?: Located & Bursts;
}

export interface Flow extends Located, Layers {
  source: number;
  destination: number;
  /** Packets a second. Zero for a bulk transfer over TCP. */
  rate: number;
  size: number;
  from: number;
  until: number | null;
  gaps: 'even' | 'dithered' | 'poisson';
  mostPackets: number | null;
  /** A larger payload leaves as several packets of at most this size. */
  largest?: number;
  /** In the order of their times. With these, `until` is null. */
  changes?: RateChange[];
  /** For TCP, in order of time. They take the place of a bulk transfer's `from`, `until` and `amount`. */
  commands?: TransferCommand[];
  /** ns-2's flow id and ports, for a trace. Without it, each node numbers its ports in the order of the flows. */
  label?: { id: number; sourcePort: number; destinationPort: number };
}

/** One step of a scenario that lists the order of its events. Until its last turn, nothing else reaches a node. */
export interface Turn extends Located {
  kind: 'turn';
  time: number;
  act: 'receive' | 'miss' | 'repeat' | 'failure' | 'start' | 'wake' | 'check';
  node: number;
  packet?: string;
  /** The packet's sender, or for a failure its addressee. */
  peer?: number;
  /** How many such packets that have waited longer are passed over. */
  skipping?: number;
}

export type Happening = Located & { time: number } & (
    | { kind: 'break'; a: number; b: number; silently: boolean }
    | { kind: 'heal'; a: number; b: number }
    | { kind: 'send'; source: number; destination: number; size: number }
    /** Without a speed, the node jumps. A coordinate that is null or missing stays as it is. */
    | {
        kind: 'move';
        node: number;
        x: number | null;
        y: number | null;
        z?: number;
        speed: number | null;
        /**
         * For a jump that does not stop the node: every timed `set X_`, `set Y_` or `set Z_` of ns-2, each as one
         * move with its own coordinate alone, in the script's order. The node keeps the velocity of its last
         * `setdest`, even if it had arrived, and each coordinate stops at that of the destination.
         */
        keepsGoing?: true;
      }
    /** A node that has left is absent: it is off, and its flows make no packets. */
    | { kind: 'enter' | 'leave'; node: number }
    | { kind: 'fail' | 'reboot'; node: number }
    /** The node loses the frames that wait in its queue. */
    | { kind: 'flush'; node: number }
    | { kind: 'lose'; packet: string; node: number | null; listener: number | null; until: number | null }
    | Turn
  );

/** Two-way, and with the medium's loss and delay, unless it says otherwise. */
export type Link = [
  a: number,
  b: number,
  options?: Located & { oneWay?: true; loss?: number; delay?: number },
];

export type Move = Extract<Happening, { kind: 'move' }>;

/** Something that a condition reads, which another protocol put in the scenario's place may lack. */
export interface Need {
  kind: 'field' | 'count';
  name: string;
  signature: string;
}

export interface StoreReads {
  /** The stores whose entries some code sees in their order. */
  listed: string[];
  /** Those of which it asks how long an entry has left. */
  timed: string[];
}

/** What a condition depends on. */
export interface ConditionReads extends StoreReads {
  /** The nodes whose state it reads. Null where they may be any. */
  nodes: number[] | null;
  figures: { name: string; argument: string | null; isCompared: boolean }[];
  /** Whether each of the parts that `&&` joins reads at most one node, which it names. */
  isNodeByNode: boolean;
}

/** Without a time, it is judged at the end, and with `always` also after each event. */
export type Expectation = Located & { time: number | null; text: string; name?: string; always?: true } & (
    | {
        kind: 'fired';
        rule: string;
        node: number | null;
        from: number | null;
        until: number | null;
        times: number | null;
      }
    | { kind: 'path'; source: number; destination: number; nodes: number[] }
    | { kind: 'violated'; invariant: string; negated: boolean }
    | { kind: 'condition'; index: number; needs: Need[]; reads: ConditionReads }
  );

export interface ScenarioSpec extends Located {
  name: string;
  duration: number;
  /** The figures leave out all that began before this time. */
  warmup: number;
  seed: number;
  /** Of the first nodes. The others are n3, n4 and so on, by address. */
  nodeNames: string[];
  /** Null where the names or a movement file tell. */
  nodeCount: number | null;
  /** Every use of a name like n3. */
  numbered: (Located & { node: number })[];
  /** The first is for every node that no other lists. */
  protocols: ProtocolChoice[];
  roles: Role[];
  links: Link[] | null;
  /** Links beside those that distance gives. */
  wires?: Link[];
  placements: (Located & {
    node: number;
    x: number | null;
    y: number | null;
    z?: number;
    charge: number | null;
    /** What its radio radiates, in place of the medium's `transmitPower`. */
    power?: number;
  })[];
  medium: Located & Setting<'medium'>;
  movement: (Located & Setting<'movement'>) | null;
  /** The movements that name their nodes. */
  groupMovements?: (Located & Setting<'movement'>)[];
  /** What a movement file calls each node, where that is not its number. */
  nodeIds?: string[];
  /** Set by an ns-2 file with heights, since ns-2's channel ends where a node on the ground would sense nothing. */
  groundCutoff?: true;
  traffic: (Located & Setting<'traffic'> & Layers)[];
  battery: (Located & Setting<'battery'>) | null;
  /** Absent where none is granted, so that stored results of such scenarios stay valid. */
  oracles?: string[];
  /** Absent where not given, like `draws`. */
  verify?: Located & Setting<'verify'>;
  /** The first random draws of nodes, each from 0 to 1. */
  draws?: (Located & { node: number; values: number[] })[];
  flows: Flow[];
  happenings: Happening[];
  expectations: Expectation[];
}

export interface BuiltScenario {
  params: Record<string, Scalar>;
  spec: ScenarioSpec;
  conditions: ((network: Network, probe: Pick<Probe, 'operand' | 'test'>) => boolean)[];
}

export interface CompiledScenario extends Described {
  params: ParamInfo[];
  /** The keys of the protocols named after `under`. */
  baselines: string[];
  /** How many it has. */
  expectations: number;
  /** The body of a function of `$rt` and `$params`, which returns a BuiltScenario. */
  code: string;
  sites: Site[];
  /** In place of the code, for a run that no .hop file describes. */
  spec?: ScenarioSpec;
}

/** All that a run needs, as plain data that can be sent to a worker. */
export interface Program {
  scenario: CompiledScenario;
  protocols: Record<string, CompiledProtocol>;
}

export interface RunOptions {
  /** Takes the place of the scenario's own protocol. */
  protocol?: CompiledProtocol;
  /** For that protocol, over what the scenario gives. */
  params?: Record<string, Scalar>;
  seed?: number;
  /** Parameters of the scenario or of its protocols, with values as written in a .hop file. */
  settings?: [name: string, text: string][];
  /** Granted besides the scenario's own. */
  oracles?: string[];
}

export function buildScenario(scenario: CompiledScenario, params: Record<string, Scalar>): BuiltScenario {
  const { spec } = scenario;
  // Callers replace the spec's values and add happenings.
  if (spec) return { params: {}, spec: { ...spec, happenings: [...spec.happenings] }, conditions: [] };
  return instantiate(scenario.code, params);
}

export function nodeName(spec: Pick<ScenarioSpec, 'nodeNames'>, address: number): string {
  return spec.nodeNames[address] ?? `n${address}`;
}

export const listsOrder = ({ happenings, draws }: ScenarioSpec): boolean =>
  draws !== undefined || happenings.some(({ kind }) => kind === 'turn');

export const DEFAULT_PAYLOAD = 512;

export function blankSpec(): ScenarioSpec {
  return {
    name: '',
    duration: 0,
    warmup: 0,
    seed: 1,
    nodeNames: [],
    nodeCount: null,
    numbered: [],
    protocols: [],
    roles: [],
    links: null,
    placements: [],
    medium: withDefaults('medium', 'ideal'),
    movement: null,
    traffic: [],
    battery: null,
    flows: [],
    happenings: [],
    expectations: [],
  };
}
