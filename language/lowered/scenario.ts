import type { Described, ParamInfo } from '../runtime/manifest';
import type { ProtocolChoice, ScenarioSpec } from '../scenario/scenario';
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
  /** That protocol, with what expectations can read from the others in the network. */
  readable?: Protocol;
  /** Every protocol that it runs, by key. */
  protocols: Map<string, Protocol>;
  baselines: string[];
  nodes: Described[];
  roles: Described[];
  spec: Template<ScenarioSpec>;
  conditions: Test[][];
}

export const protocolKey = (protocol: Described): string => `${protocol.span.uri}#${protocol.name}`;

/** Whether a choice is for some of the nodes only. */
export const isGuest = ({ nodes, role }: Template<ProtocolChoice>): boolean =>
  nodes.length > 0 || role !== undefined;

/** The protocols of roles and of `protocol … at`, in the order written. */
export const guestsOf = ({ spec, protocols }: Scenario): Protocol[] =>
  spec.protocols.filter(isGuest).map(({ key }) => protocols.get(key as string)!);
