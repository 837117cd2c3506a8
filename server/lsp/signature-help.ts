import type { SignatureHelp } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Definition } from '../../language/check/file-context';
import type { Analysis, Project } from '../../language/project';
import type { Position } from '../../language/runtime/source';
import { docOf, headingOf, occurrenceAt } from './definitions';
import { Cursor } from './holes';

function signatureOf(definition: Definition): { label: string; parts: string[] } | undefined {
  if (definition.kind === 'record') {
    const parts = definition.fields.filter(field => !field.builtIn).map(headingOf);
    return { label: `${definition.name}(${parts.join(', ')})`, parts };
  }
  const label = headingOf(definition);
  const inside =
    definition.kind === 'rule' || definition.kind === 'param'
      ? undefined
      : /^[^([]*[([](.*?)[)\]]/.exec(label)?.[1];
  return inside === undefined ? undefined : { label, parts: inside.split(', ').filter(Boolean) };
}

/** For the innermost call, constructor or key that the cursor is in. */
export function signatureHelp(
  project: Project,
  analysis: Analysis,
  position: Position,
): SignatureHelp | undefined {
  const cursor = new Cursor(analysis, position);
  const open = cursor.openBrackets().at(-1);
  if (open === undefined || cursor.code[open] === '{') return undefined;
  const callee = TextDocument.create(analysis.uri, 'hop', 0, analysis.text).positionAt(open);
  const definition = (occurrenceAt(analysis, callee) ?? occurrenceAt(cursor.probe(project).analysis, callee))
    ?.definition;
  const signature = definition && signatureOf(definition);
  if (!signature) return undefined;

  let given = cursor.code.slice(open + 1);
  for (let before = ''; before !== given;)
    [before, given] = [given, given.replace(/\([^()]*\)|\[[^[\]]*\]/g, '')];
  const values = given.split(',');
  const name = /^\s*(\S+?)\s*:/.exec(values.at(-1)!)?.[1];
  const { label, parts } = signature;
  let searched = label.search(/[([]/);
  const parameters = parts.map(part => {
    const start = label.indexOf(part, searched);
    return { label: [start, (searched = start + part.length)] as [number, number] };
  });
  const activeParameter = name ? parts.findIndex(part => part.split(':')[0] === name) : values.length - 1;
  return {
    signatures: [{ label, documentation: { kind: 'markdown', value: docOf(definition) }, parameters }],
    activeParameter,
  };
}
