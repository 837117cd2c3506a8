import type { NodeState } from '../../language/runtime/host';
import type { Manifest } from '../../language/runtime/manifest';
import { valueText } from '../../language/runtime/value-text';
import type { Type } from '../../language/runtime/value-types';
import { required } from '../../language/types/types';
import { namingOf } from '../simulator/core/run-fault';
import type { Simulation } from '../simulator/simulation';
import { Evaluator, WatchError } from './adapter/evaluator';
import type { Expression } from './adapter/evaluator';
import type { LoadedRun } from './loaded-run';

export const LONGEST_EXPRESSION = 1000;

/** Between firings there is no earlier state, and the present one in its place would be a wrong answer. */
const NO_EARLIER_STATE: NodeState = new Proxy(
  {},
  {
    get() {
      throw new WatchError('previous has a value only while a rule fires');
    },
  },
);

/** A watch expression, as one node reads it outside any rule. `at` throws a WatchError where it has no value. */
export interface NodeExpression {
  /** Without any `?`. */
  type: Type;
  at(simulation: Simulation, node: number, state?: NodeState): unknown;
  textOf(value: unknown): string;
}

/** The language can only test a state, with `is`. Here an instance alone, such as `Search[D]`, stands for its state. */
function stateOfMachine(evaluator: Evaluator, text: string, manifest: Manifest): Expression | undefined {
  const last = /^\s*(?:\w+\.)?(\w+)(?:\[[^\]]*\])?\s*$/.exec(text)?.[1];
  const machine = manifest.machines.find(({ name }) => name === last);
  if (!machine) return undefined;
  const { name, states } = machine;
  const tests = attempt(() =>
    states.map(state => evaluator.compile(`${text} is ${state}`, manifest, undefined)),
  );
  if (tests instanceof WatchError) return undefined;
  return { type: { kind: 'enum', name }, at: moment => states[tests.findIndex(test => test.at(moment))] };
}

const evaluators = new WeakMap<LoadedRun, Promise<Evaluator>>();

/** Resolves to a compiler for the protocol of any node, which throws a WatchError for a bad expression. */
export async function compilerOf(run: LoadedRun): Promise<(text: string, node: number) => NodeExpression> {
  if (!evaluators.has(run)) evaluators.set(run, Evaluator.of(run));
  const evaluator = await evaluators.get(run)!;
  const { hosts, spec } = run.recording.simulation;
  return (text, reader) => {
    if (text.length > LONGEST_EXPRESSION)
      throw new WatchError(`An expression may have at most ${LONGEST_EXPRESSION} characters.`);
    if (!hosts[reader]) throw new WatchError('The run no longer has the chosen node.');
    const { manifest } = hosts[reader];
    const { type, at } =
      stateOfMachine(evaluator, text, manifest) ?? evaluator.compile(text, manifest, undefined);
    const naming = namingOf(spec, manifest);
    return {
      type: required(type),
      at: (simulation, node, state = simulation.world.nodes[node].state) =>
        at({ simulation, node, state, earlier: NO_EARLIER_STATE, locals: [] }) ?? null,
      textOf: value => valueText(value, type, naming),
    };
  };
}

/** The result of some work, or the WatchError that it threw. */
export function attempt<T>(work: () => T): T | WatchError {
  try {
    return work();
  } catch (error) {
    if (error instanceof WatchError) return error;
    throw error;
  }
}
