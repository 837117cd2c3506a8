import { uriOf } from '../files';
import { hopFilesIn, unreadable } from './inputs';
import { EXIT, diagnosticText, plural, print } from './output';

export async function checkCommand(paths: string[]): Promise<number> {
  const { checkFile } = await import('../compiler');
  const files = hopFilesIn(paths);
  // A file that several others import is reported once.
  const found = new Map<string, string>();
  for (const path of files) {
    const diagnostics = checkFile(uriOf(path));
    if (!diagnostics) throw unreadable(path);
    for (const diagnostic of diagnostics) found.set(diagnosticText(diagnostic), diagnostic.severity);
  }
  for (const text of found.keys()) print(text);
  const errors = [...found.values()].filter(severity => severity === 'error').length;
  print(
    `${plural(files.length, 'file')}: ${plural(errors, 'error')}, ${plural(found.size - errors, 'warning')}`,
  );
  return errors > 0 ? EXIT.failed : EXIT.done;
}
