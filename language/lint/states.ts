import type { Report } from '../diagnostics';
import { membersOf, transitionOf } from '../lowered/declarations';
import type { Protocol } from '../lowered/declarations';
import type { Described } from '../runtime/manifest';

/** `family` is the protocol and its variants in the same file, any of which may be the one that uses a state. */
export function aStateIsReachedAndLeft(
  family: Protocol[],
  isOwn: (part: Described) => boolean,
  report: Report,
): void {
  const transitions = family.flatMap(({ rules }) => rules.flatMap(rule => transitionOf(rule) ?? []));
  for (const { name: machine, states } of membersOf(family[0], 'machine')) {
    const successors = (state: string): string[] =>
      transitions.flatMap(({ machine: owner, from, to }) =>
        owner === machine && to && to !== state && (from.length === 0 || from.includes(state)) ? to : [],
      );
    const reached = new Set([states[0].name]);
    for (const state of reached) for (const next of successors(state)) reached.add(next);
    for (const { name, span } of states.filter(isOwn)) {
      if (!reached.has(name)) {
        report(
          'unreached-state',
          span,
          `${machine} never reaches '${name}'. Lead there with '-> ${name}' in a rule, or remove the state.`,
        );
      } else if (reached.size > 1 && successors(name).length === 0) {
        report(
          'dead-end-state',
          span,
          `${machine} never leaves '${name}'. Add a rule with '${name} -> …' in its 'in' clause.`,
        );
      }
    }
  }
}
