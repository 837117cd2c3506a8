import type { Scalar } from '../runtime/host';
import type { Network } from '../runtime/inspection';
import type { CompiledProtocol, Described } from '../runtime/manifest';
import type { Type } from '../runtime/value-types';
import type { Claim } from './claims';
import type { Program } from './scenario';

export const MOST_RUNS = 100_000;

/** A parameter that is swept. */
export interface Axis {
  name: string;
  type: Type;
  /** The author's words for it. */
  title?: string;
  values: { text: string; value: Scalar }[];
}

/** How many values a run gives for a measure: one, or one for each interval, percent, node or flow. */
export type Shape = 'single' | 'time' | 'distribution' | 'node' | 'flow';

export interface MeasureInfo {
  name: string;
  /** Of one value. */
  type: Type;
  shape: Shape;
  /** The expression as written. Absent for a bare figure or counter, which is read from the results. */
  text?: string;
  /** The author's words for it. */
  title?: string;
  /** Whether it is a share, to be shown in percent. */
  percent?: boolean;
  /** Over time: the length of an interval in nanoseconds, and whether figures count from the start. */
  step?: number;
  cumulative?: boolean;
}

/** Seeds are added, up to `most` in all, until each measure's 95% interval is this narrow on either side. */
export interface Precision {
  most: number;
  /** A `relative` margin is a share of the mean, and any other is in the units of the results. */
  goals: { measure: string; margin: number; relative: boolean; text: string }[];
}

export const MOST_INTERVALS = 1000;

export interface Design {
  axes: Axis[];
  seeds: number[];
  /** Left out where there are none. */
  claims?: Claim[];

  /** The measures that give one value for each run. */
  measures: string[];
  /** Every measure of every shape, in the order written. Release 0.1.0 stored none. */
  definitions?: MeasureInfo[];
  precision?: Precision;
}

/** `each` is the node of `for each node`. A list is a distribution, and null is no value. */
export type MeasureFunction = (network: Network, each: number) => number | boolean | readonly number[] | null;

export interface CompiledExperiment extends Described, Design {
  /** Absent where every measure is a bare figure or counter. */
  expressions?: {
    /** The body of a function of `$rt` and the scenario's `$params`, which returns a MeasureFunction for each of `measures`. */
    code: string;
    /** One that `readsState` is worked out when its interval ends; the others wait for the fates of its packets. */
    measures: (Pick<MeasureInfo, 'name' | 'type' | 'shape' | 'step' | 'cumulative'> & {
      readsState: boolean;
    })[];
  };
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
