import type { ExportTarget } from '../messages/language-server';
import { isScript } from '../messages/script-name';
import { InputError, UsageError } from '../runs/errors';
import { planChosenRun } from './choose-run';
import type { RunChoice } from './choose-run';
import { inputFiles, resolveProtocol } from './inputs';
import { EXIT, findingText, plural, print, warn } from './output';
import { uninterrupted } from './signals';

interface ExportFlags extends RunChoice {
  target: ExportTarget;
  out: string;
}

export async function exportCommand(source: string, flags: ExportFlags): Promise<number> {
  if (flags.scenario !== undefined || isScript(source)) return exportScenario(source, flags);
  const stray = (['protocol', 'seed', 'set', 'oracle', 'duration'] as const).find(
    name => flags[name] !== undefined,
  );
  if (stray) throw new UsageError(`--${stray} is for the export of a scenario. Name one with --scenario.`);
  if (flags.args?.length)
    throw new UsageError(`Only an ns-2 script takes arguments, such as '${flags.args[0]}'.`);
  return exportProtocol(source, flags);
}

async function exportScenario(path: string, flags: ExportFlags): Promise<number> {
  if (flags.target !== 'ns3') throw new UsageError('A scenario can be exported only with --target ns3.');
  if (flags.duration && !isScript(path))
    throw new UsageError('A scenario names its own length. Leave out --duration.');
  const plan = await planChosenRun(path, flags);
  for (const warning of plan.warnings) warn(findingText(warning, 'warning'));
  const { ns3SourcesOf } = await import('../compiler');
  const { exportStudy } = await import('../export/ns3-study');
  const { files, notes, where, commands } = await uninterrupted(() =>
    exportStudy(plan, flags.out, ns3SourcesOf, inputFiles()),
  );
  for (const note of notes) warn(findingText(note, 'note'));
  print(`Wrote ${plural(files.length, 'file')} for ${plan.spec.name} to ${flags.out}. ${where}`);
  for (const command of commands) print(`  ${command}`);
  return EXIT.done;
}

async function exportProtocol(reference: string, { target, out }: ExportFlags): Promise<number> {
  const { manifest, create } = await resolveProtocol(reference);
  if (create) throw new UsageError(`${reference} is already an export. Export from the .hop file.`);
  const { uri, name } = manifest;
  const { exportFromFile } = await import('../compiler');
  const result = await uninterrupted(() => exportFromFile({ uri, name, target, folder: out }));
  if ('problem' in result)
    throw result.span
      ? new InputError([{ message: result.problem, span: result.span }])
      : new UsageError(result.problem);
  print(`Wrote ${plural(result.files.length, 'file')} for ${name} to ${out}.`);
  return EXIT.done;
}
