import type { Scalar } from '../runtime/host';
import type { CompiledProtocol, Described } from '../runtime/manifest';
import type { Claim } from './claims';
import type { Program } from './scenario';
import type { Type } from '../runtime/value-types';

export const MOST_RUNS = 100_000;

/** A parameter that is swept. */
export interface Axis {
  name: string;
  type: Type;
  values: { text: string; value: Scalar }[];
}

export interface Design {
  axes: Axis[];
  seeds: number[];
  /** Left out where there are none. */
  claims?: Claim[];
  /** The figures and counters that are summarised and plotted. */
  measures: string[];
}

export interface CompiledExperiment extends Described, Design {
  program: Program;
  contenders: { label: string; protocol: CompiledProtocol; params: Record<string, Scalar> }[];
}

/** Every combination of the axes' values, as places in each; the last axis changes fastest. */
export function pointsOf(axes: Axis[]): number[][] {
  return axes.reduce<number[][]>(
    (points, axis) => points.flatMap(point => axis.values.map((_, place) => [...point, place])),
    [[]],
  );
}
