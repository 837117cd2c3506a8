import jStat from 'jstat';
import { pow } from '../../../language/runtime/elementary';
import { pointsOf } from '../../../language/scenario/experiment';
import { OF_DELIVERIES, isFigure } from '../../../language/scenario/figures';
import type { StoredRun, Study } from '../store';

/** A mean with its 95% interval by Student's t. One value gives no interval, and none gives no mean. */
export interface Estimate {
  n: number;
  mean?: number;
  low?: number;
  high?: number;
}

/** jStat calls Math.pow, whose last bit differs between versions of Node, and has no way to be given another. */
function studentFactor(degreesOfFreedom: number): number {
  const native = Math.pow;
  Math.pow = pow;
  try {
    return jStat.studentt.inv(0.975, degreesOfFreedom);
  } finally {
    Math.pow = native;
  }
}

export function estimate(values: number[]): Estimate {
  const n = values.length;
  if (n < 2) return { n, mean: values[0] };
  const mean = jStat.mean(values);
  const margin = (studentFactor(n - 1) * jStat.stdev(values, true)) / Math.sqrt(n);
  return { n, mean, low: mean - margin, high: mean + margin };
}

/** A measure that gives one value for each run. The author's own goes before a figure or counter of that name. */
export function figureOf(run: StoredRun | undefined, name: string): number | undefined {
  const measures = run?.results?.measures;
  return measures && Object.hasOwn(measures, name)
    ? (measures[name].values[0] ?? undefined)
    : plainFigureOf(run, name);
}

/** A run that delivered nothing has no delay; counting it as zero would flatter the protocol. */
export function plainFigureOf(run: StoredRun | undefined, name: string): number | undefined {
  const results = run?.results;
  if (!results) return undefined;

  if (!isFigure(name))
    return Object.hasOwn(results.counters, name) ? (results.counters[name] ?? undefined) : undefined;
  return results.delivered === 0 && OF_DELIVERIES.includes(name) ? undefined : (results[name] ?? undefined);
}

export interface Summary extends Estimate {
  measure: string;
  point: number[];
  contender: number;
}

/** A contender less an earlier one, seed by seed. `base` is the earlier one's mean over the same seeds. */
export interface Difference extends Summary {
  against: number;
  base?: number;
}

export function analyse(
  study: Study,
  runs: (StoredRun | undefined)[],
): { summaries: Summary[]; differences: Difference[] } {
  const byPlace = new Map(
    study.jobs.map(({ point, contender, seed }, index) => [`${point} ${contender} ${seed}`, runs[index]]),
  );
  const summaries: Summary[] = [];
  const differences: Difference[] = [];
  for (const measure of study.measures) {
    for (const point of pointsOf(study.axes)) {
      const series = study.labels.map((_, contender) =>
        study.seeds.map(seed => figureOf(byPlace.get(`${point} ${contender} ${seed}`), measure)),
      );
      series.forEach((values, contender) => {
        summaries.push({
          measure,
          point,
          contender,
          ...estimate(values.filter(value => value !== undefined)),
        });
        series.slice(0, contender).forEach((others, against) => {
          const pairs = values.flatMap((value, seed) =>
            value === undefined || others[seed] === undefined ? [] : [[value, others[seed]]],
          );
          const base = estimate(pairs.map(([, other]) => other)).mean;
          differences.push({
            measure,
            point,
            contender,
            against,
            base,
            ...estimate(pairs.map(([value, other]) => value - other)),
          });
        });
      });
    }
  }
  return { summaries, differences };
}

/** As a share of the base's mean. */
export function relative({ n, mean, low, high, base }: Difference): Estimate {
  const share = (value: number | undefined): number | undefined =>
    value === undefined || !base ? undefined : value / base;
  return { n, mean: share(mean), low: share(low), high: share(high) };
}

export const isSignificant = ({ low = 0, high = 0 }: Estimate): boolean => low > 0 || high < 0;
