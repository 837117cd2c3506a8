import type { AstNode } from 'langium';
import { AbstractSemanticTokenProvider } from 'langium/lsp';
import type { LangiumServices, SemanticTokenAcceptor } from 'langium/lsp';
import type { Definition } from '../../language/check/file-context';
import type { Analysis } from '../../language/project';

const TOKEN_TYPES: Record<Definition['kind'], string> = {
  protocol: 'namespace',
  scenario: 'namespace',
  experiment: 'namespace',
  machine: 'class',
  record: 'struct',
  enum: 'enum',
  builtInType: 'type',
  enumValue: 'enumMember',
  state: 'enumMember',
  node: 'enumMember',

  rule: 'function',
  invariant: 'function',
  function: 'function',
  builtInFunction: 'function',
  action: 'method',
  param: 'variable',
  local: 'variable',
  builtInValue: 'variable',
  event: 'event',
  setting: 'parameter',

  field: 'property',
  variable: 'property',
  table: 'property',
  buffer: 'property',
  timer: 'property',
  counter: 'property',
};

/** Colours each name by what it means. */
export class Colours extends AbstractSemanticTokenProvider {
  constructor(
    services: LangiumServices,
    private readonly analyse: (node: AstNode) => Analysis,
  ) {
    super(services);
  }

  protected override highlightElement(root: AstNode, accept: SemanticTokenAcceptor): 'prune' {
    for (const { span, definition, declares } of new Map(
      this.analyse(root).occurrences.map(each => [each.span.range, each]),
    ).values()) {
      const modifier = [
        declares && 'declaration',
        definition.kind === 'param' && 'readonly',
        definition.kind.startsWith('builtIn') && 'defaultLibrary',
      ];
      accept({
        range: span.range,
        type: TOKEN_TYPES[definition.kind],
        modifier: modifier.filter(each => each !== false),
      });
    }
    return 'prune';
  }
}
