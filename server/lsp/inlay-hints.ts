import { AstUtils } from 'langium';
import { InlayHintKind } from 'vscode-languageserver';
import type { InlayHint } from 'vscode-languageserver';
import { isBinding, isFor, isLocal, isParam, isVariable } from '../../language/generated/ast';
import type { Analysis } from '../../language/project';
import type { Range } from '../../language/runtime/source';
import { typeText } from '../../language/runtime/value-types';
import { isError } from '../../language/types/types';
import { contains } from './definitions';

/** The inferred types of declarations, but not where the value is a literal that shows its own. */
export function inlayHints({ parsed, occurrences }: Analysis, range: Range): InlayHint[] {
  const declared = new Map(
    occurrences.filter(({ declares }) => declares).map(({ span, definition }) => [span.range, definition]),
  );
  return AstUtils.streamAllContents(parsed.value)
    .toArray()
    .flatMap(node => {
      if (!(isLocal(node) || isBinding(node) || isFor(node) || isVariable(node) || isParam(node))) return [];
      if (
        ('type' in node && node.type) ||
        ('value' in node && ['Quantity', 'Keyword'].includes(node.value?.$type))
      )
        return [];
      const name = node.name?.$cstNode?.range;
      const definition = name && declared.get(name);
      if (!definition || !('type' in definition) || isError(definition.type) || !contains(range, name.end))
        return [];
      return { position: name.end, label: `: ${typeText(definition.type)}`, kind: InlayHintKind.Type };
    });
}
