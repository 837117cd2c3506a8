import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { libraryFileOf } from '../language/library';
import type { CompiledProtocol } from '../language/runtime/manifest';
import { PACKAGE_ROOT } from './files';

const FOLDER = join(PACKAGE_ROOT, 'dist', 'library');

/** The names of the library's protocols, which the build has compiled. */
export function bundledNames(): string[] {
  return JSON.parse(readFileSync(join(FOLDER, 'index.json'), 'utf8'));
}

export function bundledProtocol(name: string): CompiledProtocol | undefined {
  if (!bundledNames().includes(name)) return undefined;
  return JSON.parse(readFileSync(join(FOLDER, `${libraryFileOf(name)}.json`), 'utf8'));
}
