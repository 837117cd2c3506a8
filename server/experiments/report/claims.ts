// Judges an experiment's claims by the differences between its runs, paired by seed.

import type { Claim } from '../../../language/scenario/claims';
import type { StoredRun, Study } from '../store';
import { estimate, figureOf } from './statistics';
import type { Estimate } from './statistics';

export type Verdict =
  'holds' | 'same direction' | 'undecided' | 'not reproduced in this set-up' | 'not judged';

/** A claim in one setting. The estimate is of the contender less the one that it is set against. */
export interface Judgement extends Estimate {
  claim: Claim;
  /** For each axis, the places whose runs count. */
  places: number[][];
  /** The size of the mean of `against`, of which a claim's size is a share. */
  base?: number;
  verdict: Verdict;
  seen?: 'higher' | 'lower' | 'no significant difference';
  /** What was left out, or why there is no verdict. */
  note?: string;
}

const combinations = <T>(choices: T[][]): T[][] =>
  choices.reduce<T[][]>((rows, each) => rows.flatMap(row => each.map(one => [...row, one])), [[]]);

export function verdictOn(
  { relation, size = 0 }: Pick<Claim, 'relation' | 'size'>,
  low: number,
  high: number,
  base: number,
): Verdict {
  const margin = size * base;
  if (relation === '==') {
    if (low >= -margin && high <= margin) return 'holds';
    return low > margin || high < -margin ? 'not reproduced in this set-up' : 'undecided';
  }
  const [least, most] = relation === '>' ? [low, high] : [-high, -low];
  if (least > 0) return most >= margin ? 'holds' : 'same direction';
  return margin > 0 && most >= margin ? 'undecided' : 'not reproduced in this set-up';
}

type RunAt = (point: number[], contender: number, seed: number) => StoredRun | undefined;

function judge(claim: Claim, places: number[][], seeds: number[], runAt: RunAt): Judgement {
  const points = combinations(places);
  const bySeed = seeds.map(seed =>
    [claim.contender, claim.against].map(contender => points.map(point => runAt(point, contender, seed))),
  );
  const unjudged = (note: string): Judgement => ({ claim, places, n: 0, verdict: 'not judged', note });
  // The runs that failed may be just those in which the protocol does worst.
  const needed = bySeed.flat(2);
  const lacking = needed.filter(run => !run?.results).length;
  if (lacking > 0) return unjudged(`${lacking} of its ${needed.length} runs failed or are missing`);

  const meanOf = (runs: (StoredRun | undefined)[]): number =>
    runs.reduce((sum, run) => sum + (figureOf(run, claim.measure) ?? NaN), 0) / runs.length;
  const pairs = bySeed.map(pair => pair.map(meanOf)).filter(pair => pair.every(Number.isFinite));
  const note =
    pairs.length < seeds.length
      ? `${seeds.length - pairs.length} of ${seeds.length} seeds left out, in which a run has no ${claim.measure}`
      : undefined;
  const difference = estimate(pairs.map(([own, other]) => own - other));
  const { low, high } = difference;
  if (low === undefined || high === undefined) return unjudged(note ?? 'an interval needs two seeds or more');
  const base = Math.abs(estimate(pairs.map(([, other]) => other)).mean!);
  const seen = low > 0 ? 'higher' : high < 0 ? 'lower' : 'no significant difference';
  return { claim, places, ...difference, base, verdict: verdictOn(claim, low, high, base), seen, note };
}

/** Each claim in each setting that it is about, in the order of the file. */
export function judgeClaims(study: Study, runs: (StoredRun | undefined)[]): Judgement[] {
  if (!study.claims) return [];
  const byPlace = new Map(
    study.jobs.map(({ point, contender, seed }, index) => [`${point} ${contender} ${seed}`, runs[index]]),
  );
  const runAt: RunAt = (point, contender, seed) => byPlace.get(`${point} ${contender} ${seed}`);
  return study.claims.flatMap(claim =>
    combinations(
      claim.axes.map(({ places, pooled }) => (pooled ? [places] : places.map(place => [place]))),
    ).map(places => judge(claim, places, study.seeds, runAt)),
  );
}
