// A path of the search as a scenario that lists its order of events. The simulator then has the last word.

import type { Finding } from '../../language/runtime/source';
import { blankSpec, nodeName } from '../../language/scenario/scenario';
import type { Happening, ScenarioSpec, Turn } from '../../language/scenario/scenario';
import { failuresOf, run } from '../runs/run';
import type { Case } from './cases';
import { Cell, localCell, queueCell } from './model/cells';
import type { Message } from './model/messages';
import { NetworkModel } from './model/network-model';
import type { Step } from './model/network-model';
import type { Workspace } from './model/workspace';
import type { Problem } from './problem';
import type { Property } from './properties';
import { itemsOf } from './scenario-text';
import type { Breach, Visit } from './search';

/** How long a counterexample's run goes on after its last step, if the end is of no interest. */
const AFTERMATH = 1e6;

export interface Counterexample {
  /** As `hopstep test` tells it. */
  failure: Finding;
  /** The lines of the scenario. */
  items: string[];
}

/** Each step of the path, with the state before it. */
function stepsOf({ path, property, isByStep }: Breach, model: NetworkModel): [Step, Int32Array | null][] {
  return path.map((wanted, index) => {
    const before = index === 0 ? null : path[index - 1]!;
    const mustBreak = isByStep && index === path.length - 1;
    let found: Step | undefined;
    const visit: Visit = (state, broken) => {
      if (state?.join() === wanted?.join() && (!mustBreak || broken & (1 << property)))
        found ??= { ...model.step, outcomes: [...model.step.outcomes] };
    };
    if (before) model.successors(before, visit);
    else model.initial(visit);
    return [found!, before];
  });
}

const describe = (message: Message): Pick<Turn, 'packet' | 'peer'> =>
  'packet' in message
    ? { packet: message.packet.$type, peer: message.kind === 'frame' ? message.from : message.to }
    : {};

function happeningsOf(
  { kind, node, place, peer, status }: Step,
  before: Int32Array,
  shared: Workspace,
): Happening[] {
  const { steps, queues, topologies } = shared;
  const time = steps.times.values[before[Cell.Time]];
  switch (kind) {
    case 'take':
    case 'repeat':
    case 'miss': {
      const waiting = queues.messages(before[queueCell(node)]).map(message => steps.messages.values[message]);
      const message = waiting[place];
      if (message.kind === 'data')
        return [{ kind: 'send', time, source: node, destination: message.destination, size: message.size }];
      const isAlike = (other: Message): boolean =>
        other.kind === message.kind && JSON.stringify(describe(other)) === JSON.stringify(describe(message));
      const act = message.kind === 'failure' ? 'failure' : kind === 'take' ? 'receive' : kind;
      return [
        {
          kind: 'turn',
          time,
          act,
          node,
          ...describe(message),
          skipping: waiting.slice(0, place).filter(isAlike).length,
        },
      ];
    }
    case 'wake':
      return [
        {
          kind: 'turn',
          time,
          act: steps.locals.values[before[localCell(node)]].isNew ? 'start' : 'wake',
          node,
        },
      ];
    case 'reboot':
      return [{ kind: 'reboot', time, node }];
    case 'link': {
      const heal: Happening = { kind: 'heal', time, a: node, b: peer };
      const exists = [
        topologies.status(before[Cell.Topology], node, peer),
        topologies.status(before[Cell.Topology], peer, node),
      ].some(Boolean);
      // A scenario can break only a link that it has.
      return status === 'up'
        ? [heal]
        : [
            ...(exists ? [] : [heal]),
            { kind: 'break', time, a: node, b: peer, silently: status === 'silent' },
          ];
    }
    default:
      return [];
  }
}

function drawsOf(steps: Step[], nodes: number): ScenarioSpec['draws'] {
  const all = Array.from({ length: nodes }, (_, node) => ({ node, values: [] as number[] }));
  for (const { kind, node, outcomes } of steps) {
    if (kind === 'begin') outcomes.forEach(({ draws }, each) => all[each].values.push(...draws));
    else if (['take', 'repeat', 'wake', 'reboot'].includes(kind)) all[node].values.push(...outcomes[0].draws);
  }
  // Draws that are not listed are 0.
  for (const { values } of all) while (values.at(-1) === 0) values.pop();
  return all.filter(({ values }) => values.length > 0);
}

/** The scenario's own names, and letters for the nodes that a network adds. */
function namesOf({ plan: { spec, params = {} } }: Problem, { nodes, links }: Case): string[] {
  if (!links) return Array.from({ length: nodes }, (_, node) => nodeName(spec, node));
  const taken = [...spec.nodeNames, ...spec.roles.map(({ name }) => name), ...Object.keys(params)];
  const letters = [
    ...(spec.nodeNames.length > 0 ? 'XYZUVWQRT' : 'ABCDEFGHI'),
    ...Array.from({ length: nodes }, (_, node) => `n${node}`),
  ];
  return [...spec.nodeNames, ...letters.filter(letter => !taken.includes(letter))].slice(0, nodes);
}

function failureIn(spec: ScenarioSpec, { kind, name }: Property, problem: Problem): Finding | undefined {
  const outcome = run({ ...problem.plan, spec }, { invariants: true });
  if (kind === 'fault') return outcome.fault;
  if (kind === 'vanished') return outcome.leaks[0];
  if (kind === 'invariant') return outcome.violations.find(({ invariant }) => invariant === name);
  return failuresOf({ ...outcome, fault: undefined, violations: [], leaks: [] })[0];
}

export function counterexampleOf(
  breach: Breach,
  chosen: Case,
  shared: Workspace,
  problem: Problem,
): Counterexample {
  const { base, steps: nodeSteps } = shared;
  const { spec: original } = problem.plan;
  const property = problem.properties[breach.property];
  const steps = stepsOf(breach, new NetworkModel(shared, problem, chosen));
  const happenings = steps.flatMap(([step, before]) => (before ? happeningsOf(step, before, shared) : []));
  const time =
    nodeSteps.times.values[breach.path.findLast(state => state)?.[Cell.Time] ?? nodeSteps.timeOf(0)];
  const needsPlaces = base.hosts.some(
    ({ manifest }) => manifest.sensesPosition || manifest.sensesSignal || manifest.oracles,
  );
  const listed: ScenarioSpec = {
    ...blankSpec(),
    name: original.name,
    nodeNames: namesOf(problem, chosen),
    protocols: original.protocols.map(choice =>
      choice.role === undefined
        ? choice
        : { ...choice, role: undefined, nodes: [...base.setup.roles.get(choice.role)!] },
    ),
    roles: original.roles.map(role => ({
      ...role,
      listed: [...base.setup.roles.get(role.name)!],
      size: null,
      among: null,
    })),
    links: chosen.links ?? problem.links,
    placements:
      needsPlaces && !chosen.links
        ? base.hosts.map((host, node) => ({ node, ...host.position(), charge: null }))
        : [],
    oracles: original.oracles,
    draws: drawsOf(
      steps.map(([step]) => step),
      chosen.nodes,
    ),
    expectations: property.expectations,
  };

  // An invariant of a node that did not fire last, or a condition after a link change, needs a turn that checks it.
  const checks = base.hosts.map(({ address }): Happening[] => [
    { kind: 'turn', time, act: 'check', node: address },
  ]);
  const endings = happenings.at(-1)?.kind === 'turn' ? [[], ...checks] : checks;
  const durations =
    property.kind === 'end'
      ? [original.duration]
      : [Math.min(time + AFTERMATH, original.duration), original.duration];
  for (const duration of durations)
    for (const ending of endings) {
      const losses = problem.losses.filter(loss => loss.time <= duration);
      const spec = {
        ...listed,
        duration,
        happenings: [...losses, ...happenings, ...ending].sort((a, b) => a.time - b.time),
      };
      const failure = failureIn(spec, property, problem);
      if (failure)
        return {
          failure: { message: failure.message, span: failure.span },
          items: itemsOf(spec, property, problem),
        };
    }
  throw new Error(
    `The search found that '${property.name}' does not hold, but the simulator does not repeat it.`,
  );
}
