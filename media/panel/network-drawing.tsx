import type { JSX } from 'preact';
import type { Flight, NetworkView, Point, RunInfo } from '../../server/messages/views';
import { Arrow, along } from '../arrow';
import { classes } from '../controls';
import { Legend, legendOf } from './network-legend';
import { EndMarks, HeightMark, Shade } from './node-marks';

const RADIUS = 12;
const DOT_RADIUS = 4;
const SHADED_DOT_RADIUS = 6;
/** Nodes with less room than this are drawn as dots, and only those that matter are named. */
const CROWDED = 38;
/** Scattered nodes come closer to each other than their mean room suggests. */
const CROWDED_IF_MANY = 64;
const MOST_LABELLED_FLIGHTS = 8;
const MOST_VALUE_LETTERS = 14;
const MARGIN = 30;
/** A name with a value is wider than a node. */
const MARGIN_FOR_VALUES = 50;
const MARGIN_FOR_MASTS = 44;
const MOST_STRETCH = 2.5;
export const MANY_NODES = 30;

interface Props {
  info: Pick<RunInfo, 'nodes' | 'bounds' | 'range'> &
    Partial<Pick<RunInfo, 'ranges' | 'fades' | 'sources' | 'destinations' | 'ids'>>;
  network: NetworkView;
  /** The node of the step. */
  acting?: number;
  /** The node that the reader chose. */
  selected?: number;
  onSelect?(node: number): void;
  width: number;
  height: number;
  /** Applied after the network has been fitted into the size. */
  zoom?: { x: number; y: number; k: number };
}

/** The nodes' places on the screen, and the pixels for each metre. */
function fitted({ info, network, width, height, zoom = { x: 0, y: 0, k: 1 } }: Props): {
  places: Point[];
  trails: Point[][];
  scale: number;
} {
  const { bounds } = info;
  const across =
    Math.max(0, width - 2 * (network.colouring ? MARGIN_FOR_VALUES : MARGIN)) / (bounds.width || 1);
  const down = Math.max(0, height - 2 * (network.heights ? MARGIN_FOR_MASTS : MARGIN)) / (bounds.height || 1);
  const fit = Math.min(across, down);
  // Where distance means nothing, the drawing may stretch to use the room.
  const most = fit * (info.range === undefined ? MOST_STRETCH : 1);
  const onScreen = ({ x, y }: Point): Point => ({
    x: zoom.x + zoom.k * (width / 2 + (x - bounds.x - bounds.width / 2) * Math.min(across, most)),
    y: zoom.y + zoom.k * (height / 2 + (y - bounds.y - bounds.height / 2) * Math.min(down, most)),
  });
  return {
    places: network.places.map(onScreen),
    trails: (network.trails ?? []).map(trail => trail.map(onScreen)),
    scale: fit * zoom.k,
  };
}

function isCrowded({ nodes: { length }, bounds: { width, height } }: Props['info'], scale: number): boolean {
  const room = (scale * Math.max(Math.sqrt(width * height * length), width, height)) / length;
  return length > 12 && room < (length > MANY_NODES ? CROWDED_IF_MANY : CROWDED);
}

/** The nodes that first next hops lead through, from these on. */
function reachedFrom(starts: (number | undefined)[], routes: NetworkView['routes']): Set<number | undefined> {
  const reached = new Set(starts);
  for (const node of reached) reached.add(routes.find(({ from, spare }) => from === node && !spare)?.to);
  return reached;
}

/** Drawn to the right of the link, so that the two directions and the step's own packet stay apart. */
function WaitingMark({
  flight,
  from,
  to,
  labelled,
}: {
  flight: Flight;
  from: Point;
  to: Point;
  labelled: boolean;
}): JSX.Element {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const right = { x: (from.y - to.y) / length, y: (to.x - from.x) / length };
  const at = (share: number, aside: number): Point => {
    const { x, y } = along(from, to, share * length);
    return { x: x + aside * right.x, y: y + aside * right.y };
  };
  const anchor = right.x > 0.4 ? 'start' : right.x < -0.4 ? 'end' : 'middle';
  return (
    <g class={classes('flight', 'waiting', flight.data ? 'data' : 'control')}>
      <title>{`Waiting: ${flight.label}`}</title>
      <Arrow points={[at(0.55, 8), at(0.8, 8)]} />
      {labelled && (
        <text {...at(0.68, 18)} style={{ textAnchor: anchor }}>
          {flight.label}
        </text>
      )}
    </g>
  );
}

function FlightMark({
  flight,
  from,
  to,
  radius,
  labelled,
}: {
  flight: Flight;
  from: Point;
  to: Point;
  radius: number;
  labelled: boolean;
}): JSX.Element {
  if (flight.waiting) return <WaitingMark {...{ flight, from, to, labelled }} />;
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  // Even a packet that has only just left shows which way it goes.
  const tip = along(
    from,
    to,
    radius + Math.max(0, length - 2 * radius - 1) * (0.45 + 0.55 * flight.progress),
  );
  const middle = along(from, to, length / 2);
  // The label stands above a level link, and to the right of an upright one.
  const upright = Math.abs(to.y - from.y) > Math.abs(to.x - from.x);
  return (
    <g class={classes('flight', flight.data ? 'data' : 'control', flight.current && 'current')}>
      <title>{flight.label}</title>
      <Arrow points={[along(from, to, radius), tip]} />
      {labelled && (
        <text
          class={classes(upright && 'beside')}
          x={middle.x + (upright ? 10 : 0)}
          y={middle.y - (upright ? 0 : radius + 6)}
        >
          {flight.label}
        </text>
      )}
    </g>
  );
}

export function NetworkDrawing(props: Props): JSX.Element {
  const { info, network, acting, selected, onSelect, width, height } = props;
  const { links, flights, routes, packet, toward, colouring, heights } = network;
  const [down, absent] = [new Set(network.down), new Set(network.absent)];
  const legend = legendOf(info, network, width, height);
  const { places, trails, scale } = fitted({
    ...props,
    width: width - legend.beside,
    height: height - legend.below,
  });
  const crowded = isCrowded(info, scale);
  const shaded = !!colouring?.nodes.length;
  const radius = !crowded ? RADIUS : shaded ? SHADED_DOT_RADIUS : DOT_RADIUS;
  const focus = selected ?? acting ?? -1;
  const centre = places[focus] as Point | undefined;
  const range = info.ranges?.[focus] ?? info.range;
  const current = flights.find(flight => flight.current);
  const named = new Set([selected, acting, toward, current?.from, packet?.source, packet?.destination]);
  const followed = packet && packet.destination === toward && reachedFrom([packet.source, acting], routes);
  const inView = ({ x, y }: Point): boolean =>
    x > -RADIUS && y > -RADIUS && x < width + RADIUS && y < height + RADIUS;
  const between = (a: number, b: number): Point[] => [
    along(places[a], places[b], radius),
    along(places[a], places[b], -radius - 1),
  ];
  // A broadcast is named once, not on each of its arrows.
  const isLabelled = (flight: Flight): boolean =>
    !crowded &&
    (flight.current ||
      flight.waiting ||
      (flights.length <= MOST_LABELLED_FLIGHTS &&
        flights.find(
          other => other.from === flight.from || (other.from === flight.to && other.to === flight.from),
        ) === flight));

  const nodeMark = (node: number): JSX.Element => {
    const name = info.nodes[node];
    const value = colouring?.nodes[node];
    const [source, destination] = [info.sources?.includes(node), info.destinations?.includes(node)];
    const outside = crowded || shaded || name.length > 3;
    const state = absent.has(node) ? 'absent' : down.has(node) && 'down';
    const high = heights && `${Math.round(heights.nodes[node])}m high`;
    const kinds = [outside && 'outside', node === acting && 'acting', node === selected && 'selected', state];
    const roles = [info.ids?.[node], source && 'source', destination && 'destination', state, high];
    const label = value && value.text.length <= MOST_VALUE_LETTERS ? `${name}: ${value.text}` : name;
    return (
      <g
        class={classes('node', ...kinds)}
        data-node={name}
        transform={`translate(${places[node].x} ${places[node].y})`}
        onClick={() => onSelect?.(node)}
      >
        <title>{[value ? `${name}: ${value.text}` : name, ...roles].filter(Boolean).join(', ')}</title>
        <circle class="body" r={crowded && node === acting ? radius + 3 : radius} />
        <Shade shade={value?.shade} onScale={!!colouring?.scale} radius={radius - (crowded ? 0.5 : 2)} />
        {heights && (
          <HeightMark
            height={heights.nodes[node]}
            top={heights.top}
            radius={radius}
            labelled={!crowded || named.has(node)}
          />
        )}
        <EndMarks
          source={source}
          destination={destination}
          radius={radius + 3.5}
          strong={node === packet?.source || node === packet?.destination}
        />
        {(!crowded || named.has(node)) && (
          <text y={outside ? radius + (source || destination ? 12 : 9) : 0}>{label}</text>
        )}
      </g>
    );
  };

  return (
    <svg class={classes('network', crowded && 'crowded')} width={width} height={height}>
      {/* With heights, no one circle says who is heard. */}
      {range !== undefined && centre && !heights && (
        <circle class="range" cx={centre.x} cy={centre.y} r={range * scale} />
      )}
      {trails.map(
        (trail, node) =>
          trail.length > 0 &&
          !absent.has(node) && (
            <polyline
              class={classes('trail', node === (selected ?? acting) && 'strong')}
              points={[...trail, places[node]].map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' ')}
            />
          ),
      )}
      {links.map(({ a, b, up, oneWay, wire }) => {
        const style = classes('link-line', !up && 'broken', wire && 'wire');
        const title = (
          <title>{`${info.nodes[a]} ${oneWay ? '->' : '-'} ${info.nodes[b]}${wire ? ', a wire' : ''}${up ? '' : ' (broken)'}`}</title>
        );
        return oneWay ? (
          <g>
            {title}
            <Arrow class={style} points={between(a, b)} />
          </g>
        ) : (
          <line class={style} x1={places[a].x} y1={places[a].y} x2={places[b].x} y2={places[b].y}>
            {title}
          </line>
        );
      })}
      {routes.map(({ from, to, spare }) => (
        <Arrow
          class={classes('route', spare && 'spare', followed && (followed.has(from) ? 'followed' : 'aside'))}
          points={between(from, to)}
        />
      ))}
      {/* No keys: Chromium keeps the old styles inside an element that is moved as its class changes. */}
      {[...places.keys()]
        .sort((a, b) => Number(named.has(a)) - Number(named.has(b)))
        .map(node => inView(places[node]) && nodeMark(node))}
      {flights.toReversed().map(flight => (
        <FlightMark
          flight={flight}
          from={places[flight.from]}
          to={places[flight.to]}
          radius={radius}
          labelled={isLabelled(flight)}
        />
      ))}
      <Legend {...legend} />
    </svg>
  );
}
