import { ErrorCodes, ResponseError } from 'vscode-languageserver';
import type { Hover, Location, LocationLink, TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Occurrence } from '../../language/check/file-context';
import { libraryFileIn } from '../../language/library';
import { Project, resolveImport } from '../../language/project';
import type { Analysis } from '../../language/project';
import type { Position, Range } from '../../language/runtime/source';
import { TOP } from '../../language/runtime/source';
import { docOf, headingOf, identityOf, occurrenceAt, originOf } from './definitions';

export function hover(analysis: Analysis, position: Position): Hover | undefined {
  const occurrence = occurrenceAt(analysis, position);
  if (!occurrence) return undefined;
  const { definition, protocol } = occurrence;
  const origin =
    'origin' in definition && definition.origin !== (protocol?.name ?? definition.name)
      ? definition.origin
      : '';
  // An override without a comment of its own has its original's.
  const doc =
    docOf(definition) ||
    protocol?.versions
      .get(definition.name)
      ?.findLast(version => version.doc && version.kind === definition.kind)?.doc;
  const parts = [`\`\`\`hop\n${headingOf(definition)}\n\`\`\``, doc, origin && `From \`${origin}\`.`];
  return {
    contents: { kind: 'markdown', value: parts.filter(Boolean).join('\n\n') },
    range: occurrence.span.range,
  };
}

/** From a declaration that overrides or extends, it leads to the original. From an import, to the file. */
export function definitionAt(analysis: Analysis, position: Position): LocationLink[] {
  const link = (origin: Range, uri: string, range: Range): LocationLink[] =>
    uri
      ? [{ originSelectionRange: origin, targetUri: uri, targetRange: range, targetSelectionRange: range }]
      : [];
  const occurrence = occurrenceAt(analysis, position);
  if (occurrence) {
    const { uri, range } = occurrence.declares ? originOf(occurrence) : occurrence.definition.span;
    return link(occurrence.span.range, uri, range);
  }
  const path = analysis.parsed.value.imports
    .map(node => node.path)
    .find(node => node?.$cstNode?.range.start.line === position.line);
  const target = path && resolveImport(analysis.uri, path.value);
  return target && analysis.imports.get(target) ? link(path.$cstNode!.range, target, TOP) : [];
}

function occurrencesOf(wanted: Occurrence, files: Analysis[]): Occurrence[] {
  const identity = identityOf(wanted);
  const found = files.flatMap(({ occurrences }) =>
    occurrences.filter(
      each => each.definition.name === wanted.definition.name && identityOf(each) === identity,
    ),
  );
  return [...new Map(found.map(each => [JSON.stringify(each.span), each])).values()];
}

export function references(
  analysis: Analysis,
  position: Position,
  files: Analysis[],
  withDeclarations: boolean,
): Location[] {
  const occurrence = occurrenceAt(analysis, position);
  return occurrence
    ? occurrencesOf(occurrence, files)
        .filter(({ declares }) => withDeclarations || !declares)
        .map(({ span }) => span)
    : [];
}

const refuse = (message: string): never => {
  throw new ResponseError(ErrorCodes.InvalidRequest, message);
};

export function renamable(analysis: Analysis, position: Position): Occurrence {
  const occurrence = occurrenceAt(analysis, position) ?? refuse('There is no name here.');
  const { uri } = originOf(occurrence);
  if (!uri || libraryFileIn(uri))
    refuse(
      `'${occurrence.definition.name}' is ${uri ? 'part of the library' : 'built in'}, and cannot be renamed.`,
    );
  return occurrence;
}

/** A name that stands for both a field and its value is spelt out as `field: value`. */
function editFor(occurrence: Occurrence, file: Analysis, name: string): TextEdit {
  const { range } = occurrence.span;
  const twin = file.occurrences.find(
    other => other.span.range === range && other.definition.kind !== occurrence.definition.kind,
  );
  const isLabel = twin && file.occurrences.indexOf(twin) > file.occurrences.indexOf(occurrence);
  return {
    range,
    newText: !twin ? name : isLabel ? `${name}: ${twin.definition.name}` : `${twin.definition.name}: ${name}`,
  };
}

/** Refuses a name that would be an error, or that would give some other name a new meaning. */
export function rename(
  project: Project,
  analysis: Analysis,
  position: Position,
  name: string,
  files: Analysis[],
): WorkspaceEdit {
  const wanted = renamable(analysis, position);
  const edits = new Map<Analysis, TextEdit[]>();
  for (const file of files) {
    const found = occurrencesOf(wanted, [file]);
    if (found.length > 0)
      edits.set(
        file,
        found.map(each => editFor(each, file, name)),
      );
  }
  const texts = new Map(
    [...edits].map(([{ uri, text }, list]) => [
      uri,
      TextDocument.applyEdits(TextDocument.create(uri, 'hop', 0, text), list),
    ]),
  );
  const trial = new Project({ ...project.sources, read: uri => texts.get(uri) ?? project.sources.read(uri) });
  for (const file of edits.keys()) {
    const renamed = trial.analyse(file.uri)!;
    const errors = (each: Analysis): string[] =>
      each.diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => message);
    if (errors(renamed).length > errors(file).length)
      refuse(`'${name}' does not fit: ${errors(renamed).find(message => !errors(file).includes(message))}`);
    if (meaningsIn(renamed) !== meaningsIn(file))
      refuse(`'${name}' is in use nearby, and would change what the code means.`);
  }
  return { changes: Object.fromEntries([...edits].map(([{ uri }, list]) => [uri, list])) };
}

/** Which occurrences mean the same thing, whatever they are called. */
function meaningsIn({ occurrences }: Analysis): string {
  const numbers = new Map<string, number>();
  return occurrences
    .map(identityOf)
    .map(identity => numbers.get(identity) ?? numbers.set(identity, numbers.size).size - 1)
    .join();
}
