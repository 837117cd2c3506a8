import type { StoredRun, Study } from '../store';
import { measuredIn } from './curves';
import { analyse } from './statistics';

// What a reader of the figures must be told: values that are missing, and intervals that stayed too wide.

type Runs = (StoredRun | undefined)[];

/** The settings at which some protocol's interval is wider than a goal allows, or absent. */
export function unmetGoals(study: Study, runs: Runs): { point: number[]; goal: string }[] {
  const goals = study.precision?.goals ?? [];
  const { summaries } = analyse({ ...study, measures: goals.map(({ measure }) => measure) }, runs);
  return goals.flatMap(({ measure, margin, relative, text }) => {
    const wide = summaries.filter(
      ({ measure: name, mean = 0, high = Infinity }) =>
        name === measure && high - mean > margin * (relative ? Math.abs(mean) : 1),
    );
    return [...new Set(wide.map(({ point }) => point))].map(point => ({ point, goal: text }));
  });
}

export function shortfallsOf(study: Study, runs: Runs): string[] {
  const gaps = (study.definitions ?? []).flatMap(({ name, shape }) => {
    const reasons = runs.flatMap(run => measuredIn(run, name)?.gap ?? []);
    if (reasons.length === 0) return [];
    const lack = shape === 'single' || shape === 'distribution' ? 'has no value' : 'lacks some values';
    return `${name} ${lack} in ${reasons.length} of ${runs.length} runs: ${[...new Set(reasons)].slice(0, 3).join('; ')}. The means leave those out.`;
  });
  const wide = unmetGoals(study, runs).map(({ point, goal }) => {
    const where = study.axes
      .map(({ name, values }, axis) => `${name}=${values[point[axis]].text}`)
      .join(', ');
    return `'${goal}' was not reached${where && ` at ${where}`}.`;
  });
  return [...gaps, ...wide];
}
