// The channels of the Compare view: its page, the extension host, and the worker that holds both runs.

import type { CompiledProtocol } from '../../language/runtime/manifest';
import type { Program } from '../../language/scenario/scenario';
import type { Divergence, LonePacket, OverviewDifference, Pair, Side } from './compare';
import type { NetworkView, Progress, Row, RunInfo, Span } from './views';

/** Names one comparison. */
export interface CompareTarget {
  /** The scenario's file. */
  uri: string;
  scenario: string;
  protocol: { uri: string; name: string };
  /** The protocol's first base, if absent. */
  against?: { uri: string; name: string };
  seed?: number;
}

export interface CompiledComparison {
  target: CompareTarget;
  program: Program;
  protocols: Pair<CompiledProtocol>;
  /** Which base was taken, where none was named. */
  note?: string;
  /** The text of every file that it was compiled from, saved or not, by URI. */
  sources: Record<string, string>;
}

export interface CompareInfo {
  /** Both runs have the same nodes, places and flows. */
  run: RunInfo;
  names: Pair<string>;
  note?: string;
  /** Whether the medium is a radio, on which one seed says little. */
  chaotic: boolean;
}

export interface SideView {
  /** The last step up to the time in view, or the one that was asked for. */
  row?: Row;
  rule?: Span;
  network: NetworkView;
  /** The steps that handled the followed packet. */
  journey?: Row[];
}

export interface CompareView {
  time: number;
  sides: Pair<SideView>;
  /** The followed packet's place among those that only one run delivered. */
  packet?: number;
  /** The node that the drawn routes lead to. */
  destination?: number;
}

export type CompareCommand =
  | { kind: 'goToTime'; time: number }
  /** The other run goes to the same time. */
  | { kind: 'goTo'; side: Side; step: number }
  | { kind: 'move'; side: Side; by: number }
  /** To the first of the steps behind one of the overview's numbers. */
  | { kind: 'goToGroup'; side: Side; group: string }
  | { kind: 'goToDifference'; of: 'acts' | 'fields' }
  /** To a packet's fate in the run that did not deliver it. */
  | { kind: 'follow'; packet: number }
  | { kind: 'routes'; destination?: number };

export type CompareUpdate =
  | { kind: 'info'; info: CompareInfo; view: CompareView }
  | { kind: 'progress'; progress: Pair<Progress> }
  | { kind: 'view'; view: CompareView }
  | { kind: 'divergence'; divergence: Divergence }
  /** When both runs have ended without a fault. */
  | { kind: 'totals'; overview: OverviewDifference; packets: LonePacket[] }
  | { kind: 'problem'; message: string; span?: Span };

export type ToCompareWorker =
  | CompareCommand
  | { kind: 'load'; comparison: CompiledComparison; time: number }
  /** Send everything again, for a page that has reloaded. */
  | { kind: 'refresh' };

export type FromComparePage =
  | CompareCommand
  | { kind: 'ready' }
  | { kind: 'reveal'; span: Span }
  | { kind: 'rerun' }
  | { kind: 'choose'; what: 'scenario' | 'against' | 'seed' };

export type ToComparePage = CompareUpdate | { kind: 'target'; target: CompareTarget };

/** What the page keeps across a reload of the window. */
export interface CompareMemory {
  target?: CompareTarget;
  time?: number;
}
