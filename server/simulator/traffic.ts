import { ln } from '../../language/runtime/elementary';
import type { Flow, Happening, ScenarioSpec } from '../../language/runtime/scenario';
import { NANOSECONDS } from '../../language/runtime/value-types';
import { createStreams, draw } from './random';
import type { Streams } from './random';

export type Injection = Extract<Happening, { kind: 'send' }>;

/** One for each pair of nodes between which the scenario sends single packets. They are tallied as flows. */
export function singlesOf(spec: ScenarioSpec, count: number): Injection[] {
  const sends = spec.happenings.filter(happening => happening.kind === 'send');
  return [...new Map(sends.map(send => [send.source * count + send.destination, send])).values()];
}

/** The scenario's named flows, then its random ones. */
export function flowsOf(spec: ScenarioSpec, count: number): Flow[] {
  const flows = [...spec.flows];
  const streams = createStreams(spec.seed, 'pairs', spec.traffic.length);
  spec.traffic.forEach((traffic, stream) => {
    if (traffic.kind !== 'random') return;
    const { rate, size, until } = traffic;
    const gaps = traffic.poisson ? 'poisson' : traffic.dither ? 'dithered' : 'even';
    const taken = new Set<number>();
    while (taken.size < traffic.flows) {
      const source = Math.floor(draw(streams, stream) * count);
      const destination = (source + 1 + Math.floor(draw(streams, stream) * (count - 1))) % count;
      if (taken.has(source * count + destination)) continue;
      taken.add(source * count + destination);
      const from = traffic.from + Math.floor(draw(streams, stream) * traffic.spread);
      flows.push({ source, destination, rate, size, from, until, gaps, mostPackets: null });
    }
  });
  return flows;
}

/** When a flow that has sent `sent` packets, the last just now, sends again; Infinity if it never does. */
export function nextPacketTime(
  flow: Flow,
  sent: number,
  now: number,
  streams: Streams,
  stream: number,
): number {
  const gap = NANOSECONDS / flow.rate;
  let time = flow.from + sent * gap;
  if (sent > 0 && flow.gaps === 'dithered') time = now + gap * (0.5 + draw(streams, stream));
  if (sent > 0 && flow.gaps === 'poisson') time = now - gap * ln(1 - draw(streams, stream));
  time = Math.round(time);
  return time < (flow.until ?? Infinity) && sent < (flow.mostPackets ?? Infinity) ? time : Infinity;
}
