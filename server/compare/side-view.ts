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
  const view = viewOf(recording, replay, { step, stop: -1 }, { filter: {}, destination, packet }, layout);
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
  // The panel draws routes of its own accord, but here both networks must show the same ones.
  if (destination === undefined) network = { ...network, routes: [] };
  return {
    row,
    rule: rule === undefined ? undefined : recording.rules[rule].span,
    network,
    journey: packet === undefined ? undefined : journey?.rows,
  };
}
