// The networks that a search covers, and the cases into which it is split.

export type Pair = [number, number];

/** One network with one choice of traffic. Cases are searched apart from each other. */
export interface Case {
  /** The place of its network among all. */
  network: number;
  nodes: number;
  /** Null for the scenario's own links. */
  links: Pair[] | null;
  /** The sources and destinations of the further packets, in the order in which they are sent. */
  packets: Pair[];
  /** The link that changes first, if any may. */
  change: Pair | null;
}

const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

export const pairsOf = (nodes: number): Pair[] =>
  range(nodes).flatMap(b => range(b).map((a): Pair => [a, b]));

/** The place of an unordered pair in `pairsOf`. */
const placeOf = (a: number, b: number): number => (a < b ? (b * (b - 1)) / 2 + a : placeOf(b, a));

function permutationsOf(items: number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap(first =>
    permutationsOf(items.filter(item => item !== first)).map(rest => [first, ...rest]),
  );
}

function isConnected(nodes: number, links: Pair[]): boolean {
  const reached = new Set([0]);
  for (const node of reached)
    for (const link of links) if (link.includes(node)) link.forEach(end => reached.add(end));
  return reached.size === nodes;
}

export interface Shape {
  nodes: number;
  links: Pair[] | null;
  /** The renumberings of its nodes that leave it as it is. */
  symmetries: number[][];
}

/** Every connected network in which the first `named` nodes keep their names and the others are interchangeable. */
export function shapesOf(named: number, most: number): Shape[] {
  return range(most + 1)
    .filter(nodes => nodes >= Math.max(2, named))
    .flatMap(nodes => {
      const pairs = pairsOf(nodes);
      const renumberings = permutationsOf(range(nodes).slice(named)).map(rest => [...range(named), ...rest]);
      const shapes = range(1 << pairs.length).flatMap(bits => {
        const links = pairs.filter((_, place) => bits & (1 << place));
        const renumbered = (to: number[]): number =>
          links.reduce((sum, [a, b]) => sum | (1 << placeOf(to[a], to[b])), 0);
        if (!isConnected(nodes, links) || renumberings.some(to => renumbered(to) < bits)) return [];
        return { nodes, links, symmetries: renumberings.filter(to => renumbered(to) === bits) };
      });
      return shapes.sort((a, b) => a.links.length - b.links.length);
    });
}

export const countOfChoices = (nodes: number, packets: number, changes: boolean): number =>
  range(packets).reduce(count => count * nodes * (nodes - 1), changes ? pairsOf(nodes).length : 1);

/** Of the cases that differ only by a symmetry of the network, the first. */
export function casesOf(shapes: Shape[], packetCount: number, changes: boolean): Case[] {
  return shapes.flatMap(({ nodes, links, symmetries }, network) => {
    const ends = pairsOf(nodes).flatMap(([a, b]): Pair[] => [
      [a, b],
      [b, a],
    ]);
    const traffics = range(packetCount).reduce<Pair[][]>(
      all => all.flatMap(some => ends.map(pair => [...some, pair])),
      [[]],
    );
    const cases = traffics.flatMap(packets =>
      (changes ? pairsOf(nodes) : [null]).map((change): Case => ({ network, nodes, links, packets, change })),
    );
    const rank = ({ packets, change }: Case, to: number[]): number =>
      packets.flat().reduce((sum, node) => sum * nodes + to[node], 0) * nodes * nodes +
      (change ? placeOf(to[change[0]], to[change[1]]) : 0);
    return cases.filter(each => symmetries.every(to => rank(each, to) >= rank(each, range(nodes))));
  });
}
