// The requests that the extension adds to the Language Server Protocol.

import type { Finding, Position, Span } from '../../language/runtime/source';
import type { CompiledExperiment } from '../../language/scenario/experiment';
import type { Program, RunOptions } from '../../language/scenario/scenario';
import type { AblationTarget, CompiledAblation } from './ablation';
import type { CompareTarget, CompiledComparison } from './compare-panel';
import type { Diagram } from './views';

export { LIBRARY_SCHEME, libraryFileOf } from '../../language/library';
export { moduleNames } from '../../language/targets/ns3/module-names';

/** Names one run. */
export interface RunTarget {
  uri: string;
  /** The file's first scenario, if absent. */
  scenario?: string;
  /** Takes the place of the scenario's own: a protocol that the file can see, or a bundled one. */
  protocol?: string;
  seed?: number;
  /** For an ns-2 script, which takes its protocol as FILE.hop#Name too. */
  args?: string[];
  settings?: [name: string, text: string][];
  /** One of an experiment's runs, which then decides the scenario, the protocol and the settings. */
  experiment?: { name: string; contender: number; point: number[] };
  /** Whether to check invariants after each firing. By default, on ideal links with few nodes. */
  invariants?: boolean;
}

/** All that a worker needs for a run. */
export interface CompiledRun {
  target: RunTarget & { scenario: string };
  program: Program;
  options: RunOptions;
  /** The text of every file that it was compiled from, saved or not, by URI. */
  sources: Record<string, string>;
}

export interface Problem {
  problem: string;
  span?: Span;
}

export type CompileResult = { run: CompiledRun } | Problem;

/** A protocol or an experiment in a file. */
export interface Declaration {
  uri: string;
  name: string;
}

/** What a new variant can begin with: a protocol to extend, or a worked example to copy. */
export interface StartingPoint extends Declaration {
  summary: string;
  isExample: boolean;
}

export function variantNameProblem(name: string, base: string): string | undefined {
  if (!/^[\p{Lu}\p{Lo}][\p{L}\p{N}_]*$/u.test(name))
    return 'Begin the name with a capital letter, and use only letters and digits.';
  return name === base ? "Choose a name other than the base's." : undefined;
}

export interface ScenarioInfo {
  name: string;
  span: Span;
  expectations: number;
  /** The kind of the `verify` item that it has or inherits. */
  verifies?: 'network' | 'networks';
}

export interface Inherited {
  name: string;
  origin: string;
  heading: string;
  /** Ready to be pasted into a variant. */
  text: string;
}

export interface Overridables {
  inherited: Inherited[];
  insertAt: Position;
}

export const EXPORT_TARGETS = { js: 'JavaScript module', ns3: 'ns-3 routing protocol' } as const;
export type ExportTarget = keyof typeof EXPORT_TARGETS;

export interface ExportOrder extends Declaration {
  target: ExportTarget;
  folder: string;
}

export type ExportResult = { files: string[] } | Problem;

/** A scenario that has been written as an ns-3 program. */
export interface ExportedScenario {
  files: string[];
  /** What differs in ns-3. */
  notes: Finding[];
  /** The sentence that leads to the commands that run it. */
  where: string;
  commands: string[];
}

export interface ScriptReview {
  errors: Finding[];
  warnings: Finding[];
  /** The library's protocol that matches the script's. */
  protocol?: string;
}

/** A result is null where the file has no such protocol. */
export interface Requests {
  /** Without a file, the library's. */
  'hopstep/protocols': {
    params: { uri?: string };
    result: (Declaration & { summary: string; span: Span })[];
  };
  'hopstep/startingPoints': { params: object; result: StartingPoint[] };
  'hopstep/starter': { params: Declaration & { base: Declaration }; result: string | null };
  'hopstep/overridables': { params: Declaration; result: Overridables | null };
  'hopstep/effective': {
    params: Declaration;
    result: { text: string; base?: { name: string; text: string } } | null;
  };
  'hopstep/diagrams': { params: Declaration; result: Diagram[] | null };
  'hopstep/compile': { params: RunTarget; result: CompileResult };
  'hopstep/comparison': { params: CompareTarget; result: { comparison: CompiledComparison } | Problem };
  'hopstep/experiment': { params: Declaration; result: { experiment: CompiledExperiment } | Problem };
  'hopstep/ablation': { params: AblationTarget; result: { ablation: CompiledAblation } | Problem };
  'hopstep/export': { params: ExportOrder; result: ExportResult };
  'hopstep/exportScenario': { params: RunTarget & { folder: string }; result: ExportedScenario | Problem };
  'hopstep/script': { params: RunTarget; result: ScriptReview };
  'hopstep/import': { params: RunTarget & { folder: string }; result: ExportResult };
  'hopstep/scenarios': { params: { uri: string }; result: ScenarioInfo[] };
}

/** The commands that code lenses call, each with a RunTarget or a Declaration. */
export const COMMANDS = {
  step: 'hopstep.step',
  debug: 'hopstep.debug',
  verify: 'hopstep.verify',
  experiment: 'hopstep.experiment',
  ablate: 'hopstep.ablate',
  compare: 'hopstep.compare',
  newVariant: 'hopstep.newVariant',
  overrideRule: 'hopstep.overrideRule',
  showEffective: 'hopstep.showEffective',
  showDiagram: 'hopstep.showDiagram',
  export: 'hopstep.export',
  exportScenario: 'hopstep.exportScenario',
  exportScript: 'hopstep.exportScript',
  stepScript: 'hopstep.stepScript',
  importScript: 'hopstep.importScript',
  openExample: 'hopstep.openExample',
  openManual: 'hopstep.openManual',
} as const;
