import type { Design } from '../scenario/experiment';
import type { Scalar } from '../runtime/host';
import type { Described } from '../runtime/manifest';
import type { Span } from '../runtime/source';
import type { Protocol } from './declarations';
import type { Scenario } from './scenario';

export interface Experiment extends Described, Design {
  kind: 'experiment';
  scenario?: Scenario;
  contenders: { label: string; protocol: Protocol; params: Record<string, Scalar> }[];
  /** Where each value of each axis is written. */
  places: Span[][];
}
