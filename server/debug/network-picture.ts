import { Fault } from '../../language/runtime/faults';
import { BROADCAST } from '../../language/runtime/host';
import type { NodeState } from '../../language/runtime/host';
import type { Manifest } from '../../language/runtime/manifest';
import { placesEveryNode } from '../../language/scenario/movements';
import type { ScenarioSpec } from '../../language/scenario/scenario';
import type { Box, Flight, NetworkView, Point } from '../messages/views';
import type { Frame } from '../simulator/core/frames';
import { Narration } from '../simulator/narration';
import type { Simulation } from '../simulator/simulation';

const MOST_FLIGHTS = 300;
/** Beyond this, only the links of the node in focus are drawn. */
const MOST_NODES_WITH_LINKS = 30;

/** A protocol that has this function gets its routes drawn. */
export const hasRoutes = ({ signatures }: Manifest): boolean =>
  signatures.some(([, signature]) => signature === 'function nextHops(node): list<node>');

/** Whether the scenario gives every node a place. */
export const hasPlaces = (spec: ScenarioSpec, count: number): boolean =>
  !spec.links || placesEveryNode(spec, count);

/** The screen's y runs down, and a map's runs up. */
function placesOf({ hosts, movement, world }: Simulation): Point[] {
  return hosts.map(({ address }) => movement.position(address, world.now)).map(({ x, y }) => ({ x, y: -y }));
}

/** Holds every place that a node can reach. */
export function boundsOf(simulation: Simulation, layout: Point[] | undefined): Box {
  const {
    spec: { happenings },
    movement: { walks },
  } = simulation;
  const points = layout ?? placesOf(simulation);
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  const hold = (x: number, y: number): void => {
    left = Math.min(left, x);
    right = Math.max(right, x);
    top = Math.min(top, y);
    bottom = Math.max(bottom, y);
  };
  for (const { x, y } of points) hold(x, y);
  if (!layout) {
    if (walks.length > 0) hold(0, 0);
    for (const { width, height } of walks) hold(width, -height);
    for (const each of happenings)
      if (each.kind === 'move') hold(each.x ?? left, each.y === null ? top : -each.y);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

function linksOf(simulation: Simulation, focus: number): NetworkView['links'] {
  const { hosts, medium, spec } = simulation;
  const named = medium.namedLinks?.() ?? [];
  const isNamed = (a: number, b: number): boolean => named.some(ends => ends.includes(a) && ends.includes(b));
  const linkOf = (a: number, b: number): NetworkView['links'][number] => {
    const [forward, back] = [medium.linked(a, b), medium.linked(b, a)];
    if (forward === back) return { a, b, up: forward };
    return { ...(forward ? { a, b } : { a: b, b: a }), up: true, oneWay: true };
  };
  const isWire = (a: number, b: number): boolean =>
    !!spec.wires?.some(ends => ends.includes(a) && ends.includes(b));
  const links = named.map(([a, b]) => ({ ...linkOf(a, b), ...(isWire(a, b) && { wire: true }) }));
  if (medium.range === undefined) return links;
  const few = hosts.length <= MOST_NODES_WITH_LINKS;
  for (const { address: a } of few ? hosts : [hosts[focus]]) {
    for (let b = few ? a + 1 : 0; b < hosts.length; b++) {
      const link = linkOf(a, b);
      if (link.up && !isNamed(a, b)) links.push(link);
    }
  }
  return links;
}

function flightsOf(simulation: Simulation, current: { frame: Frame; node: number } | undefined): Flight[] {
  const { world, medium, hosts, spec } = simulation;
  const narration = new Narration(spec);
  const flight = (frame: Frame, to: number, progress: number): Flight => ({
    from: frame.from,
    to,
    label: narration.packet(frame),
    data: frame.record !== null,
    progress,
    current: false,
  });
  const addressed =
    (frame: Frame) =>
    (node: number): boolean =>
      frame.to === BROADCAST || frame.to === node;
  const arrivals = world.queue.flatMap(event =>
    event.kind === 'arrival' ? [{ ...event.item, time: event.time, order: event.order }] : [],
  );
  if (world.arriving) arrivals.push({ ...world.arriving, time: world.now, order: -1 });
  const received = current ? [{ ...flight(current.frame, current.node, 1), current: true }] : [];
  if (simulation.turns) {
    // These wait for their turn, not for the medium's delay, and which of them wait is what the reader needs.
    const queues = new Map<string, Flight>();
    for (const { frame, listeners, count, served } of arrivals.toSorted((a, b) => a.order - b.order))
      for (const node of listeners.slice(served, count).filter(addressed(frame))) {
        const [key, next] = [`${frame.from} ${node}`, flight(frame, node, 0)];
        const ahead = queues.get(key);
        queues.set(key, {
          ...(ahead ?? next),
          label: ahead ? `${ahead.label}, ${next.label}` : next.label,
          waiting: true,
        });
      }
    return [...received, ...queues.values()].slice(0, MOST_FLIGHTS);
  }
  return [
    ...received,
    ...arrivals.flatMap(({ frame, listeners, count, served, time }) =>
      listeners
        .slice(served, count)
        .filter(addressed(frame))
        .map(node =>
          flight(frame, node, 1 - (time - world.now) / (medium.flightTime?.(frame.from, node) ?? Infinity)),
        ),
    ),
    ...(medium.onAir?.() ?? []).flatMap(frame =>
      hosts
        .map(host => host.address)
        .filter(node => addressed(frame)(node) && medium.hears?.(node, frame))
        .map(node => flight(frame, node, 0.5)),
    ),
  ].slice(0, MOST_FLIGHTS);
}

function routesOf(
  { hosts }: Simulation,
  destination: number,
  stateOf: (node: number) => NodeState,
): NetworkView['routes'] {
  return hosts.flatMap(host => {
    if (!hasRoutes(host.manifest)) return [];
    try {
      const next = host.handlers.functions.nextHops(stateOf(host.address), host, destination) as number[];
      return next.map((to, index) => ({ from: host.address, to, spare: index > 0 }));
    } catch (error) {
      if (error instanceof Fault) return [];
      throw error;
    }
  });
}

export function pictureOf(
  simulation: Simulation,
  layout: Point[] | undefined,
  focus: { node: number; destination?: number },
  current: { frame: Frame; node: number } | undefined,
  stateOf: (node: number) => NodeState,
): NetworkView {
  const { movement, world, hosts } = simulation;
  const absent = world.nodes.flatMap(({ absent }, node) => (absent ? [node] : []));
  return {
    ...(absent.length > 0 && { absent }),
    ...(!layout &&
      movement.topHeight > 0 && {
        heights: {
          nodes: hosts.map(({ address }) => movement.position(address, world.now).z),
          top: movement.topHeight,
        },
      }),
    places: layout ?? placesOf(simulation),
    down: world.nodes.flatMap(({ up }, node) => (up ? [] : [node])),
    links: linksOf(simulation, focus.node),
    flights: flightsOf(simulation, current),
    toward: focus.destination,
    routes: focus.destination === undefined ? [] : routesOf(simulation, focus.destination, stateOf),
  };
}
