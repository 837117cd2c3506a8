import type { Recording } from '../debug/recording';
import { DEEDS } from '../debug/step-log';
import { placeText } from '../files';
import { seconds } from './answers';
import type { Wait } from './answers';
import { stepOf } from './steps';

export interface Waiting {
  packet: number;
  /** The step that buffered it, and the last step of its wait. */
  first: number;
  last: number;
  /** Of every data packet, by its number. */
  destinations: number[];
}

/** The steps that buffered data for the same destination at the same node, since there last was none. */
function bufferings({ log }: Recording, { packet, first, last, destinations }: Waiting): number[] {
  const { step, kind, data } = log.deeds.data;
  const { node } = log.steps.data;
  const waiting = new Set<number>();
  let steps: number[] = [];
  for (let deed = 0; deed < log.deeds.length && step[deed] <= last; deed++) {
    if (node[step[deed]] !== node[first] || destinations[data[deed]] !== destinations[packet]) continue;
    if (DEEDS[kind[deed]] !== 'buffer') {
      waiting.delete(data[deed]);
      continue;
    }
    if (waiting.size === 0 && step[deed] <= first) steps = [];
    waiting.add(data[deed]);
    steps.push(step[deed]);
  }
  return steps;
}

/** What a node set off for the data that it held: in an on-demand protocol, its search for a route. */
export function waitOf(recording: Recording, waiting: Waiting): Wait {
  const { log, rules } = recording;
  const { packet, first, last, destinations } = waiting;
  const { cause, node, rule, time } = log.steps.data;
  const roots = bufferings(recording, waiting);
  const follows = new Uint8Array(last + 1);
  for (const root of roots) follows[root] = 1;
  const firings = new Map<number, { count: number; nodes: Set<number>; last: number }>();
  let reachedDestination = false;
  for (let step = roots[0]; step <= last; step++) {
    if (!follows[cause[step]]) continue;
    follows[step] = 1;
    reachedDestination ||= node[step] === destinations[packet];
    if (log.kindOf(step) !== 'firing') continue;
    const tally = firings.get(rule[step]) ?? { count: 0, nodes: new Set<number>(), last: step };
    tally.count++;
    tally.nodes.add(node[step]);
    tally.last = step;
    firings.set(rule[step], tally);
  }
  return {
    node: log.nodeNames[node[first]],
    since: seconds(time[first]),
    start: stepOf(recording, roots[0], packet),
    reachedDestination,
    rules: [...firings].map(([number, tally]) => ({
      rule: rules[number].name,
      place: placeText(rules[number].span),
      count: tally.count,
      nodes: tally.nodes.size,
      last: { time: seconds(time[tally.last]), node: log.nodeNames[node[tally.last]] },
    })),
  };
}
