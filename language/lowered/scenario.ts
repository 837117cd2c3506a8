import type { Described, ParamInfo } from '../runtime/manifest';
import type { ScenarioSpec } from '../scenario/scenario';
import type { Expr, Local } from './code';
import type { Clause, Protocol } from './declarations';

/** A hole in a template, filled when the scenario's parameters are known. */
export class Computed {
  constructor(readonly expr: Expr) {}
}

/** Plain data in which any number, bool or text may still have to be computed. */
export type Template<T> = T extends number | boolean | string
  ? T | Computed
  : T extends null | undefined
    ? T
    : { [K in keyof T]: K extends 'where' | 'kind' ? T[K] : Template<T[K]> };

export type Test = Extract<Clause, { kind: 'test' }>;

export interface Scenario extends Described {
  kind: 'scenario';
  params: (ParamInfo & { local: Local; value: Expr })[];
  /** The protocol that expectations are checked against. */
  protocol?: Protocol;
  /** Every protocol that it runs, by key. */
  protocols: Map<string, Protocol>;
  baselines: string[];
  nodes: Described[];
  spec: Template<ScenarioSpec>;
  conditions: Test[][];
}

export const protocolKey = (protocol: Described): string => `${protocol.span.uri}#${protocol.name}`;

/** The protocols of `protocol … at`, in the order written. */
export const guestsOf = ({ spec, protocols }: Scenario): Protocol[] =>
  spec.protocols.filter(({ nodes }) => nodes.length > 0).map(({ key }) => protocols.get(key as string)!);
