import type { Finding } from '../../language/runtime/source';
import { RunFault } from '../simulator/core/run-fault';
import { combineTracers } from '../simulator/core/tracer';
import type { Tracer } from '../simulator/core/tracer';
import type { Violation } from '../simulator/invariants/checker';
import { Simulation } from '../simulator/simulation';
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
  /** A line for each invariant that was to be checked, and could not be in full, and for a turn that was not taken. */
  unchecked: string[];
}

export interface Watch {
  invariants?: boolean;
  tracers?(simulation: Simulation): Tracer[];
  /** Runs a plan that has no expectations to its end, and its baselines too. */
  measure?(simulation: Simulation, baselines: Map<string, Simulation>): Results['measures'];
}

export function failuresOf({ fault, verdicts, violations, leaks }: Outcome): Finding[] {
  const unmet = verdicts
    .filter(({ passed }) => !passed)
    .map(({ text, detail, span }) => ({ message: `expected ${text}, but ${detail}`, span }));
  return [...(fault ? [fault] : []), ...violations, ...leaks, ...unmet];
}

export function run(plan: Plan, watch: Watch = {}): Outcome {
  const outcome: Outcome = { verdicts: [], violations: [], leaks: [], unchecked: [] };
  try {
    simulate(plan, watch, outcome);
  } catch (error) {
    outcome.fault = findingOf(error);
  }
  return outcome;
}

function findingOf(error: unknown): Finding {
  if (!(error instanceof RunFault)) throw error;
  return { message: error.message, span: error.span };
}

function simulate(plan: Plan, watch: Watch, outcome: Outcome): void {
  const { expectations, duration } = plan.spec;
  const simulation = new Simulation(setupOf(plan));
  const judge = new Judge(plan, simulation, watch.invariants ?? false);
  simulation.tracer = combineTracers([...judge.tracers, ...(watch.tracers?.(simulation) ?? [])]);
  outcome.verdicts = judge.verdicts;
  /** An expectation accounts for a breach if it wants one, or has failed on it. */
  const isAccountedFor = ({ invariant, time }: Violation): boolean =>
    expectations.some(
      each =>
        each.kind === 'violated' &&
        each.invariant === invariant &&
        (!each.negated || (!outcome.fault && time <= (each.time ?? duration))),
    );
  try {
    while (judge.nextTime !== undefined) {
      simulation.runUntil(judge.nextTime);
      judge.judgeNext();
    }
    const measures = watch.measure?.(simulation, judge.baselines);
    simulation.runUntil(duration);
    outcome.results = { ...resultsOf(simulation), ...(measures && { measures }) };
    outcome.leaks = leaksOf(simulation);
  } catch (error) {
    outcome.fault = findingOf(error);
  }
  outcome.violations = judge.violations.filter(violation => !isAccountedFor(violation));
  outcome.unchecked = [...(judge.checker?.unchecked() ?? [])].map(
    ([name, reason]) => `invariant ${name} was not checked: ${reason}`,
  );
  if (simulation.turns?.note) outcome.unchecked.push(simulation.turns.note);
}

function leaksOf({ ledger, setup }: Simulation): Finding[] {
  const rules = setup.protocols.flatMap(({ manifest }) => manifest.rules);
  return [...ledger.tallies.vanished].map(([name, count]) => {
    const rule = rules.find(each => each.name === name);
    const advice =
      rule?.trigger.subject === 'Packet'
        ? `to ignore any kind of packet, write 'drop PACKET because "…"'`
        : "send, buffer, deliver or drop each one, or 'continue'";
    return {
      message: `rule ${name} let ${count} data packet${count === 1 ? '' : 's'} vanish; ${advice}`,
      span: rule?.span,
    };
  });
}
