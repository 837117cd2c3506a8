export interface FlowTally {
  readonly source: number;
  readonly destination: number;
  sent: number;
  delivered: number;
  duplicates: number;
  deliveredBytes: number;
  hops: number;
  routeLosses: number;
  drops: Map<string, number>;
  /** The first `delivered` are in use, in order of delivery. Full chunks are frozen, so that checkpoints share them. */
  delays: { values: Float64Array }[];
  /** The sum of the delays, and of the changes from each delay to the next. */
  delaySums: Float64Array;
  /** These start as -Infinity: a field that starts as a small integer costs a recompilation when it outgrows that. */
  lastDeliveryAt: number;
  lastDelay: number;
  longestGap: number;
}

export interface TransmissionTally {
  count: number;
  bytes: number;
  /** Stands for the packet type in the fingerprint. */
  readonly hash: number;
}

export interface Tallies {
  flows: FlowTally[];

  /** By packet type. */
  transmissions: Map<string, TransmissionTally>;
  counters: Map<string, number>;
  /** For each protocol of the run, the firings of each rule. */
  firings: Float64Array[];
  /** The data packets that each rule let vanish. */
  vanished: Map<string, number>;
  fingerprint: Int32Array;
}

export const CHUNK = 512;
const newChunk = (): FlowTally['delays'][0] => ({ values: new Float64Array(CHUNK) });

export function createTallies(
  flows: readonly { source: number; destination: number }[],
  ruleCounts: number[],
): Tallies {
  return {
    flows: flows.map(({ source, destination }) => ({
      source,
      destination,
      sent: 0,
      delivered: 0,
      duplicates: 0,
      deliveredBytes: 0,
      hops: 0,
      routeLosses: 0,
      drops: new Map(),
      delays: [newChunk()],
      delaySums: new Float64Array(2),
      lastDeliveryAt: -Infinity,
      lastDelay: -Infinity,
      longestGap: -Infinity,
    })),

    transmissions: new Map(),
    counters: new Map(),
    firings: ruleCounts.map(count => new Float64Array(count)),
    vanished: new Map(),
    fingerprint: new Int32Array(2),
  };
}

export function increase(counts: Map<string, number>, name: string, amount = 1): void {
  counts.set(name, (counts.get(name) ?? 0) + amount);
}

export function recordDelivery(
  flow: FlowTally,
  now: number,
  delay: number,
  size: number,
  hops: number,
): void {
  flow.delivered++;
  flow.deliveredBytes += size;
  flow.hops += hops;

  flow.delaySums[0] += delay;
  if (flow.lastDeliveryAt >= 0) {
    flow.longestGap = Math.max(flow.longestGap, now - flow.lastDeliveryAt);
    flow.delaySums[1] += Math.abs(delay - flow.lastDelay);
  }
  flow.lastDelay = delay;
  flow.lastDeliveryAt = now;
  const chunk = flow.delays[flow.delays.length - 1];
  chunk.values[(flow.delivered - 1) % CHUNK] = delay;
  if (flow.delivered % CHUNK === 0) closeChunk(flow);
}

function closeChunk({ delays }: FlowTally): void {
  Object.freeze(delays.at(-1));
  delays.push(newChunk());
}
