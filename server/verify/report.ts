// What a search has covered and found, in words.

import { timeText } from '../../language/runtime/value-text';
import type { EventBounds } from '../../language/scenario/bounds';
import type { Verification, VerifiedProperty } from '../messages/verify';

const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;

const BOUND_WORDS: [keyof EventBounds, string, string?][] = [
  ['losses', 'loss', 'losses'],
  ['repeats', 'repeated packet'],
  ['overtakes', 'overtaking packet'],
  ['late', 'late packet'],
  ['changes', 'link change'],
  ['reboots', 'reboot'],
];

export function propertyText({ kind, name }: Pick<VerifiedProperty, 'kind' | 'name'>): string {
  return {
    fault: name,
    vanished: name,
    invariant: `invariant ${name}`,
    always: `always ${name}`,
    end: `at the end, ${name}`,
  }[kind];
}

function networksText({ family, networks }: Verification): string {
  if (!family) return "the scenario's own";
  const { named, mostNodes } = family;
  const having = (verb: string): string => (named.length > 0 ? ` that ${verb} ${named.join(', ')}` : '');
  return networks === 1
    ? `the only connected one of up to ${mostNodes} nodes${having('has')}`
    : `all ${networks} connected ones of up to ${mostNodes} nodes${having('have')}, each shape once`;
}

/** Each line is a heading and what follows it. */
export function coverageOf(verification: Verification): [string, string][] {
  const {
    bounds,
    duration,
    cases,
    searchedCases,
    coveredNodes,
    shard,
    states,
    ends,
    unfired,
    family,
    complete,
  } = verification;
  const faults = BOUND_WORDS.flatMap(([name, ...words]) =>
    bounds[name] > 0 ? counted(bounds[name], ...words) : [],
  );
  const events = [
    ...(bounds.packets > 0 ? [`${counted(bounds.packets, 'packet')} between any nodes`] : []),
    faults.length > 0 ? `up to ${faults.join(', ')}` : 'no loss or other fault',
    `timers up to ${timeText(duration)}`,
  ];
  const share = shard ? ` of shard ${shard.index}/${shard.count}` : '';
  const sizes =
    family && !complete && coveredNodes >= Math.max(2, family.named.length)
      ? ` (all up to ${coveredNodes} nodes)`
      : '';
  const done = `${searchedCases === cases ? '' : `${searchedCases.toLocaleString('en-US')} of `}${counted(cases, 'case')}${share}${sizes}`;
  return [
    ['networks', `${complete ? '' : 'asked for: '}${networksText(verification)}`],
    ['bounds', events.join('; ')],
    ['covered', `${done}, ${counted(states, 'state')}, ${counted(ends, 'end')}`],
    [complete ? 'never fired' : 'not yet fired', unfired.join(', ') || 'no rule'],
  ];
}

/** In how many networks each property holds in all of these scenarios. */
export interface Summary {
  protocol: string;
  scenarios: string[];
  networks: number;
  passing: { property: string; networks: number }[];
}

/** One for each protocol whose complete searches went over the same networks, and found a violation. */
export function summariesOf(all: Verification[]): Summary[] {
  const groups = new Map<string, Verification[]>();
  for (const each of all.filter(({ family }) => family)) {
    const key = JSON.stringify([each.protocol, each.family]);
    groups.set(key, [...(groups.get(key) ?? []), each]);
  }
  return [...groups.values()]
    .filter(
      group =>
        group.every(({ complete, shard }) => complete && !shard) &&
        group.some(({ violations }) => violations.length > 0),
    )
    .map(group => {
      const [{ protocol, networks }] = group;
      const properties = group.flatMap(each => each.properties);
      const passing = (some: VerifiedProperty[]): number =>
        networks - new Set(some.flatMap(({ failing }) => failing)).size;
      const each = [...new Set(properties.map(propertyText))].map(property => ({
        property,
        networks: passing(properties.filter(other => propertyText(other) === property)),
      }));
      const scenarios = group.map(({ scenario }) => scenario);
      return {
        protocol,
        scenarios,
        networks,
        passing: [...each, { property: 'all of them', networks: passing(properties) }],
      };
    });
}
