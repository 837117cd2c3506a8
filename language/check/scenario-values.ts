import type { Experiment } from '../lowered/experiment';
import type { Scenario } from '../lowered/scenario';
import { Fault } from '../runtime/faults';
import type { Scalar } from '../runtime/host';
import type { Finding } from '../runtime/source';
import { pointsOf } from '../scenario/experiment';
import { intervalProblem, scenarioProblems } from '../scenario/problems';
import { buildScenario } from '../scenario/scenario';
import type { CompiledScenario } from '../scenario/scenario';
import { compileScenario } from '../targets/js/scenario';
import type { FileContext } from './file-context';
import { capitalised } from './scope';

/** The rest are checked when the experiment starts. */
const MOST_CHECKED_POINTS = 500;

function problemsWith(
  scenario: CompiledScenario,
  params: Record<string, Scalar>,
  steps: number[] = [],
): Finding[] {
  try {
    const { spec } = buildScenario(scenario, params);
    return [...scenarioProblems(spec), ...steps.flatMap(step => intervalProblem(spec, step) ?? [])];
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return [{ message: `${capitalised(error.message)}.`, span: scenario.sites[error.site].span }];
  }
}

/** Computes the values of a scenario that has no other errors, and reports the impossible ones. */
export function checkScenarioValues(scenario: Scenario, file: FileContext): void {
  for (const { message, span } of problemsWith(compileScenario(scenario), {})) {
    const place = span?.uri === file.uri ? span : scenario.span;
    // A scenario repeats the problems of its base.
    const known = file.diagnostics.some(
      earlier => earlier.message === message && earlier.span.range.start.line === place.range.start.line,
    );
    if (!known) file.report('impossible-value', place, message);
  }
}

/** Reports the first setting of an experiment that its scenario cannot take, at the value that differs from the first setting's. */
export function checkExperimentValues(
  { scenario, axes, places, span, expressions }: Experiment,
  file: FileContext,
): void {
  const compiled = compileScenario(scenario!);
  const overTime = expressions.filter(({ info }) => info.step !== undefined);
  for (const { info, stepAt } of overTime) {
    const [problem] = problemsWith(compiled, {}, [info.step!]);
    if (problem) return file.report('impossible-value', stepAt!, problem.message);
  }
  for (const point of pointsOf(axes).slice(0, MOST_CHECKED_POINTS)) {
    const [problem] = problemsWith(
      compiled,
      Object.fromEntries(axes.map(({ name, values }, axis) => [name, values[point[axis]].value])),
      overTime.map(({ info }) => info.step!),
    );
    if (!problem) continue;
    const axis = Math.max(
      0,
      point.findLastIndex(place => place > 0),
    );
    return file.report(
      'impossible-value',
      places[axis]?.[point[axis]] ?? span,
      `${scenario!.name} cannot take this. ${problem.message}`,
    );
  }
}
