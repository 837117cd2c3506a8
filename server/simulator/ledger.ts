import { scramble } from './random';

/** Follows one data packet through all its copies. Its fate is settled when it is delivered or its last copy ends. */
export interface Ticket {
  readonly id: number;
  readonly flow: number;
  readonly sentAt: number;
  copies: number;
  delivered: boolean;
  /** Why the latest copy was dropped. */
  reason: string;
}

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

export interface Ledger {
  flows: FlowTally[];
  dataCount: number;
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

export function createLedger(flows: { source: number; destination: number }[], ruleCounts: number[]): Ledger {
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
    dataCount: 0,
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

export function issueTicket(ledger: Ledger, flow: number, now: number): Ticket {
  ledger.flows[flow].sent++;
  return { id: ledger.dataCount++, flow, sentAt: now, copies: 1, delivered: false, reason: 'not received' };
}

export function endCopy(ledger: Ledger, ticket: Ticket): void {
  if (--ticket.copies === 0 && !ticket.delivered) increase(ledger.flows[ticket.flow].drops, ticket.reason);
}

export function recordDelivery(
  ledger: Ledger,
  ticket: Ticket,
  now: number,
  size: number,
  hops: number,
): void {
  const flow = ledger.flows[ticket.flow];
  if (ticket.delivered) {
    flow.duplicates++;
    return;
  }
  ticket.delivered = true;
  flow.delivered++;
  flow.deliveredBytes += size;
  flow.hops += hops;
  const delay = now - ticket.sentAt;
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

export function transmissionTally(ledger: Ledger, type: string): TransmissionTally {
  let tally = ledger.transmissions.get(type);
  if (tally === undefined) {
    const hash = [...type].reduce((word, character) => scramble(word ^ character.charCodeAt(0)), 1);
    ledger.transmissions.set(type, (tally = { count: 0, bytes: 0, hash }));
  }
  return tally;
}

/** Folds one thing that was sent, delivered or dropped into the fingerprint. */
export function imprint(
  world: { ledger: Ledger; now: number },
  node: number,
  what: number,
  detail: number,
): void {
  const time = world.now;
  const words = world.ledger.fingerprint;
  const first = (scramble(words[0] ^ (time | 0)) + Math.imul(node + 1, 0x9e3779b1) + what) | 0;
  const second = scramble(words[1] ^ first) + Math.imul(detail, 0x85ebca6b) + ((time / 0x1_0000_0000) | 0);
  words[0] = first ^ second;
  words[1] = second;
}

export function fingerprintText(ledger: Ledger): string {
  return [...ledger.fingerprint].map(word => (scramble(word) >>> 0).toString(16).padStart(8, '0')).join('');
}
