import type { AstNode, CstNode } from 'langium';
import { isBinary } from '../generated/ast';

function outermost(node: AstNode, side: 'left' | 'right'): CstNode | undefined {
  return isBinary(node) && node[side]?.$cstNode ? outermost(node[side], side) : node.$cstNode;
}

/** Where a node begins and ends. Langium gives every operation in a chain the whole chain's place. */
export function endsOf(node: AstNode): [first?: CstNode, last?: CstNode] {
  return [outermost(node, 'left'), outermost(node, 'right')];
}
