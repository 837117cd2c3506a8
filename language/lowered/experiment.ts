import type { Scalar } from '../runtime/host';
import type { Described } from '../runtime/manifest';
import type { Span } from '../runtime/source';
import type { Design, MeasureInfo } from '../scenario/experiment';
import type { Expr, Local } from './code';
import type { Protocol } from './declarations';
import type { Scenario } from './scenario';

export interface MeasureExpression {
  info: MeasureInfo;
  expr: Expr;
  /** The one whose members it reads. */
  protocol: Protocol;
  /** Of `for each node`. */
  node?: Local;
  stepAt?: Span;
}

export interface Experiment extends Described, Design {
  kind: 'experiment';
  scenario?: Scenario;
  definitions: MeasureInfo[];
  expressions: MeasureExpression[];
  contenders: { label: string; protocol: Protocol; params: Record<string, Scalar> }[];
  /** Where each value of each axis is written. */
  places: Span[][];
}
