// Writes a set of files into a folder, all or none, and touches only what it wrote there before.

import { createHash } from 'node:crypto';
import { lstatSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const LEDGER = '.hopstep-export.json';

export class ForeignFile extends Error {}

const digest = (content: string | Buffer): string => createHash('sha256').update(content).digest('hex');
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
    return (
      !obstacleTo(folder, name) && statsOf(path)?.isFile() && digest(readFileSync(path)) === ledger.get(name)
    );
  });
  for (const name of names) {
    const path = join(folder, name);
    const obstacle = obstacleTo(folder, name) ?? (statsOf(path) && !untouched.includes(name) && path);
    if (!obstacle) continue;
    const why = ledger.has(name) ? 'has been changed since it was exported' : 'was not written by an export';
    throw new ForeignFile(`${obstacle} ${why}. Move it away, or export to another folder.`);
  }
  return statsOf(join(folder, LEDGER)) ? [...untouched, LEDGER] : untouched;
}

export function writeOwnedFolder(folder: string, files: Map<string, string>): void {
  const outgoing = replaceable(folder, [...files.keys()]);
  const digests = Object.fromEntries([...files].map(([name, text]) => [name, digest(text)]));
  const incoming = new Map([[LEDGER, JSON.stringify({ format: 1, files: digests }, null, 2)], ...files]);

  const undo: (() => void)[] = [];
  const makeFolder = (path: string): void => {
    const made = mkdirSync(path, { recursive: true });
    if (made) undo.push(() => rmSync(made, { recursive: true, force: true }));
  };
  const move = (from: string, to: string): void => {
    makeFolder(dirname(to));
    renameSync(from, to);
    undo.push(() => renameSync(to, from));
  };
  makeFolder(folder);
  let stage: string | undefined;
  try {
    // All is written out of sight first, so that a full disk changes nothing.
    const staged = (stage = mkdtempSync(join(folder, '.hopstep-')));
    [...incoming.values()].forEach((text, index) => writeFileSync(join(staged, `new-${index}`), text));
    outgoing.forEach((name, index) => move(join(folder, name), join(staged, `old-${index}`)));
    [...incoming.keys()].forEach((name, index) => move(join(staged, `new-${index}`), join(folder, name)));
  } catch (error) {
    for (const step of undo.reverse()) step();
    throw error;
  } finally {
    if (stage) rmSync(stage, { recursive: true, force: true });
  }
}
