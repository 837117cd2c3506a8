import type { ExportTarget } from '../messages/language-server';
import { InputError, UsageError } from '../runs/errors';
import { resolveProtocol } from './inputs';
import { EXIT, plural, print } from './output';
import { uninterrupted } from './signals';

export async function exportCommand(
  reference: string,
  { target, out }: { target: ExportTarget; out: string },
): Promise<number> {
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
