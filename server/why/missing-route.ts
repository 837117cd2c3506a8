import { Fault } from '../../language/runtime/faults';
import { hasRoutes } from '../debug/network-picture';
import type { Recording } from '../debug/recording';
import { setupOf } from '../runs/plan';
import { Simulation } from '../simulator/simulation';
import { faultOf, seconds } from './answers';
import type { MissingRoute } from './answers';
import { causesOf, stepOf } from './steps';

/**
 * Runs again up to a firing, asking its node's `nextHops` around each event there. Undefined if the node had a next
 * hop when the rule fired, or if its protocol does not tell.
 */
export function missingRoute(
  recording: Recording,
  step: number,
  packet: number,
  destination: number,
): MissingRoute | undefined {
  const { log, plan } = recording;
  const { node: nodes, time, event } = log.steps.data;
  const node = nodes[step];
  if (node === destination || !hasRoutes(recording.simulation.hosts[node].manifest)) return undefined;
  const simulation = new Simulation(setupOf(plan));
  const { world } = simulation;
  const host = simulation.hosts[node];
  let nextHops: number[] = [];
  let seenAt = 0;
  let loss: { nextHops: number[]; step: number; after: number; by: number } | undefined;
  /** The log's step for the node's latest firing, and whether that is still running. */
  let firing = -1;
  let running = false;
  let unreadable = false;

  const look = (at: number): void => {
    if (at !== node || (firing >= step && running) || unreadable) return;
    try {
      const present = [...(host.handlers.functions.nextHops(host.state, host, destination) as number[])];
      if (present.length === 0 && nextHops.length > 0)
        loss = { nextHops, step: running ? firing : -1, after: seenAt, by: world.now };
      [nextHops, seenAt, running] = [present, world.now, false];
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      unreadable = true;
    }
  };
  simulation.tracer = {
    offered: look,
    handled: look,
    fired: at => {
      if (at !== node || firing >= step) return;
      look(at);
      do firing++;
      while (nodes[firing] !== node || log.kindOf(firing) !== 'firing');
      running = true;
    },
  };
  faultOf(() => {
    for (let count = 0; count <= event[step]; count++) simulation.step();
  });

  if (unreadable || nextHops.length > 0) return undefined;
  const where = { node: log.nodeNames[node], time: seconds(time[step]) };
  if (!loss) return { ...where, kind: 'never' };
  const lost = { ...where, nextHops: loss.nextHops.map(hop => log.nodeNames[hop]) };
  return loss.step < 0
    ? { ...lost, kind: 'lapsed', after: seconds(loss.after), by: seconds(loss.by) }
    : {
        ...lost,
        kind: 'removed',
        step: stepOf(recording, loss.step, packet),
        causes: causesOf(recording, loss.step, packet),
      };
}
