import { AstUtils, CstUtils, GrammarUtils } from 'langium';
import type { AstNode } from 'langium';
import { CodeActionKind } from 'vscode-languageserver';
import type { CodeAction } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic, Fix } from '../../language/diagnostics';
import { isCall, isField, isRoutine, isRule } from '../../language/generated/ast';
import type { Analysis } from '../../language/project';
import type { Position, Range } from '../../language/runtime/source';
import { USUAL_UNITS } from '../../language/runtime/value-text';
import { quantityName } from '../../language/runtime/value-types';
import type { Type } from '../../language/runtime/value-types';
import { isBefore, occurrenceAt } from './definitions';
import { toProtocol } from './diagnostics';

const insertion = (title: string, at: Position, text: string): Fix => ({
  title,
  range: { start: at, end: at },
  text,
});

/** Something of the type, to be replaced by the real value. */
function sampleOf(type: Type): string | undefined {
  if (type.kind !== 'quantity')
    return (
      { int: '0', real: '0', bool: 'false', node: 'self', list: '[]', set: '[]' } as Record<string, string>
    )[type.kind];
  const name = quantityName(type.dimension);
  return name && `0${USUAL_UNITS[name]}`;
}

/** The fixes that need the syntax tree, which the checker's own do not. */
function fixFor({ code, span: { range }, message }: Diagnostic, analysis: Analysis): Fix | undefined {
  const root = analysis.parsed.value.$cstNode;
  const offset = TextDocument.create('', 'hop', 0, analysis.text).offsetAt(range.start);
  const node: AstNode | undefined = root && CstUtils.findLeafNodeAtOffset(root, offset)?.astNode;
  const declaration = node?.$container;
  const definition = occurrenceAt(analysis, range.start)?.definition;
  if (code === 'repeated-name' && message.includes("'override'") && declaration) {
    return insertion("Add 'override'", declaration.$cstNode!.range.start, 'override ');
  }
  if (code === 'effect-not-allowed' || (code === 'missing-return' && message.includes("'action'"))) {
    const routine = AstUtils.getContainerOfType(node, isRoutine);
    const keyword =
      routine?.keyword === 'function' && !routine.override
        ? GrammarUtils.findNodeForProperty(routine.$cstNode, 'keyword')
        : undefined;
    return (
      keyword && { title: `Make '${routine!.name.text}' an action`, range: keyword.range, text: 'action' }
    );
  }
  if (
    code === 'missing-default' &&
    isField(declaration) &&
    definition?.kind === 'field' &&
    sampleOf(definition.type)
  ) {
    return insertion('Add a default', declaration.$cstNode!.range.end, ` = ${sampleOf(definition.type)}`);
  }
  const call = AstUtils.getContainerOfType(node, isCall);
  if (code === 'missing-field' && call && definition?.kind === 'record') {
    const missing = definition.fields
      .filter(({ name }) => message.includes(`'${name}'`))
      .map(({ name, type }) => `${name}: ${sampleOf(type) ?? 'none'}`);
    const last = call.arguments.at(-1)?.$cstNode?.range.end;
    return insertion(
      'Add the missing fields',
      last ?? { ...range.end, character: range.end.character - 1 },
      (last ? ', ' : '') + missing.join(', '),
    );
  }
  if (code === 'vanishing-data' && isRule(declaration) && message.includes('reaches the end')) {
    const { start, end } = declaration.body.$cstNode!.range;
    const closer = { ...end, character: end.character - 1 };
    return insertion(
      "Pass the packet on with 'continue'",
      closer,
      start.line === end.line ? ' continue ' : `    continue\n${' '.repeat(closer.character)}`,
    );
  }
  const rule = AstUtils.getContainerOfType(node, isRule);
  if (
    code === 'unchecked-optional' &&
    rule &&
    isBefore(rule.body.$cstNode!.range.start, range.start) &&
    definition?.kind === 'local'
  ) {
    const binding = rule.clauses.find(
      clause => clause.$type === 'Binding' && clause.name.$cstNode?.range === definition.span.range,
    )?.$cstNode?.range;
    return (
      binding &&
      insertion(
        `Fire only when '${definition.name}' is there`,
        binding.end,
        `\n${' '.repeat(binding.start.character)}when ${definition.name} != none`,
      )
    );
  }
  return undefined;
}

export function quickFixes(analysis: Analysis, range: Range): CodeAction[] {
  return analysis.diagnostics
    .filter(({ span }) => !isBefore(span.range.end, range.start) && !isBefore(range.end, span.range.start))
    .flatMap(diagnostic => {
      const fix = diagnostic.fix ?? fixFor(diagnostic, analysis);
      if (!fix) return [];
      const edit = { changes: { [analysis.uri]: [{ range: fix.range, newText: fix.text }] } };
      return {
        title: fix.title,
        kind: CodeActionKind.QuickFix,
        isPreferred: true,
        diagnostics: [toProtocol(diagnostic)],
        edit,
      };
    });
}
