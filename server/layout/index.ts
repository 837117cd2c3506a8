// Graph layout with ELK. It is bundled apart and runs outside the editor's window.

import ELK from 'elkjs/lib/elk.bundled.js';
import type { ElkNode } from 'elkjs/lib/elk-api';
import type { Manifest } from '../../language/runtime/manifest';
import type { Box, Diagram, Point } from '../messages/views';

const elk = new ELK();

const CHARACTER_WIDTH = 7;
const LINE_HEIGHT = 15;
/** Stress layout takes cubic time. */
const MOST_FOR_STRESS = 150;

export async function layOutNetwork(count: number, links: [number, number][]): Promise<Point[]> {
  const graph = await elk.layout({
    id: 'network',
    layoutOptions: {
      'elk.algorithm': count <= MOST_FOR_STRESS && isConnected(count, links) ? 'stress' : 'layered',
      'elk.stress.desiredEdgeLength': '100',
      'elk.spacing.nodeNode': '70',
      'elk.spacing.componentComponent': '70',
      'elk.layered.spacing.nodeNodeBetweenLayers': '70',
      'elk.layered.thoroughness': '1',
    },
    children: Array.from({ length: count }, (_, node) => ({ id: `${node}`, width: 30, height: 30 })),
    edges: links.map(([a, b], index) => ({ id: `link ${index}`, sources: [`${a}`], targets: [`${b}`] })),
  });
  return widthways(graph.children!.map(({ x, y }) => ({ x: x!, y: y! })));
}

function isConnected(count: number, links: [number, number][]): boolean {
  const reached = new Set([0]);
  for (const node of reached)
    for (const link of links) if (link.includes(node)) link.forEach(end => reached.add(end));
  return reached.size === count;
}

/** Turns a drawing so that the line from its first node to the farthest one runs from left to right. */
function widthways(points: Point[]): Point[] {
  const [first] = points;
  const away = ({ x, y }: Point): number => Math.hypot(x - first.x, y - first.y);
  const farthest = points.reduce((best, point) => (away(point) > away(best) ? point : best));
  const angle = Math.atan2(farthest.y - first.y, farthest.x - first.x);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return points.map(({ x, y }) => ({ x: x * cos + y * sin, y: y * cos - x * sin }));
}

type Outline = {
  machines: Pick<Manifest['machines'][0], 'name' | 'states'>[];
  rules: Pick<Manifest['rules'][0], 'name' | 'transition'>[];
};

export function layOutMachines({ machines, rules }: Outline): Promise<Diagram[]> {
  return Promise.all(machines.map(machine => layOutMachine(machine.name, machine.states, rules)));
}

async function layOutMachine(machine: string, states: string[], rules: Outline['rules']): Promise<Diagram> {
  const arrows = new Map<string, { from: string; to: string; rules: string[] }>();
  for (const { name, transition } of rules) {
    if (transition?.machine !== machine) continue;
    // A rule that neither tests nor changes the state is no transition.
    for (const from of transition.from.length > 0 ? transition.from : transition.to ? states : []) {
      const to = transition.to ?? from;
      const key = `${from} ${to}`;
      if (!arrows.has(key)) arrows.set(key, { from, to, rules: [] });
      arrows.get(key)!.rules.push(name);
    }
  }
  const widthOf = (lines: string[]): number => CHARACTER_WIDTH * Math.max(...lines.map(line => line.length));
  const graph: ElkNode = await elk.layout({
    id: 'machine',
    layoutOptions: {
      'elk.algorithm': 'layered',
      'elk.direction': 'DOWN',
      'elk.padding': '[top=22,left=8,bottom=8,right=8]',
      'elk.layered.cycleBreaking.strategy': 'MODEL_ORDER',
      'elk.layered.spacing.nodeNodeBetweenLayers': '14',
      'elk.spacing.edgeEdge': '12',
      'elk.spacing.edgeLabel': '4',
      'elk.spacing.nodeSelfLoop': '14',
    },
    children: states.map(name => ({
      id: `state ${name}`,
      width: widthOf([name]) + 36,
      height: 30,
      layoutOptions: { 'elk.layered.edgeRouting.selfLoopDistribution': 'EQUALLY' },
    })),
    edges: [...arrows].map(([id, arrow]) => ({
      id: `arrow ${id}`,
      sources: [`state ${arrow.from}`],
      targets: [`state ${arrow.to}`],
      labels: [{ text: id, width: widthOf(arrow.rules), height: LINE_HEIGHT * arrow.rules.length }],
    })),
  });
  const box = ({ x = 0, y = 0, width = 0, height = 0 }: Partial<Box>): Box => ({ x, y, width, height });
  return {
    machine,
    width: graph.width!,
    height: graph.height!,
    states: graph.children!.map((child, index) => ({ name: states[index], ...box(child) })),
    arrows: [...arrows.values()].map((arrow, index) => {
      const { sections, labels } = graph.edges![index];
      const { startPoint, bendPoints = [], endPoint } = sections![0];
      return { ...arrow, points: [startPoint, ...bendPoints, endPoint], label: box(labels![0]) };
    }),
  };
}
