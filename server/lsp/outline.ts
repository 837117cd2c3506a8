import type { AstNode } from 'langium';
import { SymbolKind } from 'vscode-languageserver';
import type { DocumentSymbol, WorkspaceSymbol } from 'vscode-languageserver';
import type * as ast from '../../language/generated/ast';
import type { Analysis } from '../../language/project';

const KINDS: Record<string, SymbolKind> = {
  Protocol: SymbolKind.Module,
  Scenario: SymbolKind.Namespace,
  Experiment: SymbolKind.Package,

  Rule: SymbolKind.Event,
  Routine: SymbolKind.Function,
  Invariant: SymbolKind.Boolean,
  OwnEvent: SymbolKind.Event,

  Param: SymbolKind.Constant,
  Role: SymbolKind.Array,
  Measure: SymbolKind.Number,
  Variable: SymbolKind.Variable,
  Counter: SymbolKind.Number,
  Timer: SymbolKind.Variable,
  Struct: SymbolKind.Struct,
  Field: SymbolKind.Field,
  Enum: SymbolKind.Enum,
  Machine: SymbolKind.Class,
  Table: SymbolKind.Object,
  DataBuffer: SymbolKind.Array,
};

type Outlined = AstNode & { name?: ast.Name; trigger?: AstNode } & Partial<
    Record<'members' | 'items' | 'fields' | 'variables' | 'timers' | 'measures', AstNode[]>
  >;

function symbolsOf(nodes: Outlined[]): DocumentSymbol[] {
  return nodes.flatMap(
    ({
      $type,
      $cstNode,
      name,
      trigger,
      members = [],
      items = [],
      fields = [],
      variables = [],
      timers = [],
      measures = [],
    }) => {
      if ($type === 'Measures') return symbolsOf(measures);
      if (!KINDS[$type] || !name?.text || !name.$cstNode || !$cstNode) return [];
      const children = symbolsOf([...members, ...items, ...fields, ...variables, ...timers]);
      const detail = trigger?.$cstNode && `on ${trigger.$cstNode.text}`;
      return {
        name: name.text,
        detail,
        kind: KINDS[$type],
        range: $cstNode.range,
        selectionRange: name.$cstNode.range,
        children,
      };
    },
  );
}

export const outline = ({ parsed }: Analysis): DocumentSymbol[] => symbolsOf(parsed.value.declarations);

/** The outline as a flat list. */
export function workspaceSymbols(analysis: Analysis): WorkspaceSymbol[] {
  const flat = (symbols: DocumentSymbol[], containerName?: string): WorkspaceSymbol[] =>
    symbols.flatMap(({ name, kind, selectionRange, children = [] }) => [
      { name, kind, containerName, location: { uri: analysis.uri, range: selectionRange } },
      ...flat(children, containerName ? `${containerName}.${name}` : name),
    ]);
  return flat(outline(analysis));
}
