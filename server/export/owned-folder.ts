// Writes a set of files into a folder, all or none, and touches only what it wrote there before.

import { createHash } from 'node:crypto';
import { lstatSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { changeFiles } from '../output/change-files';
import { identityOf } from '../output/paths';

export const LEDGER = '.hopstep-export.json';

export class ForeignFile extends Error {}

const digest = (content: string): string => createHash('sha256').update(content).digest('hex');
/** Git for Windows changes line ends, which is no edit. */
const withLf = (text: string): string => text.replaceAll('\r\n', '\n');
const statsOf = (path: string): ReturnType<typeof lstatSync> => lstatSync(path, { throwIfNoEntry: false });
const staysInside = (name: string): boolean =>
  name.split('/').every(part => /^(?!\.\.?$)[^\\:]+$/.test(part));

/** The digest of each file of the last export. */
function readLedger(folder: string): Map<string, string> {
  const path = join(folder, LEDGER);
  if (!statsOf(path)) return new Map();
  try {
    const { format, files } = JSON.parse(statsOf(path)?.isFile() ? readFileSync(path, 'utf8') : '');
    if (format === 1 && Object.keys(files).every(staysInside)) return new Map(Object.entries(files));
  } catch {
    // Told below, as for a ledger of another format.
  }
  throw new ForeignFile(`${path} is not a list of exported files that this version can read.`);
}

/** None if the list cannot be read. */
export function exportedFiles(folder: string): string[] {
  try {
    return [...readLedger(folder).keys()];
  } catch {
    return [];
  }
}

/** A link or a file where one of the name's folders should be. */
function obstacleTo(folder: string, name: string): string | undefined {
  const parent = dirname(name);
  if (parent === '.') return undefined;
  const path = join(folder, parent);
  return obstacleTo(folder, parent) ?? (statsOf(path)?.isDirectory() === false ? path : undefined);
}

/** The files of the last export that are as it left them. Throws if anything else is in the way. */
function replaceable(folder: string, names: string[]): string[] {
  const ledger = readLedger(folder);
  const untouched = [...ledger.keys()].filter(name => {
    const path = join(folder, name);
    if (obstacleTo(folder, name) || !statsOf(path)?.isFile()) return false;
    const text = readFileSync(path, 'utf8');
    // A copy of a source may have been exported with either kind of line end.
    return [text, withLf(text), withLf(text).replaceAll('\n', '\r\n')].some(
      form => digest(form) === ledger.get(name),
    );
  });
  for (const name of names) {
    const path = join(folder, name);
    const obstacle = obstacleTo(folder, name) ?? (statsOf(path) && !untouched.includes(name) && path);
    if (!obstacle) continue;
    const why = ledger.has(name) ? 'has been changed since it was exported' : 'was not written by an export';
    throw new ForeignFile(`${obstacle} ${why}. Move it away, or export to another folder.`);
  }
  return untouched;
}

/** `inputs` are the files that the export is made from, which may be copies that an earlier one left there. */
export function writeOwnedFolder(folder: string, files: Map<string, string>, inputs: string[] = []): void {
  const outgoing = replaceable(folder, [...files.keys()]);
  const identities = inputs.map(identityOf);
  for (const name of outgoing) {
    const path = join(folder, name);
    if (identities.includes(identityOf(path)) && readFileSync(path, 'utf8') !== files.get(name))
      throw new ForeignFile(
        `${path} is an input of this export, which would replace it. Export to another folder.`,
      );
  }
  const digests = Object.fromEntries([...files].map(([name, text]) => [name, digest(text)]));
  const changes = new Map<string, string | null>([
    ...outgoing.map(name => [name, null] as const),
    ...files,
    [LEDGER, JSON.stringify({ format: 1, files: digests }, null, 2)],
  ]);
  changeFiles([...changes].map(([name, text]) => [join(folder, name), text]));
}
