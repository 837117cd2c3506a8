import { readFileSync } from 'node:fs';
import { encodeLike } from '../../language/syntax/decode';
import { uriOf } from '../files';
import { changeFiles } from '../output/change-files';
import { targetOf } from '../output/paths';
import { hopFilesIn, unreadable } from './inputs';
import { EXIT, diagnosticText, print, warn } from './output';
import { uninterrupted } from './signals';

/** Prints the files that it changes, or with `check` would change. If one cannot be read or written, none changes. */
export async function formatCommand(paths: string[], { check }: { check?: boolean }): Promise<number> {
  const { formatFile } = await import('../compiler');
  const changed = new Map<string, Uint8Array>();
  let status: number = EXIT.done;
  for (const path of hopFilesIn(paths)) {
    const result = formatFile(uriOf(path));
    if (!result) throw unreadable(path);
    if ('errors' in result) {
      for (const error of result.errors) warn(diagnosticText(error));
      status = EXIT.failed;
    } else if (result.before.includes('\uFFFD')) {
      warn(
        `${path}: error: This file is not UTF-8 or UTF-16, so formatting would lose characters. Save it as UTF-8.`,
      );
      status = EXIT.failed;
    } else if (result.after !== result.before) {
      changed.set(path, encodeLike(readFileSync(path), result.after));
    }
  }
  if (!check)
    await uninterrupted(() =>
      changeFiles(new Map([...changed].map(([path, bytes]) => [targetOf(path), bytes]))),
    );
  for (const path of changed.keys()) print(path);
  return check && changed.size > 0 ? EXIT.failed : status;
}
