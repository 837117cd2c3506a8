// The files that `hopstep run` writes.

import { OutputFile } from '../formats/output-file';
import { identityOf, targetOf } from '../output/paths';
import { UsageError } from '../runs/errors';
import { warn } from './output';
import { uninterrupted } from './signals';

function isSourceName(path: string): boolean {
  const isSource = (name: string): boolean => /\.hop$/i.test(name);
  try {
    return isSource(path) || isSource(targetOf(path));
  } catch {
    // A pipe has no target, and what else is wrong is told when the file is opened.
    return false;
  }
}

/** Changes no file. Refuses a path that is one of the inputs under any name. */
export function openOutputs(
  paths: (string | undefined)[],
  inputs: () => string[],
): (OutputFile | undefined)[] {
  const named = paths.filter(path => path !== undefined);
  const taken = named.length > 0 ? inputs().map(identityOf) : [];
  for (const path of named) {
    if (path === '') throw new UsageError('The name of an output file is empty.');
    if (taken.includes(identityOf(path)))
      throw new UsageError(`${path} is an input or another output. Write to another file.`);
    if (isSourceName(path))
      throw new UsageError(`${path} is named like a source file. Write to another file.`);
    taken.push(identityOf(path));
  }
  return paths.map(path => (path === undefined ? undefined : new OutputFile(path)));
}

/** What a run wrote before a fault helps to find the fault, but does not take the place of an earlier file. */
export async function keepOutputs(outputs: OutputFile[], faulted: boolean): Promise<void> {
  const kept = outputs.filter(({ replaces }) => !(faulted && replaces));
  if (kept.length > 0) await uninterrupted(() => OutputFile.keep(kept));
  for (const { path } of outputs.filter(output => !kept.includes(output)))
    warn(`${path} is left as it was, because of the fault. Name a new file to see the run up to the fault.`);
}
