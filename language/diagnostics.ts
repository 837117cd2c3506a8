import { distance } from 'fastest-levenshtein';
import type { Range, Span } from './runtime/source';

/** Every error, by its stable code. */
export const ERRORS = {
  syntax: 'The text does not follow the grammar.',
  'stray-character': 'A character that is not part of the language, such as one pasted from a PDF.',
  'too-large': 'The file is too long, or nests too deeply.',
  'unknown-import': 'An import names no readable .hop file.',
  'unknown-file': 'A scenario names a movement or traffic file that cannot be read.',
  'broken-import': 'An imported file has errors.',
  'cyclic-import': 'Files import each other.',
  'cyclic-extends': 'A protocol or scenario extends itself.',
  'unknown-name': 'A name is not declared.',
  'repeated-name': 'A name is declared twice.',
  'wrong-kind': 'A name is used as something that it is not, such as a timer as a value.',
  'unknown-unit': 'A number has a unit that does not exist.',
  'type-mismatch': 'A value has the wrong type.',
  'unit-mismatch': 'Quantities of different kinds are added, compared or assigned.',
  'invalid-type': 'A type cannot be used here, such as data in a table or a record that contains itself.',
  'unchecked-optional': 'A value that may be `none` is used without a check.',
  'missing-field': 'A packet or record is built without one of its fields.',
  'unknown-field': 'A value has no field or method of that name.',
  'repeated-field': 'A field or setting is given twice.',
  'missing-default': 'A field that a variant adds has no default.',
  'wrong-arguments': 'A call, key or event has too few or too many values.',
  'not-assignable': 'Something that cannot change is assigned to.',
  'missing-return': 'A function does not return a value on every path.',
  recursion: 'A function, action or parameter depends on itself.',
  'effect-not-allowed': 'A guard, function or invariant changes something.',
  'not-constant': 'A parameter or an initial value depends on what changes.',
  'foreign-state': "A rule reads another node's state.",
  misplaced: 'A statement or clause is in the wrong place, or does nothing.',
  'nothing-inherited':
    'A variant overrides, extends, removes or stands next to something that does not exist.',
  'invalid-layout': "A layout does not fit its packet's fields or size, or could not be read back.",
  'rule-order': 'The `before` and `after` of some rules cannot all hold.',
  'changed-signature': 'An override changes the parameters, the result or the type.',
  'incomplete-scenario': 'A scenario or experiment lacks an item that it needs.',
  'impossible-value': 'A scenario or experiment has a value that cannot be.',
  'missing-oracle': 'A protocol uses an oracle that the scenario does not grant.',
  'unrelated-protocols': 'A scenario mixes protocols that cannot talk to each other.',
} as const;

export const WARNINGS = {
  'shadowed-rule': 'An earlier rule always takes the event that this rule waits for.',
  'unreached-state': 'No rule leads to a state.',
  'dead-end-state': 'No rule leads out of a state.',
  'unhandled-packet': 'A packet is sent, but no rule takes it.',
  'unsent-packet': 'A rule waits for a packet that none sends, or a scenario loses one.',
  'unhandled-timer': 'A timer is started, but no rule takes it.',
  'unstarted-timer': 'A rule waits for a timer that none starts.',
  'unpaired-event': 'An event is raised but not handled, or handled but not raised.',
  'hidden-member': 'A variant declares a name that a later release added to the library.',
  'never-read': 'A field or variable is never read.',
  'still-buffered': 'A packet is dropped without being taken out of its buffer.',
  'vanishing-data': 'On some path a data packet is neither sent, buffered, delivered, dropped nor passed on.',
} as const;

export type Code = keyof typeof ERRORS | keyof typeof WARNINGS;

export interface Fix {
  title: string;
  range: Range;
  text: string;
}

export interface Diagnostic {
  severity: 'error' | 'warning';
  code: Code;
  message: string;
  span: Span;
  fix?: Fix;
}

export type Report = (code: Code, span: Span, message: string, fix?: Fix) => void;

export function reportInto(diagnostics: Diagnostic[]): Report {
  return (code, span, message, fix) => {
    diagnostics.push({ severity: code in ERRORS ? 'error' : 'warning', code, message, span, fix });
  };
}

export function closest(name: string, candidates: readonly string[]): string | undefined {
  let best: string | undefined;
  let least = Math.max(1, Math.floor(name.length / 3)) + 1;
  for (const candidate of candidates) {
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    // One edit turns any one-letter name into any other.
    if (edits < least && edits < name.length && candidate !== name) [best, least] = [candidate, edits];
  }
  return best;
}

/** A "did you mean" to append to a message, and the edit that goes with it. */
export function nearestName(
  name: string,
  candidates: readonly { name: string }[],
  span: Span,
): { hint: string; fix?: Fix } {
  const text = closest(
    name,
    candidates.map(candidate => candidate.name),
  );
  if (text === undefined) return { hint: '' };
  return { hint: ` Did you mean '${text}'?`, fix: { title: `Change to '${text}'`, range: span.range, text } };
}
