import type { LoadedRun } from '../debug/loaded-run';
import { pictureOf } from '../debug/network-picture';
import { viewOf } from '../debug/step-view';
import type { SideView } from '../messages/compare-panel';
import { clone } from '../simulator/core/clone';
import { Simulation } from '../simulator/simulation';

/** One run at a time. `step` is of that instant, or else the last before it. */
export function sideView(
  { recording, replay, layout }: LoadedRun,
  time: number,
  step: number,
  { destination, packet }: { destination?: number; packet?: number },
): SideView {
  // Both networks show the routes to one node, or none: not each those of its own step.
  const chosen = { filter: {}, destination: destination ?? -1, packet };
  const view = viewOf(recording, replay, { step, stop: -1 }, chosen, layout);
  const { row, rule, journey } = view;
  let { network } = view;
  if ((row?.time ?? 0) < time && row?.kind !== 'fault') {
    // Nodes move and frames fly between steps. The replay must stay at its event, so a copy goes on.
    const later = new Simulation(replay.simulation.setup, clone(replay.simulation.world));
    later.runUntil(time);
    const focus = { node: view.node.node, destination };
    network = {
      ...network,
      ...pictureOf(later, layout, focus, undefined, node => later.world.nodes[node].state),
    };
  }
  return {
    row,
    rule: rule === undefined ? undefined : recording.rules[rule].span,
    network,
    journey: packet === undefined ? undefined : journey?.rows,
  };
}
