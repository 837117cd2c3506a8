import type { MeasureInfo } from '../../../language/scenario/experiment';
import type { MeasuredValues } from '../../runs/results';
import type { StoredRun, Study } from '../store';
import { estimate } from './statistics';
import type { Estimate } from './statistics';

// The measures that give several values for each run: over time, as a distribution, or by node or flow.

/** One protocol at one setting. For each key, the estimate is over the seeds that have a value. */
export interface Curve {
  measure: MeasureInfo;
  point: number[];
  contender: number;
  keys: (number | string)[];
  estimates: Estimate[];
}

export function measuredIn(run: StoredRun | undefined, name: string): MeasuredValues | undefined {
  const measures = run?.results?.measures;
  return measures && Object.hasOwn(measures, name) ? measures[name] : undefined;
}

export function curvesOf({ definitions = [], jobs }: Study, runs: (StoredRun | undefined)[]): Curve[] {
  return definitions
    .filter(({ shape }) => shape !== 'single')
    .flatMap(measure => {
      const groups = new Map<
        string,
        Pick<Curve, 'point' | 'contender'> & { byKey: Map<number | string, number[]> }
      >();
      jobs.forEach(({ point, contender }, index) => {
        const group = groups.get(`${point} ${contender}`) ?? { point, contender, byKey: new Map() };
        groups.set(`${point} ${contender}`, group);
        const { keys = [], values = [] } = measuredIn(runs[index], measure.name) ?? {};
        keys.forEach((key, place) => {
          if (!group.byKey.has(key)) group.byKey.set(key, []);
          if (values[place] !== null) group.byKey.get(key).push(values[place]);
        });
      });
      return [...groups.values()].map(({ point, contender, byKey }) => ({
        measure,
        point,
        contender,
        keys: [...byKey.keys()],
        estimates: [...byKey.values()].map(estimate),
      }));
    });
}
