import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { libraryFileOf } from '../../language/library';
import type { FoundViolation, Verification } from '../messages/verify';
import { isTaken } from '../output/paths';
import { fileOf } from './scenario-text';

export interface CounterexampleFile {
  path: string;
  scenario: string;
  text: string;
  /** False if that very text is there already. */
  isNew: boolean;
}

/** Where in a folder a counterexample belongs, so that it replaces no file. */
export function counterexampleFile(
  { scenario: searched, sources, properties }: Verification,
  { kind, name, message, items }: FoundViolation,
  folder: string,
): CounterexampleFile {
  const place =
    properties.findIndex(each => each.kind === kind && each.name === name) -
    properties.findIndex(each => each.kind === kind);
  const isName = /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name);
  const word = isName ? name : kind === 'fault' || kind === 'vanished' ? kind : `${kind}${place + 1}`;
  const scenario = `${searched}${kind === 'always' && isName ? 'Always' : ''}${word[0].toUpperCase()}${word.slice(1)}Failure`;
  for (let count = 1; ; count++) {
    const path = join(folder, `${libraryFileOf(scenario)}${count > 1 ? `-${count}` : ''}.hop`);
    const text = fileOf(scenario, message, items, sources, path);
    if (!isTaken(path)) return { path, scenario, text, isNew: true };
    if (statSync(path, { throwIfNoEntry: false })?.isFile() && readFileSync(path, 'utf8') === text)
      return { path, scenario, text, isNew: false };
  }
}
