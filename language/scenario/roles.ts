// Which nodes can have which role. The seed only picks among equals, so what fits one seed fits all.

import type { Finding } from '../runtime/source';
import type { Located, Role, ScenarioSpec } from './scenario';
import type { NodeGroup, Setting } from './settings';

/** The nodes of each role, in the order of their addresses. */
export type RoleNodes = Map<string, number[]>;

type RandomTraffic = Located & Setting<'traffic', 'random'>;

export const randomTrafficOf = ({ traffic }: ScenarioSpec): RandomTraffic[] =>
  traffic.filter(setting => setting.kind === 'random');

const everyNode = (count: number): number[] => Array.from({ length: count }, (_, node) => node);

/** A role that has no nodes yet adds none. */
const nodesIn = (group: NodeGroup, roles: RoleNodes): Set<number> =>
  new Set(group.flatMap(part => (typeof part === 'number' ? part : (roles.get(part) ?? []))));

/** Where the flows of a setting may begin and end, before those that it avoids are taken away. */
export function endsOfTraffic(
  { sources, destinations, avoiding }: RandomTraffic,
  nodeCount: number,
  roles: RoleNodes,
): { sources: number[]; destinations: number[]; avoided: Set<number> } {
  const pool = (group: NodeGroup | null): number[] =>
    group ? [...nodesIn(group, roles)].sort((a, b) => a - b) : everyNode(nodeCount);
  return {
    sources: pool(sources),
    destinations: pool(destinations),
    avoided: nodesIn(avoiding ?? [], roles),
  };
}

/** A single `send` is not among these, because one that is added in the debugger must not change the past. */
function namedNodes(spec: ScenarioSpec): Set<number> {
  const groups = randomTrafficOf(spec).flatMap(({ sources, destinations, avoiding }) =>
    [sources, destinations, avoiding].flatMap(group => group ?? []),
  );
  return new Set([
    ...spec.flows.flatMap(({ source, destination }) => [source, destination]),
    ...spec.protocols.flatMap(({ nodes }) => nodes),
    ...groups.filter(part => typeof part === 'number'),
  ]);
}

/** The role's name, that of the role that it is drawn among, and so on. */
function lineOf(name: string | null, spec: ScenarioSpec): string[] {
  const role = spec.roles.find(each => each.name === name);
  return role ? [role.name, ...lineOf(role.among, spec)] : [];
}

/**
 * Gives each role its nodes. `pick` chooses `wanted` of the `free` ones, and sees the roles so far.
 * Listed roles come first, and those that traffic avoids last, when the flows are known.
 */
export function assignRoles(
  spec: ScenarioSpec,
  nodeCount: number,
  pick: (role: Role, free: number[], wanted: number, known: RoleNodes) => number[],
): RoleNodes {
  const known: RoleNodes = new Map();
  if (spec.roles.length === 0) return known;
  const named = namedNodes(spec);
  const avoided = randomTrafficOf(spec).flatMap(({ avoiding }) => avoiding ?? []);
  const turnOf = ({ name, size }: Role): number =>
    size === null ? 0 : lineOf(name, spec).some(each => avoided.includes(each)) ? 2 : 1;
  const turns = new Map(spec.roles.map(role => [role, turnOf(role)]));

  const draw = (role: Role, size: number): number[] => {
    const shared = lineOf(role.among, spec);
    const taken = nodesIn(
      [...known.keys()].filter(name => !shared.includes(name)),
      known,
    );
    const all = role.among === null ? everyNode(nodeCount) : known.get(role.among)!;
    const free = all.filter(node => !taken.has(node) && !named.has(node));
    return pick(role, free, role.isPercent ? Math.round((size * all.length) / 100) : size, known);
  };
  for (const role of spec.roles.toSorted((a, b) => turns.get(a)! - turns.get(b)!)) {
    const nodes = role.size === null ? role.listed : draw(role, role.size);
    known.set(
      role.name,
      nodes.toSorted((a, b) => a - b),
    );
  }
  return new Map(spec.roles.map(({ name }) => [name, known.get(name)!]));
}

function sizeProblem({ size, isPercent, where }: Role): Finding[] {
  if (size === null || (size >= 0 && (!isPercent || size <= 100))) return [];
  const message = isPercent ? 'A share is from 0 to 100 percent.' : 'A number of nodes cannot be negative.';
  return [{ message, span: where?.size }];
}

function pairProblem(traffic: RandomTraffic, nodeCount: number, roles: RoleNodes): Finding[] {
  if (!traffic.sources && !traffic.destinations && !traffic.avoiding) return [];
  const ends = endsOfTraffic(traffic, nodeCount, roles);
  const [sources, destinations] = [ends.sources, ends.destinations].map(
    nodes => new Set(nodes.filter(node => !ends.avoided.has(node))),
  );
  const pairs = sources.size * destinations.size - [...sources].filter(node => destinations.has(node)).length;
  if (traffic.flows <= pairs) return [];
  const message = `With ${sources.size} of the nodes as sources and ${destinations.size} as destinations, 'flows' is at most ${pairs}, not ${traffic.flows}.`;
  return [{ message, span: traffic.where?.flows }];
}

/** The roles that cannot be drawn, or else the random traffic that has too few pairs left. */
export function roleProblems(spec: ScenarioSpec, nodeCount: number): Finding[] {
  const problems = spec.roles.flatMap(sizeProblem);
  if (problems.length > 0) return problems;
  const roles = assignRoles(spec, nodeCount, ({ name, among, where }, free, wanted) => {
    if (wanted > free.length)
      problems.push({
        message:
          `'${name}' needs ${wanted} of the nodes${among === null ? '' : ` of '${among}'`}, but only ${free.length} can be drawn. ` +
          "A node is not drawn if it has another role, or if a flow, 'traffic' or 'protocol … at' names it.",
        span: where?.size,
      });
    return free.slice(0, wanted);
  });
  if (problems.length > 0) return problems;
  return randomTrafficOf(spec).flatMap(traffic => pairProblem(traffic, nodeCount, roles));
}
