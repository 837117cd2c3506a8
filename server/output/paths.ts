// One file can have many names: through symbolic and hard links, and on Windows and macOS in any letter case.

import { fstatSync, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import type { BigIntStats } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';

/** Whether anything has this name, even a link that leads nowhere. */
export const isTaken = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

/** Where a write to this path would go. The file need not be there yet, but its folder must. */
export function targetOf(path: string): string {
  if (statSync(path, { throwIfNoEntry: false }) || !basename(path) || path.endsWith(sep))
    return realpathSync.native(path);
  const folder = realpathSync.native(dirname(path));
  if (!isTaken(path)) return join(folder, basename(path));
  const link = readlinkSync(path);
  // join() would shorten `link/..` without following the link.
  return targetOf(isAbsolute(link) ? link : folder + sep + link);
}

/** Some network drives give their files no numbers. */
const numberOf = (stats: BigIntStats | undefined): string | undefined =>
  stats?.ino ? `${stats.dev}:${stats.ino}` : undefined;

export function identityOfOpen(descriptor: number): string | undefined {
  try {
    return numberOf(fstatSync(descriptor, { bigint: true }));
  } catch {
    // Windows may tell nothing about a file that is open only for writing.
    return undefined;
  }
}

/** Equal for all names of a file. Names of new files that differ only in letter case count as one. */
export function identityOf(path: string): string {
  try {
    return (
      numberOf(statSync(path, { bigint: true, throwIfNoEntry: false })) ??
      targetOf(path).normalize().toLowerCase()
    );
  } catch {
    // What cannot be reached cannot be overwritten.
    return path;
  }
}
