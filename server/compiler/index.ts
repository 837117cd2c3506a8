// The compiler for callers outside the language server. It is bundled apart, so that a run of a
// bundled protocol loads no parser, and it therefore returns only plain data.

import { URI } from 'langium';
import { compileExperiment, compileProgram, compileProtocol } from '../../language/compile';
import type { Diagnostic } from '../../language/diagnostics';
import type { Scenario } from '../../language/lowered/scenario';
import { Project, formatted, hasErrors } from '../../language/project';
import type { Analysis } from '../../language/project';
import type { CompiledProtocol, Manifest } from '../../language/runtime/manifest';
import type { CompiledExperiment } from '../../language/scenario/experiment';
import { buildScenario } from '../../language/scenario/scenario';
import type { Program } from '../../language/scenario/scenario';
import { compileScenario } from '../../language/targets/js/scenario';
import { exists, libraryFiles, readText } from '../files';
import type { AblationTarget, CompiledAblation } from '../messages/ablation';
import type { CompareTarget } from '../messages/compare-panel';
import type {
  CompileResult,
  Declaration,
  ExportOrder,
  ExportResult,
  Problem,
  RunTarget,
  StartingPoint,
} from '../messages/language-server';
import { loadDataFiles } from '../runs/data-files';
import { InputError } from '../runs/errors';
import { compileAblation } from './ablation';
import { closureOf } from './analyses';
import { directBases } from './bases';
import { compileComparison } from './comparison';
import { exportProtocol } from './export-protocol';
import { ns3Sources } from './ns3-sources';
import type { Ns3Sources, Ns3SourcesOrder } from '../messages/ns3-sources';
import { starterOf, startingPoints } from './starters';
import { compileTarget } from './target';

export interface CompiledFile {
  /** Of the file, and of the imported files that have errors. */
  diagnostics: Diagnostic[];
  /** The file's own; none if it has errors. */
  protocols: CompiledProtocol[];
  programs: Program[];
  experiments: CompiledExperiment[];
  /** The URIs of the file, of all that it imports, and of the data files that they name. */
  inputs: string[];
}

function diagnosticsOf(analysis: Analysis, seen = new Set<Analysis>()): Diagnostic[] {
  if (seen.has(analysis)) return [];
  seen.add(analysis);
  const broken = [...analysis.imports.values()].filter(
    imported => imported && hasErrors(imported),
  ) as Analysis[];
  return [...broken.flatMap(imported => diagnosticsOf(imported, seen)), ...analysis.diagnostics];
}

export function compileAnalysis(analysis: Analysis): CompiledFile {
  const declarations = hasErrors(analysis) ? [] : analysis.declarations;
  return {
    diagnostics: diagnosticsOf(analysis),
    protocols: declarations.filter(declared => declared.kind === 'protocol').map(compileProtocol),
    programs: declarations.filter(declared => declared.kind === 'scenario').map(compileProgram),
    experiments: declarations.filter(declared => declared.kind === 'experiment').map(compileExperiment),
    inputs: [...closureOf(analysis)].flatMap(({ uri, dataFiles }) => [uri, ...dataFiles.keys()]),
  };
}

const project = new Project({ read: readText, exists, libraryFiles });

/** One spelling for each file, the one that imports resolve to. */
const analyse = (uri: string): Analysis | undefined => project.analyse(URI.parse(uri).toString());

/** Undefined if the file cannot be read. */
export function compileFile(uri: string): CompiledFile | undefined {
  const analysis = analyse(uri);
  return analysis && compileAnalysis(analysis);
}

/** One that the file declares or imports. The file must have no errors. */
export function visibleProtocol(uri: string, name: string): CompiledProtocol | undefined {
  const protocols = analyse(uri)?.visible.filter(declared => declared.kind === 'protocol');
  const found = protocols?.find(protocol => protocol.name === name);
  return found && compileProtocol(found);
}

export function compileRun(target: RunTarget): CompileResult {
  return compileTarget(project, { ...target, uri: URI.parse(target.uri).toString() });
}

export function ablationOf(target: AblationTarget): { ablation: CompiledAblation } | Problem {
  return compileAblation(project, { ...target, uri: URI.parse(target.uri).toString() });
}

export const basesOf = (manifest: Manifest): CompiledProtocol[] => directBases(project, manifest);

export const comparisonOf = (target: CompareTarget): ReturnType<typeof compileComparison> =>
  compileComparison(project, target);

export const allStartingPoints = (): StartingPoint[] => startingPoints(project);

export const starterFor = (base: Declaration, variant: Declaration): string | undefined =>
  starterOf(project, { name: base.name, uri: URI.parse(base.uri).toString() }, variant);

export const exportFromFile = (order: ExportOrder): ExportResult => exportProtocol(project, order);

export const ns3SourcesOf = (order: Ns3SourcesOrder): Ns3Sources | Problem => ns3Sources(project, order);

export function formatFile(
  uri: string,
): { before: string; after: string } | { errors: Diagnostic[] } | undefined {
  const analysis = analyse(uri);
  const after = analysis && formatted(analysis);
  return (
    analysis && (after === undefined ? { errors: analysis.diagnostics } : { before: analysis.text, after })
  );
}

/** The checker only sees that these files are there, since reading them at each keystroke would take too long. */
function dataFileErrors(scenario: Scenario): Diagnostic[] {
  try {
    loadDataFiles(buildScenario(compileScenario(scenario), {}).spec);
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.findings.map(({ message, span = scenario.span }) => ({
      severity: 'error',
      code: 'unknown-file',
      message,
      span,
    }));
  }
}

export function checkFile(uri: string): Diagnostic[] | undefined {
  const analysis = analyse(uri);
  if (!analysis) return undefined;
  const scenarios = hasErrors(analysis)
    ? []
    : analysis.declarations.filter(declared => declared.kind === 'scenario');
  return [...diagnosticsOf(analysis), ...scenarios.flatMap(dataFileErrors)];
}

export { watchCompilerFor } from './watches';
