// The lowered form of expressions and statements: names resolved, types known, units converted.

import type { Scalar } from '../runtime/host';
import type { Transition } from '../runtime/manifest';
import type { Span } from '../runtime/source';
import type { Type } from '../runtime/value-types';

/** Its identity is the object; two locals may share a name. */
export interface Local {
  kind: 'local';
  name: string;
  type: Type;
  span: Span;
  mutable: boolean;
}

// prettier-ignore
export type Operation =
  // Changes of type
  | 'convert' | 'unwrap' | 'toSeconds' | 'fromSeconds'
  // Logic. `choose` is if-then-else, and `andThen` is `?.` with a lambda. `bind` gives a value to a lambda.
  | 'not' | 'and' | 'or' | 'choose' | 'orElse' | 'andThen' | 'bind'
  | 'equal' | 'notEqual' | 'less' | 'atMost' | 'greater' | 'atLeast' | 'sameList' | 'sameSet'
  // Numbers. `multiply` rounds where its result is whole, and so does `divide`.
  | 'negate' | 'add' | 'subtract' | 'multiply' | 'divide' | 'modulo'
  | 'min' | 'max' | 'abs' | 'floor' | 'ceil' | 'round' | 'sqrt' | 'pow' | 'exp' | 'ln' | 'distance'
  | 'log10' | 'sin' | 'cos' | 'atan2' | 'div'
  // Lists and sets
  | 'list' | 'range' | 'append' | 'concat' | 'include' | 'distinct' | 'without' | 'item' | 'length'
  | 'last' | 'contains' | 'indexOf' | 'take' | 'skip' | 'reversed' | 'filter' | 'map' | 'flatMap'
  | 'find' | 'any' | 'all' | 'sum' | 'minBy' | 'maxBy' | 'sortBy' | 'reach'
  | 'allLeast' | 'allGreatest' | 'keyPart'
  // The host
  | 'random' | 'normal' | 'reclaim' | 'address' | 'positionOf'
  // The whole network
  | 'nodes' | 'role' | 'nodesWith' | 'linked' | 'hopsBetween' | 'previous' | 'metric' | 'mean' | 'percentile';

export type Sensor =
  'self' | 'now' | 'position' | 'velocity' | 'speed' | 'energy' | 'queueLength' | 'mediumIdle';

/** `release` takes a destination's packets out of a buffer, and `extract` those in a list. */
export type Query =
  'lookup' | 'has' | 'remaining' | 'size' | 'values' | 'keys' | 'release' | 'extract' | 'state';

export interface FieldValue {
  name: string;
  value: Expr;
}

/** That `change` leaves alone all that `read` depends on, whatever routines the two call. */
export interface Assumption {
  read: Expr[];
  change: Code;
}

/** `at` names the node to read, which only invariants and expectations can do. */
export type ExprShape =
  | { kind: 'literal'; value: Scalar | null }
  | { kind: 'local'; local: Local }
  | { kind: 'lambda'; parameter: Local; body: Expr }
  /** Only `unwrap` has assumptions. */
  | { kind: 'operation'; operation: Operation; operands: Expr[]; assumptions?: Assumption[] }
  | { kind: 'field'; record: Expr; name: string }
  | { kind: 'construct'; record: string; fields: FieldValue[] }
  | { kind: 'copy'; original: Expr; fields: FieldValue[] }
  | { kind: 'param'; name: string; at?: Expr }
  | { kind: 'sensor'; name: Sensor; at?: Expr }
  | { kind: 'variable'; name: string; at?: Expr }
  | { kind: 'machineVariable'; machine: string; keys: Expr[]; name: string; at?: Expr }
  /** On a table, timer, buffer or machine. */
  | { kind: 'query'; query: Query; store: string; keys: Expr[]; at?: Expr }
  /** `original` is a call of `super`. */
  | { kind: 'call'; name: string; operands: Expr[]; original: boolean; at?: Expr };

export type Expr = ExprShape & { type: Type; span: Span };

export type Place = Extract<Expr, { kind: 'local' | 'field' | 'variable' | 'machineVariable' }>;

export type StatementShape =
  | { kind: 'declare'; local: Local; value: Expr }
  | { kind: 'assign'; place: Place; value: Expr }
  | { kind: 'evaluate'; value: Expr }
  | { kind: 'if'; condition: Expr; body: Statement[]; otherwise: Statement[] }
  | { kind: 'for'; local: Local; items: Expr; body: Statement[] }
  | { kind: 'return'; value?: Expr }
  | { kind: 'continue' }
  /** A broadcast has no neighbour. A `timer` keeps the packet during the delay. */
  | {
      kind: 'send';
      packet: Expr;
      timer?: { store: string; keys: Expr[] };
      neighbour?: Expr;
      ttl?: Expr;
      delay?: Expr;
      power?: Expr;
    }
  | { kind: 'deliver'; packet: Expr }
  | { kind: 'drop'; packet: Expr; reason: string }
  | { kind: 'hold'; packet: Expr; store: string }
  | { kind: 'put'; store: string; keys: Expr[]; value?: Expr }
  | { kind: 'start' | 'expire' | 'keep'; store: string; keys: Expr[]; delay: Expr }
  | { kind: 'erase'; store: string; keys: Expr[] }
  | { kind: 'raise'; event: string; values: Expr[] }
  /** A `sample` counts one, and keeps its amount. */
  | { kind: 'count' | 'sample'; counter: string; amount: Expr }
  | { kind: 'log'; parts: Expr[] }
  | { kind: 'assert'; condition: Expr; text: string; parts: Expr[] };

export type Statement = StatementShape & { span: Span };

/** A rule's `in` clause. */
export type StateClause = { kind: 'state'; keys: Local[]; text: string; span: Span } & Transition;

export type Code = Expr | Statement | StateClause;
