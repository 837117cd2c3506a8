import { assignRoles } from '../../../language/scenario/roles';
import type { RoleNodes } from '../../../language/scenario/roles';
import type { ScenarioSpec } from '../../../language/scenario/scenario';
import { createStreams, draw } from '../core/random';
import { drawnFlowsOf } from './index';

/** The ends of the flows that avoid a role, as they are drawn while it has no nodes. */
function endsAvoiding(name: string, spec: ScenarioSpec, nodeCount: number, known: RoleNodes): Set<number> {
  const flows = spec.traffic.flatMap((setting, place) => {
    if (setting.kind !== 'random' || !setting.avoiding?.includes(name)) return [];
    // Flows from or to a role that is still to be drawn have no ends yet.
    const parts = [...(setting.sources ?? []), ...(setting.destinations ?? [])];
    if (parts.some(part => typeof part === 'string' && !known.has(part))) return [];
    return drawnFlowsOf({ spec, nodeCount, roles: known }, place);
  });
  return new Set(flows.flatMap(({ source, destination }) => [source, destination]));
}

/**
 * Each role puts all nodes in a random order of its own, and takes the first that are free. So a larger role
 * holds the smaller one. The ends of flows that avoid it come last, so that those flows need not change.
 */
export function drawRoles(spec: ScenarioSpec, nodeCount: number): RoleNodes {
  const streams = createStreams(spec.seed, 'roles', spec.roles.length);
  return assignRoles(spec, nodeCount, (role, free, wanted, known) => {
    const stream = spec.roles.indexOf(role);
    const ends = endsAvoiding(role.name, spec, nodeCount, known);
    const ranks = Array.from(
      { length: nodeCount },
      (_, node) => draw(streams, stream) + (ends.has(node) ? 1 : 0),
    );
    return free.toSorted((a, b) => ranks[a] - ranks[b]).slice(0, wanted);
  });
}
