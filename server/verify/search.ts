// A breadth-first search, which knows nothing of networks.

import { Tuples } from './tuples';

/** `broken` has a bit for each property that the step itself breaks. A step without a state ends its path. */
export type Visit = (state: Int32Array | null, broken: number) => void;

/** Whether a state's successors have been visited. */
export type IsExpanded = (state: Int32Array) => boolean;

export interface Model {
  readonly width: number;
  initial(visit: Visit): void;
  successors(state: Int32Array, visit: Visit, isExpanded: IsExpanded): void;
  /** The properties that the state just visited breaks. */
  brokenIn(state: Int32Array): number;
  /** A state that needs no search once this one is known, since it can do nothing more. */
  coveredBy?(state: Int32Array): Int32Array | undefined;
}

export interface Breach {
  property: number;
  /** From the first state on. The last is null if the step has none. */
  path: (Int32Array | null)[];
  /** Whether the last step breaks the property, and not the state after it. */
  isByStep: boolean;
}

export interface SearchLimits {
  /** A bit for each property that is looked for. The search ends when all are found broken. */
  wanted: number;
  /** The most steps that a path may have. */
  depth?: number;
  mostStates: number;
  /** Is asked now and then. Returns why the search must end, if it must. */
  poll(states: number): string | undefined;
}

export interface Searched {
  states: number;
  /** The first found for each property, which has the fewest steps. */
  breaches: Breach[];
  stopped?: string;
}

const STATES_BETWEEN_POLLS = 2048;

export function search(model: Model, { wanted, depth = Infinity, mostStates, poll }: SearchLimits): Searched {
  const known = new Tuples(model.width);
  const covered = new Tuples(model.width);
  let parents = new Int32Array(1024);
  const breaches: Breach[] = [];
  let current = -1;

  const pathTo = (last: number): Int32Array[] => {
    const states: Int32Array[] = [];
    for (let at = last; at >= 0; at = parents[at])
      states.unshift(known.cells.slice(at * model.width, (at + 1) * model.width));
    return states;
  };
  const visit: Visit = (state, brokenByStep) => {
    let broken = brokenByStep;
    const { count } = known;
    if (state && covered.find(state) < 0 && known.add(state) === count) {
      if (count === parents.length) {
        const more = new Int32Array(2 * count);
        more.set(parents);
        parents = more;
      }
      parents[count] = current;
      broken |= model.brokenIn(state);
      const lesser = model.coveredBy?.(state);
      if (lesser) covered.add(lesser);
    }
    for (let found = broken & wanted; found !== 0; found &= found - 1) {
      const bit = found & -found;
      const path = [...pathTo(current), state && state.slice()];
      breaches.push({ property: 31 - Math.clz32(bit), path, isByStep: (brokenByStep & bit) !== 0 });
    }
    wanted &= ~broken;
  };
  const isExpanded: IsExpanded = state => {
    const number = known.find(state);
    return number >= 0 && number <= current;
  };

  model.initial(visit);
  const state = new Int32Array(model.width);
  for (let level = 0, levelEnd = known.count; ++current < known.count && wanted !== 0;) {
    if (current === levelEnd) [level, levelEnd] = [level + 1, known.count];
    if (level >= depth) break;
    if (known.count > mostStates)
      return { states: known.count, breaches, stopped: `a case has more than ${mostStates} states` };
    const stopped = current % STATES_BETWEEN_POLLS === 0 ? poll(known.count) : undefined;
    if (stopped) return { states: known.count, breaches, stopped };
    known.read(current, state);
    model.successors(state, visit, isExpanded);
  }
  return { states: known.count, breaches };
}
