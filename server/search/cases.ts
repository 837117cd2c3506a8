import fc from 'fast-check';
import { DEFAULT_PAYLOAD, blankSpec } from '../../language/scenario/scenario';
import type { Happening, ScenarioSpec } from '../../language/scenario/scenario';
import { withDefaults } from '../../language/scenario/settings';

const MOST_NODES = 7;
const [LATEST_MS, AFTERMATH_MS] = [9000, 3000];
const NAMES = [...'ABCDEFG'];
const KINDS = ['send', 'send', 'send', 'break', 'break', 'silence', 'heal', 'lose', 'lose'] as const;

/** A small network and what happens to it. Numbers of nodes and links are taken modulo how many there are. */
export interface Case {
  /** Each node after the first hangs on an earlier one. */
  parents: number[];
  extraLinks: [number, number][];
  /** `after` is the pause since the one before, in milliseconds. */
  events: { kind: (typeof KINDS)[number]; a: number; b: number; after: number }[];
  /** Stretches every pause, so that slow timers ring too. */
  slowness: number;
  jitterMs: number;
  lossPercent: number;
  seed: number;
}

const place = fc.nat(4 * MOST_NODES);

/** Everything shrinks toward nothing: fewer nodes and events, and no delay or loss. */
export const cases: fc.Arbitrary<Case> = fc.noBias(
  fc.record({
    parents: fc.array(place, { minLength: 1, maxLength: MOST_NODES - 1 }),
    extraLinks: fc.array(fc.tuple(place, place), { maxLength: 5 }),
    events: fc.array(fc.record({ kind: fc.constantFrom(...KINDS), a: place, b: place, after: fc.nat(600) }), {
      maxLength: 24,
      size: 'max',
    }),
    jitterMs: fc.constantFrom(0, 0, 5, 50),
    lossPercent: fc.constantFrom(0, 0, 5, 20),
    seed: fc.nat(99),
    slowness: fc.constantFrom(1, 1, 1, 10),
  }),
);

/** The case as a scenario. `packets` are the types that may be lost. */
export function scenarioOf(found: Case, packets: string[], oracles?: string[]): ScenarioSpec {
  const count = found.parents.length + 1;
  const pairs = [
    ...found.parents.map((parent, child) => [parent % (child + 1), child + 1]),
    ...found.extraLinks.map(link => link.map(end => end % count)),
  ];
  const distinct = new Map(
    pairs
      .filter(([a, b]) => a !== b)
      .map(([a, b]): [string, [number, number]] => [[a, b].sort().join(), [a, b]]),
  );
  const links = [...distinct.values()];
  let ms = 0;
  const happenings = found.events.map(({ kind, a, b, after }): Happening => {
    ms = Math.min(found.slowness * LATEST_MS, ms + found.slowness * after);
    const [time, node] = [ms * 1e6, a % count];
    if (kind === 'send') {
      const destination = (node + 1 + (b % (count - 1))) % count;
      return { kind, time, source: node, destination, size: DEFAULT_PAYLOAD };
    }
    if (kind === 'lose')
      return { kind, time, packet: packets[b % packets.length], node, listener: null, until: time + 1e9 };
    const [from, to] = links[a % links.length];
    if (kind === 'heal') return { kind, time, a: from, b: to };
    return { kind: 'break', time, a: from, b: to, silently: kind === 'silence' };
  });
  return {
    ...blankSpec(),
    duration: (ms + found.slowness * AFTERMATH_MS) * 1e6,
    seed: found.seed,
    nodeNames: NAMES.slice(0, count),
    protocols: [{ key: '', params: {}, nodes: [] }],
    links,
    medium: withDefaults('medium', 'ideal', { jitter: found.jitterMs * 1e6, loss: found.lossPercent / 100 }),
    ...(oracles && { oracles }),
    happenings,
  };
}
