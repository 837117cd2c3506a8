// What an experiment's runs were given, in words, taken from the same plans as the runs.

import { pointsOf } from '../../language/scenario/experiment';
import type { Axis, CompiledExperiment } from '../../language/scenario/experiment';
import { inCommonUnit } from '../../language/scenario/figures';
import { movementsOf } from '../../language/scenario/movements';
import { ORACLES } from '../../language/scenario/oracles';
import type { Oracle } from '../../language/scenario/oracles';
import { nodeName } from '../../language/scenario/scenario';
import type { Flow, Happening, Link, ScenarioSpec } from '../../language/scenario/scenario';
import { NODE_GROUP, SETTINGS, kindsOf } from '../../language/scenario/settings';
import type { KindTable, NodeGroup, SettingGroup } from '../../language/scenario/settings';
import { LAYERS } from '../../language/scenario/transport';
import { choiceText, nodeCountOf } from '../runs/plan';
import type { Plan } from '../runs/plan';
import { mediumAsUsed } from '../simulator/media';
import { planOf } from './jobs';
import type { SetupRow } from './store';
import { amountText, capitalised, wordList, wordsOf } from './words';

const MOST_LISTED = 12;

/** Where the name of a kind of setting would not tell a paper's reader enough. */
const KINDS = new Map(
  Object.entries({
    'medium ideal': 'ideal links without contention',
    'medium wifi': 'IEEE 802.11 DCF',
    'medium wifi11b': 'IEEE 802.11b DCF, reception by threshold',
    'medium wifi11g': 'IEEE 802.11g DCF, reception by threshold',
    'medium wifi11p': 'IEEE 802.11p DCF, reception by threshold',
    'movement grid': 'none, on a grid',
    'movement scatter': 'none, at random places',
    'movement waypoint': 'random waypoint',
    'movement fixed': 'none, at given places',
    'movement gaussMarkov': 'Gauss-Markov',
    'movement manhattan': 'Manhattan grid',
    'movement groups': 'reference-point groups',
    'movement file': 'from a file',
    'traffic random': 'flows between random nodes',
    'traffic file': 'from an ns-2 file',
    'over tcp': 'TCP',
    'bursts exponential': 'exponential bursts',
    'bursts pareto': 'Pareto bursts',
    'battery radio': "drained by the radio's state",
    'battery costs': 'drained by time and by each packet',
  }),
);

/** Likewise for options. */
const OPTIONS = new Map(
  Object.entries({
    'medium freeSpace': 'free space instead of two-ray ground',
    'medium queue': 'queue length in packets',
    'medium loss': 'chance of loss',
    'medium shadowing': 'shadowing of each frame, deviation in dB',
    'medium linkShadowing': 'lasting shadowing of each link, deviation in dB',
    'medium oneWayShadowing': 'lasting shadowing of each direction, deviation in dB',
    'medium nakagami': 'Nakagami m',
    'medium midNakagami': 'second Nakagami m',
    'medium midNakagamiFrom': 'second Nakagami m from',
    'medium farNakagami': 'third Nakagami m',
    'medium farNakagamiFrom': 'third Nakagami m from',
    'medium midExponent': 'second path loss exponent',
    'medium midExponentFrom': 'second path loss exponent from',
    'medium farExponent': 'third path loss exponent',
    'medium farExponentFrom': 'third path loss exponent from',
    'medium sendErrorRate': 'frame error rate at the sender',
    'medium ackRate': 'ACK rate',
    'movement steady': 'starts in the steady state',
    'movement directionDeviation': 'deviation of the direction in degrees',
    'movement pitchDeviation': 'deviation of the pitch in degrees',
    'movement turn': 'chance of turning',
    'movement count': 'groups',
    'traffic rate': 'packet rate of each flow',
    'traffic size': 'payload',
    'traffic from': 'earliest start',
    'traffic spread': 'spread of the starts',
    'traffic until': 'end',
    'traffic poisson': 'Poisson arrivals',
    'over window': "receiver's window in segments",
    'over delayedAck': 'delayed ACKs',
    'over ackDelay': 'delay of an ACK',
    'over ackPayload': 'payload of an ACK',
    'over duplicateAcks': 'duplicate ACKs for a loss',
    'bursts length': 'mean burst',
    'bursts idle': 'mean silence',
    'battery perPacket': 'cost of a packet',
  }),
);

/** A paper states these even where they are at their defaults. */
const ALWAYS_STATED = ['range', 'dataRate', 'size', 'pause', 'alpha', 'turn'];

const HAPPENINGS: Partial<Record<Happening['kind'], string>> = {
  break: 'link breaks',
  heal: 'link repairs',
  send: 'single packets',
  move: 'moves',
  enter: 'arrivals of nodes',
  leave: 'absences of nodes',
  fail: 'node failures',
  reboot: 'reboots',
  flush: 'resets of queues',
  lose: 'forced losses',
};

function valueText(value: unknown, type: string): string {
  if (typeof value === 'number') return amountText(inCommonUnit(value, type), type);
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (Array.isArray(value)) return value.map(each => valueText(each, type)).join(', ') || 'none';
  return typeof value === 'object'
    ? JSON.stringify(value, (key, part) => (key === 'where' ? undefined : part))
    : String(value);
}

function some(texts: string[], last: string): string {
  const shown = texts.length > MOST_LISTED ? [...texts.slice(0, MOST_LISTED - 2), '…', texts.at(-1)!] : texts;
  return wordList(shown, last);
}

const namesIn = (spec: ScenarioSpec, group: NodeGroup): string[] =>
  group.map(part => (typeof part === 'number' ? nodeName(spec, part) : part));

/** The roles, and the nodes that run something other than the compared protocol. */
function roleRows({ spec, protocols }: Plan): SetupRow[] {
  const choices = spec.protocols
    .map(({ role, nodes }, index) => ({ role, nodes, text: choiceText(protocols[index]) }))
    .slice(1);
  const roles = spec.roles.flatMap(({ name: role, listed: nodes, size, isPercent, among }): SetupRow[] => {
    const part = `Role ${role}`;
    return [
      {
        part,
        value:
          size === null
            ? some(namesIn(spec, nodes), 'and')
            : `drawn by the seed${among ? ` among ${among}` : ''}`,
      },
      ...(size === null
        ? []
        : [{ part, name: isPercent ? 'share' : 'nodes', value: size + (isPercent ? '%' : '') }]),
      ...choices
        .filter(each => each.role === role)
        .map(({ text }) => ({ part, name: 'protocol', value: text })),
    ];
  });
  const others = choices
    .filter(({ role }) => !role)
    .map(({ nodes, text }) => ({ part: `Protocol at ${some(namesIn(spec, nodes), 'and')}`, value: text }));
  return [...roles, ...others];
}

function settingRows(spec: ScenarioSpec, group: SettingGroup): SetupRow[] {
  const settings: ({ kind: string } & Record<string, unknown>)[] = [
    group === 'movement' ? movementsOf(spec) : (spec[group] ?? []),
  ]
    .flat()
    .map(each => ({ ...each }));
  return settings.flatMap((written, index) => {
    const used = group === 'medium' ? mediumAsUsed(spec) : written;
    const part = capitalised(wordsOf(group)) + (settings.length > 1 ? ` ${index + 1}` : '');
    const options = Object.entries(kindsOf(group)[used.kind].options).filter(
      ([name]) => (used[name] ?? null) !== null,
    );
    return [
      { part, value: KINDS.get(`${group} ${used.kind}`) ?? wordsOf(used.kind) },
      ...options.map(([name, { type, fallback }]) => ({
        part,
        name: OPTIONS.get(`${group} ${name}`) ?? wordsOf(name),
        value: valueText(type === NODE_GROUP ? namesIn(spec, used[name] as NodeGroup) : used[name], type),
        ...(written[name] === fallback && !ALWAYS_STATED.includes(name) && { usual: true }),
      })),
    ];
  });
}

/** `over` and `bursts`. Where the items differ in an option, its row has all of the values. */
function layerRows({ flows, traffic }: ScenarioSpec): SetupRow[] {
  const items = [...flows, ...traffic.filter(({ kind }) => kind === 'random')];
  const words = [
    ['over', 'Transport', items.map(({ tcp }) => tcp), 'UDP'],
    ['bursts', 'Sources', items.map(({ bursts }) => bursts), 'always on'],
  ] as const;
  return words.flatMap(([word, part, layers, plain]) => {
    const given = layers.flatMap((layer): Record<string, unknown>[] => (layer ? [{ ...layer }] : []));
    if (given.length === 0) return [];
    const kinds: KindTable = LAYERS[word];
    const distinct = (texts: string[]): string => some([...new Set(texts)], 'and');
    const options = new Map(given.flatMap(({ kind }) => Object.entries(kinds[kind as string].options)));
    return [
      { part, value: distinct(layers.map(layer => (layer ? KINDS.get(`${word} ${layer.kind}`)! : plain))) },
      ...[...options].flatMap(([name, { type, fallback }]) => {
        const values = given.flatMap(layer => layer[name] ?? []);
        const isUsual =
          values.every(value => value === fallback) &&
          word === 'over' &&
          name !== 'variant' &&
          name !== 'window';
        if (values.length === 0) return [];
        return {
          part,
          name: OPTIONS.get(`${word} ${name}`) ?? wordsOf(name),
          value: distinct(values.map(value => valueText(value, type))),
          ...(isUsual && { usual: true }),
        };
      }),
    ];
  });
}

/** What some items have of their own, if any has. `counts` puts their number first. */
function ownValueRows(
  part: string,
  name: string,
  type: string,
  values: number[],
  counts = false,
): SetupRow[] {
  if (values.length === 0) return [];
  const texts = [...new Set(values)].sort((a, b) => a - b).map(value => valueText(value, type));
  return [
    ...(counts ? [{ part, value: String(values.length) }] : []),
    { part, name, value: some(texts, 'and') },
  ];
}

function linkRows(part: string, links: Link[]): SetupRow[] {
  const options = links.flatMap(([, , own]) => own ?? []);
  const oneWay = options.filter(each => each.oneWay).length;
  return [
    ...(links.length > 0 ? [{ part, value: String(links.length) }] : []),
    ...(oneWay > 0 ? [{ part, name: 'given for one direction', value: String(oneWay) }] : []),
    ...ownValueRows(
      part,
      'own chances of loss',
      'real',
      options.flatMap(({ loss }) => loss ?? []),
    ),
    ...ownValueRows(
      part,
      'own delays',
      'time',
      options.flatMap(({ delay }) => delay ?? []),
    ),
  ];
}

function flowRows({ flows, duration }: ScenarioSpec): SetupRow[] {
  if (flows.length === 0) return [];
  const row = (name: string, type: string, read: (flow: Flow) => number): SetupRow => {
    const values = [...new Set(flows.map(read))]
      .sort((a, b) => a - b)
      .map(value => (type === 'rate' && value === 0 ? 'bulk transfer' : valueText(value, type)));
    return {
      part: 'Given flows',
      name,
      value: values.length > 2 ? `${values[0]} to ${values.at(-1)}` : wordList(values),
    };
  };
  return [
    { part: 'Given flows', value: String(flows.length) },
    row('rate', 'rate', ({ rate }) => rate),
    row('size', 'size', ({ size }) => size),
    row('from', 'time', ({ from }) => from),
    row('until', 'time', ({ until }) => until ?? duration),
    {
      part: 'Given flows',
      name: 'gaps',
      value: wordList([
        ...new Set(flows.map(({ gaps, rate }) => (rate > 0 ? wordsOf(gaps) : 'as TCP allows'))),
      ]),
    },
  ];
}

/** The plans are those of each contender at one setting. */
function rowsOf(plans: Plan[], labels: string[]): SetupRow[] {
  const [{ spec }] = plans;
  const count = (part: string, { length }: unknown[]): SetupRow[] =>
    length > 0 ? [{ part, value: String(length) }] : [];
  return [
    ...plans.map((plan, index) => ({
      part: 'Protocols',
      name: labels[index],
      value: choiceText(plan.protocols[0]),
    })),
    { part: 'Nodes', value: String(nodeCountOf(spec)) },
    { part: 'Simulated time', value: valueText(spec.duration, 'time') },
    { part: 'Warm-up left out of the figures', value: spec.warmup ? valueText(spec.warmup, 'time') : 'none' },
    ...(spec.oracles ?? []).map(name => ({
      part: `Oracle for ${name}`,
      value: ORACLES[name as Oracle].setup,
    })),
    ...linkRows('Given links', spec.links ?? []),
    ...linkRows('Wires', spec.wires ?? []),
    ...ownValueRows(
      'Nodes with a given power',
      'power',
      'power',
      spec.placements.flatMap(({ power }) => power ?? []),
      true,
    ),
    ...count(
      'Nodes with a given place',
      spec.placements.filter(({ x, y }) => x !== null || y !== null),
    ),
    ...count(
      'Nodes with a given charge',
      spec.placements.filter(({ charge }) => charge !== null),
    ),
    ...(Object.keys(SETTINGS) as SettingGroup[]).flatMap(group =>
      group === 'verify' ? [] : settingRows(spec, group),
    ),
    ...flowRows(spec),
    ...layerRows(spec),
    ...roleRows(plans[0]),
    ...[...new Set(spec.happenings.map(({ kind }) => kind))].flatMap(kind =>
      count(
        `Scripted ${HAPPENINGS[kind] ?? wordsOf(kind)}`,
        spec.happenings.filter(each => each.kind === kind),
      ),
    ),
  ];
}

/** One text for the values that a row has at the points. Where it follows one parameter, it has one for each of its values. */
function merged(values: string[], axes: Axis[], points: number[][]): string {
  const distinct = [...new Set(values)];
  if (distinct.length === 1) return distinct[0];
  for (const [axis, { length }] of axes.map(each => each.values).entries()) {
    const byPlace = new Map(points.map((point, index) => [point[axis], values[index]]));
    if (points.every((point, index) => byPlace.get(point[axis]) === values[index]))
      return some(
        Array.from({ length }, (_, place) => byPlace.get(place)!),
        'or',
      );
  }
  return some(distinct, 'or');
}

export function setupRowsOf(experiment: CompiledExperiment): SetupRow[] {
  const { axes, contenders } = experiment;
  const points = pointsOf(axes);
  const labels = contenders.map(({ label }) => label);
  const parts = new Map<string, Map<string | undefined, SetupRow[]>>();
  points.forEach((point, index) => {
    const plans = labels.map((_, contender) => planOf(experiment, { contender, point, seed: 0 }));
    for (const row of rowsOf(plans, labels)) {
      const names = parts.get(row.part) ?? parts.set(row.part, new Map()).get(row.part)!;
      (names.get(row.name) ?? names.set(row.name, []).get(row.name)!)[index] = row;
    }
  });
  return [...parts].flatMap(([part, names]) =>
    [...names].map(([name, rows]) => ({
      part,
      name,
      value: merged(
        points.map((_, index) => rows[index]?.value ?? 'none'),
        axes,
        points,
      ),
      ...(rows.every(({ usual }) => usual) && { usual: true }),
    })),
  );
}
