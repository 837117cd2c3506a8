import { readdirSync } from 'node:fs';
import { CompletionItemKind as Kind, InsertTextFormat } from 'vscode-languageserver';
import type { CompletionItem } from 'vscode-languageserver';
import type { Definition, Gap } from '../../language/check/file-context';
import { libraryImport } from '../../language/library';
import { resolvePath } from '../../language/project';
import type { Analysis, Project } from '../../language/project';
import type { Position } from '../../language/runtime/source';
import { typeText } from '../../language/runtime/value-types';
import { UNITS } from '../../language/types/units';
import { pathOf } from '../files';
import { docOf, headingOf } from './definitions';
import { Cursor } from './holes';
import { FOLLOWERS, SNIPPETS } from './snippets';

const KINDS: Partial<Record<Definition['kind'], Kind>> = {
  param: Kind.Constant,
  field: Kind.Field,
  enum: Kind.Enum,
  enumValue: Kind.EnumMember,
  state: Kind.EnumMember,
  record: Kind.Struct,
  machine: Kind.Class,
  protocol: Kind.Module,
  builtInType: Kind.TypeParameter,
  function: Kind.Function,
  builtInFunction: Kind.Function,
  action: Kind.Method,
  setting: Kind.Property,
  rule: Kind.Event,
  event: Kind.Event,
  timer: Kind.Event,
};

/** Replaces the last `length` characters before the cursor. */
function replacing({ position }: Cursor, length: number, item: CompletionItem): CompletionItem {
  const start = { ...position, character: position.character - length };
  return { ...item, textEdit: { range: { start, end: position }, newText: item.label } };
}

function importPaths(cursor: Cursor, typed: string, project: Project): CompletionItem[] {
  const folder = typed.startsWith('.') ? typed.slice(0, typed.lastIndexOf('/') + 1) || './' : './';
  const { uri } = cursor.analysis;
  let nearby: string[] = [];
  try {
    nearby = readdirSync(pathOf(resolvePath(uri, folder))!, { withFileTypes: true })
      .filter(entry =>
        entry.isDirectory()
          ? !entry.name.startsWith('.')
          : entry.name.endsWith('.hop') && resolvePath(uri, folder + entry.name) !== uri,
      )
      .map(entry => folder + entry.name + (entry.isDirectory() ? '/' : ''));
  } catch {
    // An unsaved file has no folder, and a path that is half typed may lead nowhere.
  }
  return [...project.sources.libraryFiles().map(libraryImport), ...nearby].map(label =>
    replacing(cursor, typed.length, { label, kind: Kind.File }),
  );
}

/** Which kind of braces the cursor is in, told by what stands before each. */
function surroundingsOf(cursor: Cursor): string | undefined {
  const open = cursor.openBrackets();
  const { code } = cursor;
  if (open.length === 0) return 'file';
  if (code[open.at(-1)!] !== '{') return undefined;
  const heading = code
    .slice(0, open.at(-1))
    .trimEnd()
    .split(/[\n{}]/)
    .at(-1)!;
  if (open.length === 1) {
    const kind = /\b(protocol|scenario|experiment)\b/.exec(heading)?.[1];
    return kind === 'protocol' && /(^|\n)\s*(override\s+)?rule\s[^{}]*$/.test(code) ? 'header' : kind;
  }
  return /^\s*(extend\s+)?(machine|packet|record|enum|links)\b/.exec(heading)?.[2] ?? 'block';
}

function typeOf(definition: Definition): string | undefined {
  if ('signature' in definition) return /: (\S+)$/.exec(definition.signature)?.[1];
  const type =
    'type' in definition ? definition.type : 'result' in definition ? definition.result : undefined;
  return type && typeText(type);
}

/** What has the type that the place wants comes first, and otherwise the nearest does. */
function itemsOf({ candidates, wanted }: Gap, cursor: Cursor): CompletionItem[] {
  const wantedText = wanted && typeText(wanted).replace(/\?$/, '');
  const inArguments = /[(,]\s*$/.test(cursor.code.slice(0, cursor.offset - cursor.word.length));
  const labelled =
    inArguments && !wanted && candidates.every(({ kind }) => ['field', 'setting', 'param'].includes(kind));
  return candidates.map((definition, index) => ({
    label: definition.name,
    kind: KINDS[definition.kind] ?? Kind.Variable,
    detail: headingOf(definition),
    documentation: { kind: 'markdown', value: docOf(definition) },
    insertText: labelled ? `${definition.name}: ` : undefined,
    sortText: `${wantedText && typeOf(definition) === wantedText ? 0 : 1}${String(index).padStart(4, '0')}`,
  }));
}

export function completions(project: Project, analysis: Analysis, position: Position): CompletionItem[] {
  const cursor = new Cursor(analysis, position);
  const typed = cursor.line + cursor.word;
  const path = /^\s*import\s+"([^"]*)$/.exec(typed)?.[1];
  if (path !== undefined) return importPaths(cursor, path, project);
  if (cursor.inCommentOrText) return [];
  const [, digits, unit] = /(?<![\p{L}\p{N}_])(\d+(?:\.\d+)?)([a-zA-Z/]*)$/u.exec(typed) ?? [];
  if (digits) {
    const units = [...UNITS]
      .filter(([name]) => /^[ -~]+$/.test(name))
      .map(([name, { type }]) => ({ label: digits + name, detail: typeText(type), kind: Kind.Unit }));
    // The bare number heads the list, so that Enter after a number adds no unit.
    return [...(unit ? [] : [{ label: digits, preselect: true, sortText: ' ' }]), ...units].map(item =>
      replacing(cursor, digits.length + unit.length, item),
    );
  }

  const surroundings = surroundingsOf(cursor);
  const continuesList =
    ['scenario', 'experiment'].includes(surroundings ?? '') &&
    cursor.code
      .slice(0, cursor.offset - cursor.word.length)
      .trimEnd()
      .endsWith(',');
  const opensLine = !continuesList && /(^|\{)\s*$/.test(cursor.line);
  const snippets = Object.entries((opensLine && SNIPPETS[surroundings ?? '']) || {}).map(
    ([label, insertText]): CompletionItem => ({
      label,
      kind: Kind.Snippet,
      insertText,
      insertTextFormat: InsertTextFormat.Snippet,
      sortText: `2${label}`,
    }),
  );
  const keywords = (FOLLOWERS.find(([pattern]) => pattern.test(cursor.line))?.[1] ?? []).map(label => ({
    label,
    kind: Kind.Keyword,
    sortText: `0${label}`,
  }));
  const wantsNames = !opensLine || surroundings === 'block' || surroundings === undefined;
  const gaps = wantsNames ? cursor.probe(project).gaps : [];
  const isValue =
    gaps.some(gap => gap.candidates.some(({ name }) => name === 'now')) &&
    !opensLine &&
    !cursor.line.endsWith('.');
  const literals = (isValue ? ['true', 'false', 'none'] : []).map(label => ({
    label,
    kind: Kind.Keyword,
    sortText: `2${label}`,
  }));
  const names = new Map(
    gaps
      .flatMap(gap => itemsOf(gap, cursor))
      .reverse()
      .map(item => [item.label, item]),
  );
  return [...keywords, ...[...names.values()].reverse(), ...snippets, ...literals];
}
