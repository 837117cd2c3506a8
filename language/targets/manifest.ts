import { membersOf, subjectsOf, timersOf, transitionOf } from '../lowered/declarations';
import type { Protocol, Rule } from '../lowered/declarations';
import { scopeOf, storeReadsOf } from '../lowered/invariant-scope';
import { readableSignatures } from '../lowered/signature';
import { canSenseSignal, codeOf, oraclesOf, sensesPosition, setsPower, statementsOf } from '../lowered/usage';
import { expressionsIn } from '../lowered/walk';
import type { Described, Manifest, RuleInfo, StoreInfo } from '../runtime/manifest';
import type { Typed } from '../runtime/value-types';
import type { Kinship } from '../scenario/compatibility';
import type { Sites } from './sites';

export const described = ({ name, origin, doc, span }: Described): Described => ({ name, origin, doc, span });

const typed = (parts: Typed[]): Typed[] => parts.map(({ name, type }) => ({ name, type }));
const names = (parts: { name: string }[]): string[] => parts.map(({ name }) => name);

function describeRule(rule: Rule, sites: Sites): RuleInfo {
  const transition = transitionOf(rule);
  const subjects = subjectsOf(rule.trigger);
  return {
    ...described(rule),
    event: rule.trigger.text,
    trigger: {
      kind: rule.trigger.kind,
      subject: rule.trigger.subject,
      ...(subjects.length > 1 && { subjects }),
    },
    extent: rule.extent,
    transition: transition && { machine: transition.machine, from: transition.from, to: transition.to },
    site: sites.of(rule, { span: rule.span, owner: rule.name }),
  };
}

function describeStores(protocol: Protocol): StoreInfo[] {
  const { listed, timed } = storeReadsOf(codeOf(protocol).flatMap(expressionsIn));
  const stores: StoreInfo[] = [
    ...membersOf(protocol, 'table').map(({ name, kind, keys, value }) => ({
      name,
      kind,
      keys: typed(keys),
      value,
    })),
    ...membersOf(protocol, 'buffer').map(({ name, kind }) => ({ name, kind, keys: [] })),
    ...timersOf(protocol).map(({ store, kind, keys }) => ({ name: store, kind, keys: typed(keys) })),
  ];
  return stores.map(store => ({
    ...store,
    ...(!listed.includes(store.name) && { isUnordered: true }),
    ...(!timed.includes(store.name) && { isUntimed: true }),
  }));
}

export function kinshipOf(protocol: Protocol): Kinship {
  const layers = protocol.layers.slice(1);
  return {
    name: protocol.name,
    lineage: names(layers),
    files: layers.map(({ uri }) => uri),
    records: membersOf(protocol, 'record').map(({ name, packet, origin, fields }) => ({
      name,
      packet,
      origin,
      fields: fields.map(({ name, type, builtIn, origin }) => ({ name, type, builtIn, origin })),
    })),
  };
}

export function describeProtocol(protocol: Protocol, sites: Sites): Manifest {
  const oracles = oraclesOf(protocol);
  return {
    ...kinshipOf(protocol),
    uri: protocol.span.uri,
    doc: protocol.doc,

    params: membersOf(protocol, 'param')
      .filter(param => !param.constant)
      .map(param => ({ ...described(param), type: param.type, text: param.text })),
    enums: membersOf(protocol, 'enum').map(({ name, values }) => ({ name, values: names(values) })),
    variables: typed(membersOf(protocol, 'variable')),
    stores: describeStores(protocol),
    machines: membersOf(protocol, 'machine').map(({ name, keys, states, variables }) => ({
      name,
      keys: typed(keys),
      states: names(states),
      variables: typed(variables),
    })),
    events: membersOf(protocol, 'event').map(({ name, parameters }) => ({
      name,
      parameters: typed(parameters),
    })),
    counters: names(membersOf(protocol, 'counter')),
    samples: membersOf(protocol, 'counter').flatMap(({ name, sampled }) =>
      sampled ? { name, type: sampled } : [],
    ),
    rules: protocol.rules.map(rule => describeRule(rule, sites)),
    entries: [...membersOf(protocol, 'function'), ...membersOf(protocol, 'action')].flatMap(
      ({ name, body: [first] }) =>
        first ? { name, site: sites.of(first, { span: first.span, owner: name }) } : [],
    ),
    sensesSignal: canSenseSignal(protocol),
    ...(sensesPosition(protocol) && { sensesPosition: true }),
    ...(setsPower(protocol) && { setsPower: true }),
    ...(oracles.length > 0 && { oracles }),
    logs: statementsOf(protocol).some(({ kind }) => kind === 'log'),
    invariants: membersOf(protocol, 'invariant').map(each => ({
      ...described(each),
      ...scopeOf(each, protocol),
    })),
    signatures: [...readableSignatures(protocol)],
    sites: sites.all,
  };
}
