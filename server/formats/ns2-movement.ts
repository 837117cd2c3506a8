import type { Happening, ScenarioSpec } from '../../language/scenario/scenario';
import { MOST_NODES } from '../../language/scenario/problems';
import type { Span } from '../../language/runtime/source';
import { TOP } from '../../language/runtime/source';
import { LineError, commandsOf, isHarmless, nodeIn, notUnderstood, numberIn } from './tcl-lines';
import type { Command, Findings } from './tcl-lines';

export interface MovementFile {
  nodeCount: number;
  placements: ScenarioSpec['placements'];
  moves: (Happening & { kind: 'move' })[];
}

const FARTHEST = 1e9;

function coordinate(word: string | undefined, what: string): number {
  const value = numberIn(word, what);
  if (Math.abs(value) > FARTHEST) throw new LineError(`${what} is more than ${FARTHEST}m away.`);
  return value;
}

/** Reads a file as setdest, BonnMotion or SUMO writes it. */
export function readMovement(text: string, uri: string, findings: Findings): MovementFile {
  const nodes = new Map<number, { x: number | null; y: number | null; span: Span }>();
  const moves: MovementFile['moves'] = [];

  const read = (command: Command): void => {
    const { words, time, span } = command;
    const [subject, verb, ...values] = words;
    const node = nodeIn(subject);
    if (node === undefined)
      throw notUnderstood(command, "A movement file has '$node_(N) set X_ …' and 'setdest' lines.");
    if (node >= MOST_NODES) throw new LineError(`Node ${node} is beyond the limit of ${MOST_NODES} nodes.`);
    if (!nodes.has(node)) nodes.set(node, { x: null, y: null, span });
    if (verb === 'setdest') {
      if (values.length !== 3)
        throw new LineError(`setdest takes x, y and a speed, not ${values.length} values.`);
      const speed = coordinate(values[2], 'The speed');
      if (speed < 0) throw new LineError('The speed is negative.');
      moves.push({
        kind: 'move',
        time: time ?? 0,
        node,
        x: coordinate(values[0], 'x'),
        y: coordinate(values[1], 'y'),
        speed,
      });
    } else if (verb === 'set' && /^[XYZ]_$/.test(values[0]) && values.length <= 2) {
      const value = coordinate(values[1], values[0]);
      const axis = values[0] === 'X_' ? 'x' : 'y';
      if (values[0] === 'Z_') {
        if (value !== 0) throw new LineError('Nodes move in a plane, so Z_ must be 0.');
      } else if (!time) {
        nodes.get(node)![axis] = value;
      } else {
        moves.push({ kind: 'move', time, node, x: null, y: null, speed: null, [axis]: value });
      }
    } else if (words.slice(1).join(' ') !== 'random-motion 0') {
      throw notUnderstood(command, "A node takes 'set X_', 'set Y_', 'set Z_' and 'setdest'.");
    }
  };
  for (const command of commandsOf(text, uri, findings))
    if (!isHarmless(command.words)) findings.attempt(command.span, () => read(command));

  const top = { uri, range: TOP };
  const nodeCount = [...nodes.keys()].reduce((count, node) => Math.max(count, node + 1), 0);
  if (findings.errors.length === 0) {
    if (nodeCount === 0) findings.errors.push({ message: 'The file places no node.', span: top });
    for (const [node, { x, y, span }] of nodes) {
      findings.attempt(span, () => {
        if (x === null || y === null)
          throw new LineError(
            `Node ${node} has no starting place. Add '$node_(${node}) set ${x === null ? 'X_' : 'Y_'} …'.`,
          );
      });
    }
  }
  if (nodes.size < nodeCount) {
    const first = Array.from({ length: nodeCount }, (_, node) => node).find(node => !nodes.has(node));
    const others = nodeCount - nodes.size - 1;
    findings.warnings.push({
      message: `Node ${first}${others > 0 ? ` and ${others} more are` : ' is'} not in the file; as in ns-2, such a node stands at (0, 0).`,
      span: top,
    });
  }
  return {
    nodeCount,
    placements: [...nodes].map(([node, { x, y }]) => ({ node, x, y, charge: null })),
    // At one time, a node jumps before it sets off, whichever line comes first.
    moves: moves.sort((a, b) => a.time - b.time || Number(a.speed !== null) - Number(b.speed !== null)),
  };
}
