import { InvariantChecker } from '../simulator/invariants';
import type { Violation } from '../simulator/invariants';
import { RunFault } from '../simulator/run-fault';
import { Simulation } from '../simulator/simulation';
import { combineTracers } from '../simulator/tracer';
import type { Tracer } from '../simulator/tracer';
import type { Finding } from './errors';
import { Judge } from './judge';
import type { Verdict } from './judge';
import { setupOf } from './plan';
import type { Plan } from './plan';
import { resultsOf } from './results';
import type { Results } from './results';

export interface Outcome {
  /** Absent after a fault. */
  results?: Results;
  fault?: Finding;
  verdicts: Verdict[];
  /** The first breach of each invariant that the scenario does not expect to break. */
  violations: Violation[];
  /** One for each rule that let data vanish. */
  leaks: Finding[];
}

export interface Watch {
  invariants?: boolean;
  tracers?(simulation: Simulation): Tracer[];
}

export function failuresOf({ fault, verdicts, violations, leaks }: Outcome): Finding[] {
  const unmet = verdicts
    .filter(({ passed }) => !passed)
    .map(({ text, detail, span }) => ({ message: `expected ${text}, but ${detail}`, span }));
  return [...(fault ? [fault] : []), ...violations, ...leaks, ...unmet];
}

export function run(plan: Plan, watch: Watch = {}): Outcome {
  const outcome: Outcome = { verdicts: [], violations: [], leaks: [] };
  try {
    const simulation = simulate(plan, watch, outcome);
    outcome.results = resultsOf(simulation);
    outcome.leaks = leaksOf(simulation);
  } catch (error) {
    if (!(error instanceof RunFault)) throw error;
    outcome.fault = { message: error.message, span: error.span };
  }
  return outcome;
}

function simulate(plan: Plan, watch: Watch, outcome: Outcome): Simulation {
  const { expectations, duration } = plan.spec;
  const simulation = new Simulation(setupOf(plan));
  const baselines = new Map(
    [...plan.baselines].map(([key, chosen]) => [
      key,
      new Simulation(setupOf({ ...plan, protocols: plan.protocols.with(0, chosen) })),
    ]),
  );
  const judge = new Judge(plan, simulation, baselines);
  const expected = expectations.flatMap(expectation =>
    expectation.kind === 'violated' ? expectation.invariant : [],
  );
  const checker = new InvariantChecker(simulation, violation => {
    if (judge.violations.some(({ invariant }) => invariant === violation.invariant)) return;
    judge.violations.push(violation);
    if (!expected.includes(violation.invariant)) outcome.violations.push(violation);
  });
  simulation.tracer = combineTracers([
    ...(expectations.length > 0 ? [judge] : []),
    ...(watch.invariants || expected.length > 0 ? [checker] : []),
    ...(watch.tracers?.(simulation) ?? []),
  ]);

  for (const expectation of expectations.toSorted((a, b) => (a.time ?? duration) - (b.time ?? duration))) {
    for (const each of [simulation, ...baselines.values()]) each.runUntil(expectation.time ?? duration);
    outcome.verdicts.push(judge.judge(expectation));
  }
  simulation.runUntil(duration);
  return simulation;
}

function leaksOf({ world, setup }: Simulation): Finding[] {
  return [...world.ledger.vanished].map(([name, count]) => ({
    message: `rule ${name} let ${count} data packet${count === 1 ? '' : 's'} vanish; send, buffer, deliver or drop each one, or 'continue'`,
    span: setup.protocols.flatMap(({ manifest }) => manifest.rules).find(rule => rule.name === name)?.span,
  }));
}
