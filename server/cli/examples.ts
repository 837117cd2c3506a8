import { cpSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PACKAGE_ROOT } from '../files';
import { EXIT, print } from './output';

/** A file that is already there stays as it is. */
export async function examplesCommand(folder: string): Promise<number> {
  const originals = join(PACKAGE_ROOT, 'examples');
  if (resolve(folder) !== originals) cpSync(originals, folder, { recursive: true, force: false });
  print(`The examples are in ${folder}.`);
  return EXIT.done;
}
