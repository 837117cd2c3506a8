import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { libraryFileIn } from '../language/library';
import type { Span } from '../language/runtime/source';
import { decodeText } from '../language/syntax/decode';

function findPackageRoot(folder: string): string {
  return existsSync(join(folder, 'package.json')) || dirname(folder) === folder
    ? folder
    : findPackageRoot(dirname(folder));
}

/** The installed package, the extension's folder, or the checkout. */
export const PACKAGE_ROOT = findPackageRoot(__dirname);
const LIBRARY = join(PACKAGE_ROOT, 'language', 'library');

export function libraryFiles(): string[] {
  return readdirSync(LIBRARY)
    .flatMap(name => /^(.+)\.hop$/.exec(name)?.[1] ?? [])
    .sort();
}

export function uriOf(path: string): string {
  return pathToFileURL(resolve(path)).href;
}

export function pathOf(uri: string): string | undefined {
  const library = libraryFileIn(uri);
  if (library) return join(LIBRARY, `${library}.hop`);
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

/** Whether it is a regular file. A device or a pipe could block for ever, and counts as unreadable. */
export function exists(uri: string): boolean {
  try {
    return statSync(pathOf(uri) ?? '').isFile();
  } catch {
    return false;
  }
}

export function readText(uri: string): string | undefined {
  try {
    return exists(uri) ? decodeText(readFileSync(pathOf(uri)!)) : undefined;
  } catch {
    return undefined;
  }
}

/** A file as a person would name it: relative where it lies under the working folder. */
export function displayName(uri: string): string {
  const library = libraryFileIn(uri);
  if (library) return `hopstep/${library}.hop`;
  const path = pathOf(uri) ?? uri;
  const short = relative(process.cwd(), path);
  return short.startsWith('..') || isAbsolute(short) ? path : short;
}

export function placeText({ uri, range }: Span): string {
  return `${displayName(uri)}:${range.start.line + 1}:${range.start.character + 1}`;
}
