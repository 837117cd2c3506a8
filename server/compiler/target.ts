import { compileProgram, compileProtocol } from '../../language/compile';
import { libraryFileOf, libraryUri } from '../../language/library';
import type { Protocol } from '../../language/lowered/declarations';
import type { Analysis, Project } from '../../language/project';
import type { CompileResult, RunTarget } from '../messages/language-server';

/** The file and all that it imports, directly or not. */
export function closureOf(analysis: Analysis, found = new Set<Analysis>()): Set<Analysis> {
  if (found.has(analysis)) return found;
  found.add(analysis);
  for (const imported of analysis.imports.values()) if (imported) closureOf(imported, found);
  return found;
}

/** A protocol that the file can see, or else a bundled one, with the file that has it. */
export function findProtocol(
  project: Project,
  from: Analysis,
  name: string,
): [Protocol, Analysis] | undefined {
  for (const analysis of [from, project.analyse(libraryUri(libraryFileOf(name)))]) {
    const found = analysis?.visible.find(declared => declared.kind === 'protocol' && declared.name === name);
    if (analysis && found?.kind === 'protocol') return [found, analysis];
  }
  return undefined;
}

export function firstError(
  analysis: Analysis,
): { problem: string; span: Analysis['diagnostics'][0]['span'] } | undefined {
  const errors = [...closureOf(analysis)].flatMap(({ diagnostics }) =>
    diagnostics.filter(({ severity }) => severity === 'error'),
  );
  const error = errors.find(({ code }) => code !== 'broken-import') ?? errors[0];
  return error && { problem: error.message, span: error.span };
}

export function compileTarget(project: Project, target: RunTarget): CompileResult {
  const analysis = project.analyse(target.uri);
  if (!analysis) return { problem: 'The file cannot be read.' };
  const error = firstError(analysis);
  if (error) return error;
  const scenarios = analysis.declarations.filter(declared => declared.kind === 'scenario');
  const scenario = scenarios.find(({ name }) => name === (target.scenario ?? name));
  if (!scenario)
    return {
      problem: target.scenario
        ? `The file has no scenario ${target.scenario}.`
        : 'The file has no scenario to run.',
    };
  const other = target.protocol === undefined ? undefined : findProtocol(project, analysis, target.protocol);
  if (target.protocol !== undefined && !other) return { problem: `There is no protocol ${target.protocol}.` };
  const files = closureOf(other?.[1] ?? analysis, closureOf(analysis));
  return {
    run: {
      target: { ...target, scenario: scenario.name },
      program: compileProgram(scenario),
      protocol: other && compileProtocol(other[0]),
      sources: Object.fromEntries([...files].map(({ uri, text }) => [uri, text])),
    },
  };
}
