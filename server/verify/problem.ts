// A scenario as the search takes it, or the reason why it cannot.

import type { Finding } from '../../language/runtime/source';
import { BOUNDS } from '../../language/scenario/bounds';
import type { EventBounds } from '../../language/scenario/bounds';
import { movementsOf } from '../../language/scenario/movements';
import { scenarioProblems } from '../../language/scenario/problems';
import type {
  CompiledScenario,
  Expectation,
  Flow,
  Happening,
  Link,
  Located,
  Program,
  RunOptions,
} from '../../language/scenario/scenario';
import { defaultsOf, traitsOf } from '../../language/scenario/settings';
import type { Setting } from '../../language/scenario/settings';
import { InputError } from '../runs/errors';
import { lackOf } from '../runs/judge';
import { nodeCountOf, planRun, setupOf } from '../runs/plan';
import type { Plan } from '../runs/plan';
import { Simulation } from '../simulator/simulation';
import { countOfChoices, pairsOf, shapesOf } from './cases';
import type { Shape } from './cases';
import { FINAL_FIGURES, TIMELESS_FIGURES } from './model/history';
import { MOST_PROPERTIES, manifestsOf, propertiesOf } from './properties';
import type { Property } from './properties';

export const MOST_NODES = 12;
export const MOST_PACKETS = 1000;
export const MOST_CASES = 1_000_000;

/** Plain data, from which each thread makes the same Problem. */
export interface Question {
  program: Program;
  options: RunOptions;
  /** Over those of the scenario's `verify`. With `nodes`, all networks are searched. */
  bounds: Partial<EventBounds & { nodes: number }>;
}

export interface Problem {
  scenario: CompiledScenario;
  plan: Plan;
  bounds: EventBounds;
  /** The most nodes, where all networks are searched. */
  mostNodes?: number;
  /** The scenario's own. */
  links: Link[];
  /** Its sends, link changes and reboots, in the order in which they happen. */
  script: Happening[];
  /** The place of the last reboot in the script, or -1. */
  lastReboot: number;
  lastLinkChange: number;
  losses: (Happening & { kind: 'lose' })[];
  properties: Property[];
}

function sendsOf({ source, destination, rate, size, from, until, where }: Flow, end: number): Happening[] {
  const sends: Happening[] = [];
  for (
    let time = from;
    time < Math.min(end, until ?? end) && sends.length <= MOST_PACKETS;
    time = from + Math.round((sends.length * 1e9) / rate)
  )
    sends.push({ kind: 'send', time, source, destination, size, where });
  return sends;
}

function objectionTo(expectation: Expectation, plan: Plan): string | undefined {
  const lack = lackOf(expectation, manifestsOf(plan));
  if (lack) return `This cannot be checked: ${lack}.`;
  const clock = 'In a search, packets take no time';
  if (expectation.time !== null)
    return `${clock}, so it cannot judge this at a time. Expect it at the end, or 'always'.`;
  if (expectation.kind === 'fired' && (expectation.from !== null || expectation.until !== null))
    return `${clock}, so it cannot judge 'from' and 'until'. Leave them out.`;
  if (expectation.kind === 'violated') {
    if (!expectation.negated)
      return 'A search looks for breaches by itself, and cannot expect one. Leave this out.';
    const exists = manifestsOf(plan).some(({ invariants }) =>
      invariants.some(({ name }) => name === expectation.invariant),
    );
    return exists ? undefined : 'This cannot be checked: no node has such an invariant.';
  }
  for (const { name, isCompared } of expectation.kind === 'condition' ? expectation.reads.figures : []) {
    if (isCompared) return "A search has no one run of another protocol to compare with. Leave out 'under'.";
    if (FINAL_FIGURES.includes(name) && expectation.always)
      return `A search knows '${name}' only at the end. Leave out 'always'.`;
    if (![...TIMELESS_FIGURES, ...FINAL_FIGURES].includes(name))
      return `A search has no clock and no radio, so it has no '${name}'. It has ${[...TIMELESS_FIGURES, ...FINAL_FIGURES].join(', ')}.`;
  }
  return undefined;
}

function refusalsOf(plan: Plan, script: Happening[], isOwnNetwork: boolean): Finding[] {
  const { spec } = plan;
  const findings: Finding[] = [];
  const refuse = (items: (Located | false | null | undefined)[], message: string): void => {
    const item = items.find(Boolean);
    if (item) findings.push({ message, span: item.where?.item ?? spec.where?.item });
  };
  const manifests = manifestsOf(plan);
  const senses = (what: 'sensesSignal' | 'setsPower' | 'sensesPosition' | 'oracles'): boolean =>
    manifests.some(each => each[what]);
  const links = [...(spec.links ?? []), ...(spec.wires ?? [])];
  refuse(
    [traitsOf(spec.medium).radio && spec.medium],
    "A search needs ideal links. Leave out this medium, and give 'links'.",
  );
  refuse(
    [
      'loss' in spec.medium && spec.medium.loss > 0 && spec.medium,
      ...links.map(([, , options]) => !!options?.loss && options),
    ],
    "A search draws no losses. Leave out 'loss', and give it a number of 'losses' to try.",
  );
  refuse([spec.battery], 'A search has no batteries.');
  refuse([spec.warmup > 0 && spec], "A search has no 'warmup'.");
  refuse(
    movementsOf(spec).filter(({ kind }) => !['fixed', 'grid', 'scatter'].includes(kind)),
    "In a search, nodes stand still. Give it a number of link 'changes' to try.",
  );
  refuse(
    [...spec.traffic, ...spec.flows.filter(({ gaps, tcp, bursts }) => gaps !== 'even' || tcp || bursts)],
    "A search draws no traffic and has no TCP. Use 'send', a steady 'flow', or a number of 'packets'.",
  );
  refuse(
    [
      ...spec.happenings.filter(({ kind }) => !['send', 'break', 'heal', 'reboot', 'lose'].includes(kind)),
      ...(spec.draws ?? []),
    ],
    "A search chooses the order and the draws by itself, and knows only 'send', 'break', 'heal', 'reboot' and 'lose'.",
  );
  refuse(
    [script.length > MOST_PACKETS && spec],
    `A search takes at most ${MOST_PACKETS} packets and timed items.`,
  );
  const hasPowers = senses('setsPower') || spec.placements.some(({ power }) => power !== undefined);
  refuse(
    [hasPowers && (senses('sensesSignal') || !spec.links) && spec],
    'In a search, all nodes send at one power.',
  );
  if (isOwnNetwork) {
    refuse([nodeCountOf(spec) > MOST_NODES && spec], `A search takes at most ${MOST_NODES} nodes.`);
  } else {
    refuse(
      [(senses('sensesPosition') || senses('oracles')) && spec],
      "The nodes of 'networks' have no places, and this protocol reads them. Use 'verify network'.",
    );
    refuse(
      [...spec.numbered, ...spec.roles.filter(({ size }) => size !== null)],
      "In 'networks', only named nodes can be told apart. Name these.",
    );
  }
  for (const expectation of spec.expectations) {
    const objection = objectionTo(expectation, plan);
    if (objection) refuse([expectation], objection);
  }
  return findings;
}

/** The links that the scenario names, or else those that the nodes' places give. */
function linksOf(plan: Plan): Link[] {
  const { spec } = plan;
  const { medium } = new Simulation(setupOf(plan));
  return pairsOf(nodeCountOf(spec)).flatMap(([a, b]): Link[] => {
    const [forward, back] = [medium.linked(a, b), medium.linked(b, a)];
    return forward && back
      ? [[a, b]]
      : forward || back
        ? [[forward ? a : b, forward ? b : a, { oneWay: true }]]
        : [];
  });
}

/** Throws an InputError at what a search cannot do. */
export function problemOf({ program, options, bounds: given }: Question): Problem {
  const plan = planRun(program, options);
  const { spec } = plan;
  const setting = {
    kind: 'network',
    ...defaultsOf(BOUNDS.network.options),
    ...spec.verify,
    ...given,
    ...(given.nodes && { kind: 'networks' }),
  };
  spec.verify = setting as Located & Setting<'verify'>;
  const mostNodes = spec.verify.kind === 'networks' ? spec.verify.nodes : undefined;
  const { packets, losses, repeats, overtakes, late, changes, reboots } = spec.verify;
  const script = [
    ...spec.happenings.filter(({ kind }) => kind !== 'lose'),
    ...spec.flows.flatMap(flow => sendsOf(flow, spec.duration)),
  ].sort((a, b) => a.time - b.time);
  const properties = propertiesOf(plan);
  const findings = [...scenarioProblems(spec), ...refusalsOf(plan, script, mostNodes === undefined)];
  const span = spec.verify.where?.item ?? spec.where?.item;
  const least = Math.max(2, spec.nodeNames.length);
  if (mostNodes !== undefined && mostNodes < least)
    findings.push({ message: `These networks have at least ${least} nodes, not ${mostNodes}.`, span });
  if (mostNodes === undefined && nodeCountOf(spec) < 2 && packets + changes > 0)
    findings.push({ message: "'packets' and 'changes' need two nodes or more.", span });
  if (properties.length > MOST_PROPERTIES)
    findings.push({
      message: `A search checks at most ${MOST_PROPERTIES - 2} invariants and expectations. Those with one name after 'as' count as one.`,
      span,
    });
  if (findings.length > 0) throw new InputError(findings);

  const links = mostNodes === undefined ? linksOf(plan) : [];
  return {
    scenario: program.scenario,
    plan:
      mostNodes === undefined
        ? plan
        : {
            ...plan,
            spec: { ...spec, links, wires: [], placements: [], movement: null, groupMovements: [] },
          },
    bounds: { packets, losses, repeats, overtakes, late, changes, reboots },
    mostNodes,
    links,
    script,
    lastReboot: script.findLastIndex(({ kind }) => kind === 'reboot'),
    lastLinkChange: script.findLastIndex(({ kind }) => kind === 'break' || kind === 'heal'),
    losses: spec.happenings.filter(each => each.kind === 'lose'),
    properties,
  };
}

export function networksOf({ plan: { spec }, mostNodes, bounds }: Problem): Shape[] {
  const shapes =
    mostNodes === undefined
      ? [{ nodes: nodeCountOf(spec), links: null, symmetries: [] }]
      : shapesOf(spec.nodeNames.length, mostNodes);
  const count = shapes.reduce(
    (sum, { nodes }) => sum + countOfChoices(nodes, bounds.packets, bounds.changes > 0),
    0,
  );
  if (count <= MOST_CASES) return shapes;
  const message = `These bounds give ${count} choices of network, packets and first link change, and a search takes at most ${MOST_CASES}.`;
  throw new InputError([{ message, span: spec.verify?.where?.item ?? spec.where?.item }]);
}
