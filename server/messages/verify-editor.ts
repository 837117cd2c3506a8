// The channel between the extension host and the worker that verifies a scenario. Any message to the worker cancels it.

import type { Finding } from '../../language/runtime/source';
import { BOUNDS } from '../../language/scenario/bounds';
import type { CompiledRun } from './language-server';
import type { VerifyProgress } from './verify';

export type GivenBounds = Partial<Record<keyof typeof BOUNDS.networks.options, number>>;

/** The worker's data. */
export interface VerifyOrder {
  run: CompiledRun;
  /** Over those of the scenario. */
  bounds: GivenBounds;
  /** The paths of the editor's unsaved documents, whose text is not what the disk has. */
  unsaved: string[];
}

export interface ShownViolation extends Finding {
  property: string;
  /** The counterexample's name and text, without imports. */
  scenario: string;
  declaration: string;
  /** Absent if it could not be saved, or the scenario is in no folder. */
  file?: string;
}

export interface VerifyAnswer {
  /** As `hopstep verify` prints it. Its first line is the verdict. */
  text: string;
  complete: boolean;
  violations: ShownViolation[];
}

export type VerifyEnding = { kind: 'done'; answer: VerifyAnswer } | { kind: 'refused'; findings: Finding[] };
export type FromVerify = { kind: 'progress'; progress: VerifyProgress } | VerifyEnding;

export const BOUND_NAMES = Object.keys(BOUNDS.networks.options) as (keyof GivenBounds)[];

/** Reads `nodes: 3, losses: 1`, or says what is wrong with it. */
export function parseBounds(text: string): GivenBounds | string {
  const bounds: GivenBounds = {};
  for (const part of text.split(',').filter(each => each.trim())) {
    const [, word, digits] = /^\s*(\w+)\s*:\s*(\d+)\s*$/.exec(part) ?? [];
    if (!word) return "Write each bound as a name and a whole number, as in 'losses: 1, changes: 1'.";
    const name = BOUND_NAMES.find(each => each === word);
    if (!name) return `There is no bound '${word}'. There are ${BOUND_NAMES.join(', ')}.`;
    if (name in bounds) return `'${name}' is given twice.`;
    const [least, most] = [name === 'nodes' ? 2 : 0, BOUNDS.networks.options[name].most ?? Infinity];
    const value = Number(digits);
    if (value < least || value > most) return `'${name}' must be from ${least} to ${most}.`;
    bounds[name] = value;
  }
  return bounds;
}

/** The scenario item that states these bounds. */
export function boundsItem(bounds: GivenBounds): string {
  const given = BOUND_NAMES.flatMap(name => (name in bounds ? `${name}: ${bounds[name]}` : []));
  return `verify ${bounds.nodes ? 'networks' : 'network'}${given.length > 0 ? `(${given.join(', ')})` : ''}`;
}
