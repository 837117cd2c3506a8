import type { NodeState } from '../../language/runtime/host';
import { isNumeric } from '../../language/types/types';
import type { Colouring } from '../messages/watches';
import type { Simulation } from '../simulator/simulation';
import { WatchError } from './adapter/evaluator';
import type { LoadedRun } from './loaded-run';
import { attempt, compilerOf } from './node-expressions';
import type { NodeExpression } from './node-expressions';

/** As many as can be told apart by shape and colour. */
const MOST_KINDS = 6;

/** Evaluates one expression at every node, for the network's colours. */
export class NodeColours {
  private readonly kinds: string[] = [];

  private constructor(
    readonly expression: string,
    private readonly names: string[],
    /** For each node, since nodes may run different protocols. */
    private readonly compiled: (NodeExpression | WatchError)[],
  ) {
    if (compiled.some(each => !(each instanceof WatchError) && each.type.kind === 'bool'))
      this.kinds.push('false', 'true');
  }

  static async of(run: LoadedRun, expression: string): Promise<NodeColours> {
    const compile = await compilerOf(run);
    const { hosts } = run.recording.simulation;
    const someNode = new Map(hosts.map(({ manifest, address }) => [manifest, address]));
    const compiled = new Map(
      [...someNode].map(([manifest, node]) => [manifest, attempt(() => compile(expression, node))]),
    );
    return new NodeColours(
      expression,
      run.info.nodes,
      hosts.map(({ manifest }) => compiled.get(manifest)!),
    );
  }

  at(simulation: Simulation, stateOf: (node: number) => NodeState): Colouring {
    const { expression, compiled } = this;
    const usable = compiled.filter((each): each is NodeExpression => !(each instanceof WatchError));
    if (usable.length === 0) return { expression, problem: (compiled[0] as WatchError).message, nodes: [] };
    const values = compiled.map((each, node) =>
      each instanceof WatchError ? each : attempt(() => each.at(simulation, node, stateOf(node))),
    );
    const texts = values.map((value, node) =>
      value instanceof WatchError ? 'no value' : (compiled[node] as NodeExpression).textOf(value),
    );
    const failed = values.findIndex(value => value instanceof WatchError);
    const problem =
      failed < 0 ? undefined : `At ${this.names[failed]}: ${(values[failed] as WatchError).message}`;
    const present = texts.map((text, node) =>
      values[node] === null || values[node] instanceof WatchError ? undefined : text,
    );
    const { shades, ...legend } = usable.every(({ type }) => isNumeric(type))
      ? onScale(values, texts)
      : this.byKind(present);
    return {
      expression,
      problem,
      ...legend,
      nodes: texts.map((text, node) => ({ text, shade: shades[node] })),
    };
  }

  private byKind(texts: (string | undefined)[]): Shading {
    const { kinds } = this;
    const present = new Set(texts.filter(text => text !== undefined));
    for (const text of present) {
      if (kinds.includes(text)) continue;
      const place = kinds.length < MOST_KINDS ? kinds.length : kinds.findIndex(kind => !present.has(kind));
      if (place >= 0) kinds[place] = text;
    }
    const hasOthers = [...present].some(text => !kinds.includes(text));
    return {
      kinds: [
        ...kinds.map(kind => (present.has(kind) ? kind : null)),
        ...(hasOthers ? ['other values'] : []),
      ],
      shades: texts.map(text =>
        text === undefined ? undefined : kinds.includes(text) ? kinds.indexOf(text) : MOST_KINDS,
      ),
    };
  }
}

type Shading = Pick<Colouring, 'scale' | 'kinds'> & { shades: (number | undefined)[] };

function onScale(values: unknown[], texts: string[]): Shading {
  const isFinite = (value: unknown): value is number => Number.isFinite(value);
  const numbers = values.filter(isFinite);
  if (numbers.length === 0) return { shades: [] };
  const [least, most] = [Math.min(...numbers), Math.max(...numbers)];
  return {
    scale: { least: texts[values.indexOf(least)], most: texts[values.indexOf(most)] },
    shades: values.map(value =>
      !isFinite(value) ? undefined : most === least ? 1 : (value - least) / (most - least),
    ),
  };
}
