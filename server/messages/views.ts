// What the panel shows, already in words: it needs no types, units or protocol to draw it.

import type { Span } from '../../language/runtime/source';
import type { Overview } from './overview';
import type { Colouring, PlotRequest, WatchPlots } from './watches';

export type { Range, Span } from '../../language/runtime/source';

export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
  height: number;
}

/** A state machine, laid out. The first state is the initial one. */
export interface Diagram {
  machine: string;
  width: number;
  height: number;
  states: (Box & { name: string })[];
  /** The rules between the same two states share an arrow. */
  arrows: { from: string; to: string; points: Point[]; rules: string[]; label: Box }[];
}

export interface RuleRef {
  name: string;
  origin: string;
  doc: string;
  /** The rule's name, and all of it. */
  span: Span;
  extent: Span;
}

/** What stays the same throughout a run. Times are nanoseconds. */
export interface RunInfo {
  scenario: string;
  protocol: string;
  seed: number;
  duration: number;
  nodes: string[];
  /** What the movement file calls each node, where that is not its number. */
  ids?: string[];
  /** Whether any node ever moves. */
  moves?: boolean;
  /** The part of the plane that the nodes are drawn in. */
  bounds: Box;
  /** In metres, where distance decides who hears whom. */
  range?: number;
  /** The same for each node, where their powers differ. */
  ranges?: number[];
  /** Whether a range is only where half of the frames arrive. */
  fades?: boolean;
  /** Whether links can be broken and healed by hand. */
  canEditLinks: boolean;
  /** Whether the protocol has a `nextHops` function to draw routes from. */
  hasRoutes: boolean;
  /** The nodes that send data, and those that it is for. */
  sources: number[];
  destinations: number[];
  /** Of all the run's protocols. Steps refer to rules by their place here. */
  rules: RuleRef[];
  packetTypes: string[];
  /** For each protocol of the run. */
  diagrams: Diagram[][];
  /** What has been done by hand, as scenario items. */
  edits: string[];
}

export interface Progress {
  steps: number;
  time: number;
  done: boolean;
  /** Why the run ended early. */
  fault?: { message: string; span?: Span };
  /** The drops and the link changes in each of a number of equal slices of the run. */
  drops: number[];
  changes: number[];
  /** For each rule. */
  firings: number[];
}

/** A firing, or something that happened without one. */
export type StepKind = 'firing' | 'unhandled' | 'drop' | 'change' | 'violation' | 'fault' | 'send';

export interface Row {
  step: number;
  kind: StepKind;
  time: number;
  /** -1 for a change of the network. */
  node: number;
  /** The rule's name, or what else happened. */
  title: string;
  event: string;
  /** What the rule did. */
  deeds: string;
  drops: boolean;
  /** For the first step of a reception: who sent what, and in which step. */
  arrival?: { from: number; packet: string; sentIn: number };
}

export interface Filter {
  node?: number;
  rule?: number;
  packet?: string;
  /** The steps behind one of the overview's numbers. */
  group?: string;
}

export interface Rows {
  /** Of the steps that pass the filter. */
  total: number;
  offset: number;
  rows: Row[];
}

export interface Candidate {
  rule: number;
  outcome: 'fired' | 'continued' | 'failed' | 'not tried';
  /** The part of the guard that failed, and its values. */
  failure?: { text: string; values: string; span: Span };
}

export interface Cell {
  text: string;
  /** Present if this step changed it. */
  was?: string;
}

export interface TableView {
  name: string;
  columns: string[];
  /** How many of the columns are keys. */
  keys: number;
  rows: { cells: Cell[]; change?: 'added' | 'removed' }[];
  /** The unchanged rows that are left out of a long table. */
  omitted: number;
}

export interface MachineView {
  machine: string;
  /** Such as `Receiver[S]`. */
  instance: string;
  state: string;
  /** The transition of this step. */
  taken?: { from: string; rule: string };
}

export interface NodeView {
  node: number;
  /** Its place among the run's protocols. */
  protocol: number;
  facts: string;
  tables: TableView[];
  machines: MachineView[];
}

export interface Flight {
  from: number;
  to: number;
  label: string;
  data: boolean;
  /** From 0 as it leaves to 1 as it arrives. */
  progress: number;
  /** Whether it is the packet of this step. */
  current: boolean;
  /** In a scenario that lists its order: all that waits for this node from this sender, oldest first. */
  waiting?: boolean;
}

export interface NetworkView {
  places: Point[];
  down: number[];
  /** Those that are down because they have not entered, or have left. */
  absent?: number[];
  /** In metres, in a run with heights: each node's, and the greatest of the run. */
  heights?: { nodes: number[]; top: number };
  /** Where each node has lately been, oldest first. */
  trails?: Point[][];
  /** Over a `oneWay` link, only `b` hears `a`. */
  links: { a: number; b: number; up: boolean; oneWay?: boolean; wire?: boolean }[];
  flights: Flight[];
  /** The data packet in view: the one that is followed, or that the step handles, or that led to the step. */
  packet?: { id: number; source: number; destination: number };
  colouring?: Colouring;
  /** The node that the routes lead to. */
  toward?: number;
  /** `spare` is any next hop but the first. */
  routes: { from: number; to: number; spare: boolean }[];
}

/** What the reader has chosen to look at. Without a node, the view follows the one that fires. */
export interface Focus {
  node?: number;
  /** Where the drawn routes lead, or -1 for no routes. By default, where the packet in view goes. */
  destination?: number;
  trails?: boolean;
  /** The expression that colours the nodes. */
  colour?: string;
  /** The expressions that are plotted over time. */
  plots?: PlotRequest[];
  filter: Filter;
  /** The number of a data packet to follow. */
  packet?: number;
}

export interface StepView {
  /** Absent before the first step. */
  row?: Row;
  /** The step's place among those that pass the filter, or of the next one that does. */
  place: number;
  rule?: number;
  /** The event's packet with its fields, and its number if it is data. */
  contents?: string;
  packet?: number;
  /** The statement that the debugger waits at. The firing node is shown as it is before that runs. */
  pausedAt?: Span;
  logs: string[];
  candidates: Candidate[];
  /** The steps that led to this one, nearest first. */
  causes: Row[];
  /** The steps that handled the followed packet. */
  journey?: { packet: number; rows: Row[]; fate: string };
  network: NetworkView;
  node: NodeView;
}

export type Edit = { kind: 'break' | 'heal' | 'send'; a: number; b: number };

/** What the panel asks of a run. */
export type Command =
  | { kind: 'goTo'; step: number }
  | { kind: 'goToTime'; time: number }
  /** Among the steps that pass the filter. */
  | { kind: 'move'; by: number }
  | { kind: 'focus'; focus: Focus }
  | { kind: 'rows'; offset: number; count: number }
  /** Takes the place of the plots that were asked for before. */
  | { kind: 'plot'; plots: PlotRequest[] }
  | { kind: 'edit'; edit: Edit }
  | { kind: 'overview' }
  /** Goes to the group's first step. */
  | { kind: 'showGroup'; group: string }
  | { kind: 'clearEdits' };

/** What a run tells the panel. */
export type Update =
  | { kind: 'info'; info: RunInfo }
  | { kind: 'progress'; progress: Progress }
  | { kind: 'view'; view: StepView }
  | { kind: 'rows'; rows: Rows }
  | { kind: 'plots'; plots: WatchPlots }
  | { kind: 'overview'; overview: Overview }
  /** The run could not be made or has died. What was shown before is out of date. */
  | { kind: 'problem'; message: string; span?: Span };
