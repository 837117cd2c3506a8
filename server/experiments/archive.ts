// Another version of Hopstep cannot repeat a folder's runs, so they are set aside before it takes the folder.

import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { hash } from './jobs';
import { plotFilesIn } from './outdated';
import { REPORT_FILE, Store, TABLE_FILES, isSameStudy } from './store';
import type { Study } from './store';

function reportFilesIn(folder: string): [name: string, bytes: Buffer][] {
  return [REPORT_FILE, ...Object.values(TABLE_FILES), ...plotFilesIn(folder)]
    .filter(name => statSync(join(folder, name), { throwIfNoEntry: false })?.isFile())
    .map(name => [name, readFileSync(join(folder, name))]);
}

/** Copies another version's results to a folder of results of their own, and returns that. */
export function archive(store: Store, earlier: Study, next: Study): string | undefined {
  if (isSameStudy(earlier, next) || (earlier.version === next.version && earlier.engine === next.engine))
    return undefined;
  if (!earlier.jobs.some(job => store.run(job))) return undefined;
  const name = `${earlier.version.replace(/[^\w.-]/g, '_')}-${hash(JSON.stringify(earlier)).slice(0, 8)}`;
  const copy = new Store(join(store.folder, 'earlier', name));
  // Read first: a shard that shares the folder changes these only once the copy has its study.
  const files = reportFilesIn(store.folder);
  if (!copy.study()) for (const [file, bytes] of files) copy.write(file, bytes);
  for (const job of earlier.jobs) {
    const run = store.run(job);
    if (run) copy.save(job, run);
  }
  copy.describe(earlier);
  return copy.folder;
}
