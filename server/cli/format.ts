import { chmodSync, readFileSync, realpathSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { encodeLike } from '../../language/syntax/decode';
import { uriOf } from '../files';
import { hopFilesIn, unreadable } from './inputs';
import { EXIT, diagnosticText, print, warn } from './output';

/** The file is replaced whole or not at all, and keeps its mode. */
function replace(path: string, bytes: Uint8Array): void {
  const target = realpathSync(path);
  const draft = `${target}.${process.pid}.tmp`;
  writeFileSync(draft, bytes, { flag: 'wx' });
  chmodSync(draft, statSync(target).mode);
  renameSync(draft, target);
}

/** Prints the files that it changes, or with `check` would change. */
export async function formatCommand(paths: string[], { check }: { check?: boolean }): Promise<number> {
  const { formatFile } = await import('../compiler');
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
      print(path);
      if (check) status = EXIT.failed;
      else replace(path, encodeLike(readFileSync(path), result.after));
    }
  }
  return status;
}
