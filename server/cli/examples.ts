import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../files';
import { changeFiles } from '../output/change-files';
import { isTaken } from '../output/paths';
import { EXIT, print } from './output';
import { uninterrupted } from './signals';

/** A file that is already there stays as it is. */
export async function examplesCommand(folder: string): Promise<number> {
  const originals = join(PACKAGE_ROOT, 'examples');
  const missing = readdirSync(originals, { recursive: true, encoding: 'utf8' }).filter(
    name => statSync(join(originals, name)).isFile() && !isTaken(join(folder, name)),
  );
  await uninterrupted(() =>
    changeFiles(missing.map(name => [join(folder, name), readFileSync(join(originals, name))])),
  );
  print(`The examples are in ${folder}.`);
  return EXIT.done;
}
