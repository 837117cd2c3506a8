import { basename, relative } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Span } from '../../../language/runtime/source';
import { pathOf } from '../../files';

const isFile = (uri: string): boolean => uri.startsWith('file:');

/** The editor names a file by its path, and anything else, such as the library, by its URI. */
export function sameSource(path: string, uri: string): boolean {
  return path === uri || relative(path, pathOf(uri) ?? uri) === '';
}

/** One-based. */
export function locationOf({ uri, range }: Span): {
  source: DebugProtocol.Source;
  line: number;
  column: number;
} {
  const path = (isFile(uri) && pathOf(uri)) || uri;
  return {
    source: { name: basename(path), path },
    line: range.start.line + 1,
    column: range.start.character + 1,
  };
}
