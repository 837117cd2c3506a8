// What a compiled protocol says about itself, for tools that know no protocol.

import type { Scalar } from './host';
import type { InspectableHandlers } from './inspection';
import type { WireFormat } from './layouts/format';
import type { Span } from './source';
import type { Type, Typed } from './value-types';

export interface Described {
  name: string;
  /** The protocol that declares it. */
  origin: string;
  doc: string;
  span: Span;
}

export interface ParamInfo extends Described {
  type: Type;
  /** The default, as written. */
  text: string;
}

export interface RecordInfo {
  name: string;
  packet: boolean;
  /** The protocol that declares it, or '' if it is built in. The first release's exported modules have none. */
  origin?: string;
  fields: (Typed & { builtIn: boolean; origin?: string })[];
}

export interface Transition {
  machine: string;
  /** Empty for any state. */
  from: string[];
  to?: string;
}

export interface RuleInfo extends Described {
  /** The `on` clause, as written. */
  event: string;
  /** The kind of event, and its packet type (`Packet` for any), store or name. Several types are in `subjects`. */
  trigger: { kind: string; subject: string; subjects?: string[] };
  /** The whole rule, where `span` is its name. */
  extent: Span;
  transition?: Transition;
  /** The site at which it fires. */
  site: number;
}

export interface MachineInfo {
  name: string;
  keys: Typed[];
  states: string[];
  variables: Typed[];
}

/** A timer of machine M is named `M.timer` and has the machine's keys. */
export interface StoreInfo {
  name: string;
  kind: 'table' | 'timer' | 'buffer';
  keys: Typed[];
  value?: Type;
  /** Present where no code goes through its entries, so that their order means nothing. */
  isUnordered?: true;
  /** Present where no code asks how long an entry has left, so that a deadline means nothing until it comes. */
  isUntimed?: true;
}

export interface InvariantInfo extends Described {
  /**
   * Whether it reads its own node or several. With `Firing`, its answer belongs to one firing: it also reads the
   * time, the links, or other nodes beside its own past. Absent from older exported modules.
   */
  scope?: 'node' | 'nodeFiring' | 'network' | 'networkFiring';
  /** For the scope `network`: the stores, variables and fields that it reads. */
  reads?: string[];
}

/** A protocol's `trace` declarations. */
export interface CompiledTraces {
  /** The body of a function of `$rt` and `$params`, which returns a map from packets' names to their forms. */
  code: string;
  sites: Site[];
}

/** A place in the source that the generated code refers to by number. */
export interface Site {
  span: Span;
  /** The rule, function, action or invariant around it. */
  owner: string;
  /** For a statement: the locals that it reports. */
  locals?: Typed[];
  /** For a statement in a rule with an `in` clause: the machine, and the locals that hold its keys. */
  instance?: { machine: string; keys: string[] };
  /** For a part of a guard: its text, and the operator between its two reported operands. */
  text?: string;
  operator?: string;
  /** The types of the operands, or of the parts of a log line or an assertion's message. */
  types?: Type[];
}

export interface Manifest {
  name: string;
  /** The file that declares it. */
  uri: string;
  doc: string;
  /** This protocol and all that it extends, bases first. */
  lineage: string[];
  /** The file of each of those. An exported module has none. */
  files?: string[];
  /** Whether a rule chooses the transmit power of a packet. */
  setsPower?: true;
  params: ParamInfo[];
  enums: { name: string; values: string[] }[];
  records: RecordInfo[];
  variables: Typed[];
  stores: StoreInfo[];
  machines: MachineInfo[];
  events: { name: string; parameters: Typed[] }[];
  counters: string[];
  /** Those of the counters that keep values. Absent from the first release's exported modules. */
  samples?: Typed[];
  /** In firing order. */
  rules: RuleInfo[];
  /** Where each function and action begins. */
  entries: { name: string; site: number }[];
  invariants: InvariantInfo[];
  /** Whether it has a `log` statement. */
  logs: boolean;
  /** Whether its code can tell, or its state can show, at what power a packet was received. */
  sensesSignal: boolean;
  /** Present where its code reads `position`. */
  sensesPosition?: true;
  /** What a scenario must grant it, and a host must answer. Absent where it needs nothing. */
  oracles?: string[];
  /** The signature of all that an expectation can read, by name. */
  signatures: [name: string, signature: string][];
  /** Present where it declares a `wire`. The handlers have the values that it refers to. */
  wire?: WireFormat;
  sites: Site[];
}

export interface CompiledProtocol {
  manifest: Manifest;
  /** The body of a function of `$rt` (support.ts), `$params` and `$probe`, which returns the handlers. */
  code: string;
  /** The same with calls to a Probe. Both work on the same state. */
  instrumentedCode: string;
  /** Absent without `trace` declarations, and from an exported module. */
  traces?: CompiledTraces;
  /** An exported module has this in place of the two texts. */
  create?: (params: Record<string, Scalar>) => InspectableHandlers;
}

/** The format of an exported module's manifest.json. */
export const MODULE_FORMAT = 1;
