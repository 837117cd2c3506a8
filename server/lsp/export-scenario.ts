import type { Project } from '../../language/project';
import { ns3Sources } from '../compiler/ns3-sources';
import { compileTarget } from '../compiler/target';
import { pathOf } from '../files';
import type { ExportedScenario, Problem, RunTarget } from '../messages/language-server';
import { InputError, UsageError, isSystemError, systemErrorText } from '../runs/errors';
import { planRun } from '../runs/plan';

export async function exportScenario(
  project: Project,
  { folder, ...target }: RunTarget & { folder: string },
): Promise<ExportedScenario | Problem> {
  const { exportStudy } = await import('../export/ns3-study');
  const compiled = compileTarget(project, target);
  if ('problem' in compiled) return compiled;
  const { program, options, sources } = compiled.run;
  const inputs = Object.keys(sources).flatMap(uri => pathOf(uri) ?? []);
  try {
    return exportStudy(planRun(program, options), folder, order => ns3Sources(project, order), inputs);
  } catch (error) {
    if (error instanceof InputError) return { problem: error.message, span: error.findings[0].span };
    if (error instanceof UsageError) return { problem: error.message };
    if (isSystemError(error)) return { problem: systemErrorText(error) };
    throw error;
  }
}
