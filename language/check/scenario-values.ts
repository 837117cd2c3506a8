import type { Scenario } from '../lowered/scenario';
import { Fault } from '../runtime/faults';
import { buildScenario } from '../runtime/load';
import { scenarioProblems } from '../runtime/scenario-problems';
import type { Problem } from '../runtime/scenario-problems';
import type { Scalar } from '../runtime/host';
import type { CompiledScenario } from '../runtime/scenario';
import { compileScenario } from '../targets/js/scenario';
import type { FileContext } from './file-context';
import { capitalised } from './scope';

export function problemsWith(scenario: CompiledScenario, params: Record<string, Scalar>): Problem[] {
  try {
    return scenarioProblems(buildScenario(scenario, params).spec);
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
