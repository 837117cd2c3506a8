// An ablation: a variant is run without each of its parts in turn. Any message to its worker cancels it.

import type { DifferenceKind } from '../../language/lowered/differences';
import type { CompiledProtocol } from '../../language/runtime/manifest';
import type { Span } from '../../language/runtime/source';
import type { Program } from '../../language/scenario/scenario';
import type { ExperimentProgress } from './experiments';

export const SEEDS = { least: 3, usual: 10, most: 10_000 } as const;
export const USUAL_MEASURES = ['pdr', 'meanDelay', 'routingLoad'];

export interface AblationTarget {
  /** The file with the scenario. */
  uri: string;
  scenario: string;
  /** The scenario's own protocol, if absent. */
  variant?: { uri: string; name: string };
  /** One of the protocols that the variant is built on. */
  against?: string;
  settings?: [name: string, text: string][];
}

export interface Part {
  /** With its protocol's name before it, if two parts share a name. */
  name: string;
  kind: DifferenceKind;
  /** The protocol that declares it. */
  origin: string;
  span: Span;
}

export interface CompiledAblation {
  program: Program;
  settings: [name: string, text: string][];
  variant: CompiledProtocol;
  base: CompiledProtocol;
  /** Each has the variant without it, or else the reason why there is none. */
  parts: (Part & ({ without: CompiledProtocol } | { reason: string }))[];
  /** What `against` may be. */
  ancestors: string[];
  /** The figures and the variant's counters. */
  measures: { name: string; doc: string }[];
  /** The URIs of the files that it was compiled from. */
  inputs: string[];
}

export interface AblationOrder {
  ablation: CompiledAblation;
  measures: string[];
  seedCount: number;
  /** The scenario's, if absent. */
  firstSeed?: number;
}

/** The worker's data. */
export interface EditorAblation {
  order: AblationOrder;
  /** Tells this page from the others. */
  page: number;
}

/** With less without: the mean over `n` pairs of runs, and its 95% interval. */
export interface Effect {
  measure: string;
  effect: number;
  low: number;
  high: number;
  n: number;
  /** The means on each side. */
  with: number;
  without: number;
}

export interface AblationResult {
  scenario: string;
  protocol: string;
  against: string;
  seeds: number[];
  measures: string[];
  /** The variant less its base. */
  whole: Effect[];
  /** Measure by measure, the effect furthest from zero first. */
  parts: (Part & Effect)[];
  /** A part with a `measure` is ranked for the other measures. */
  unranked: (Part & { measure?: string; reason: string })[];
  notes: string[];
}

export type FromAblation =
  | { kind: 'progress'; progress: ExperimentProgress }
  | { kind: 'done'; result: AblationResult; page: string; svg: string }
  | { kind: 'cancelled' }
  | { kind: 'failed'; message: string };

export const SIGN_CONVENTION = 'effect = with the part minus without it';

export const numberText = (value: number): string =>
  String(Math.abs(value) < 1000 ? Number(value.toPrecision(3)) : Math.round(value));

export const signedText = (value: number): string => (value > 0 ? '+' : '') + numberText(value);

export const intervalText = ({ low, high }: Effect): string => `${signedText(low)} to ${signedText(high)}`;

export const excludesZero = ({ low, high }: Effect): boolean => low > 0 || high < 0;

export function verdictText(effect: Effect, seedCount: number): string {
  const verdict = excludesZero(effect)
    ? `${effect.effect > 0 ? 'raises' : 'lowers'} it`
    : effect.low === effect.high
      ? 'no change on any seed'
      : 'unclear: the interval includes zero';
  return verdict + (effect.n < seedCount ? ` (only ${effect.n} seeds have a value)` : '');
}

/** The commands behind the links of the editor's page: one takes a place, and the other the page's number. */
export const PAGE_COMMANDS = {
  reveal: 'hopstep.ablation.reveal',
  savePlot: 'hopstep.ablation.savePlot',
} as const;

export const meansText = ({ protocol, against }: AblationResult, whole: Effect): string =>
  `${numberText(whole.with)} for ${protocol}, ${numberText(whole.without)} for ${against}`;

export const headingText = ({ protocol, against, scenario, seeds }: AblationResult): string =>
  `${protocol} against ${against} in ${scenario}, seeds ${seeds[0]} to ${seeds.at(-1)}`;
