import { invalid, literal, operation } from '../lowered/build';
import type { Expr, Operation, Sensor } from '../lowered/code';
import { typeText } from '../runtime/value-types';
import type { Type } from '../runtime/value-types';
import * as types from '../types/types';
import { READABLE } from './access';
import { callable, property } from './callable';
import type { Arguments, BuiltIn, Callable } from './callable';
import { article, coerce } from './coercion';
import { sense } from './names';
import { unchanging } from './narrowing';
import { alike } from './operators';
import { RUN_FIGURES } from './run-figures';
import type { Scope } from './scope';
import { checkDot, checkLength } from './vectors';

const { BOOL, INT, NODE, REAL, isError, listOf } = types;

export const SENSORS: Record<Sensor, { type: Type; doc: string }> = {
  self: { type: NODE, doc: "This node's address." },
  now: { type: types.TIME, doc: 'The time since the run began.' },
  position: { type: types.POINT, doc: 'Where this node is.' },
  velocity: { type: types.recordType('Velocity'), doc: 'How this node moves.' },
  speed: { type: types.SPEED, doc: 'How fast this node moves.' },
  energy: { type: types.ENERGY, doc: 'What is left in the battery; 1000kJ where the scenario gives none.' },
  queueLength: { type: INT, doc: 'The packets that wait in the interface queue.' },
  mediumIdle: { type: BOOL, doc: 'Whether the radio senses and expects no transmission.' },
};

export function sensorsOf(at?: Expr): BuiltIn[] {
  return (Object.keys(SENSORS) as Sensor[]).map(name =>
    property(`${name}: ${typeText(SENSORS[name].type)}`, SENSORS[name].doc, (span, scope) =>
      sense(name, span, scope, at),
    ),
  );
}

export function numeric(expr: Expr, scope: Scope): Expr {
  if (types.isNumeric(expr.type) || isError(expr.type)) return expr;
  scope.file.report(
    'type-mismatch',
    expr.span,
    `Expected a number or a quantity, but this is ${article(expr.type)}.${expr.type.kind === 'node' ? ' Its number is address(…).' : ''}`,
  );
  return invalid(expr.span);
}

/** The result has the type of the two, unless it is given. */
function ofTwoAlike(name: Operation, args: Arguments, result?: Type): Expr {
  const [a, b] = [0, 1].map(index => numeric(args.required(index), args.scope));
  const operands = alike(a, b, 'compare', args.span, args.scope);
  return operands ? operation(name, operands, result ?? operands[0].type, args.span) : invalid(args.span);
}

function ofReals(name: Operation, parameters: string, result: Type, doc: string): Callable {
  return callable(`${name}(${parameters}): ${typeText(result)}`, doc, args =>
    operation(
      name,
      args.nodes.map((_, index) => args.as(index, REAL)),
      result,
      args.span,
    ),
  );
}

function squareRoot(args: Arguments): Expr {
  const operand = numeric(args.required(0), args.scope);
  const [time, distance, size, energy] = types.dimensionOf(operand.type).map(power => power / 2);
  if (![time, distance, size, energy].every(Number.isInteger)) {
    args.scope.file.report(
      'unit-mismatch',
      args.span,
      `${typeText(operand.type)} has no square root. Divide the unit out first.`,
    );
    return invalid(args.span);
  }
  const type: Type =
    operand.type.kind === 'quantity' ? { kind: 'quantity', dimension: [time, distance, size, energy] } : REAL;
  if (!types.sameType(type, types.TIME)) return operation('sqrt', [operand], type, args.span);
  return operation('fromSeconds', [operation('sqrt', [operand], REAL, args.span)], type, args.span);
}

function random(args: Arguments): Expr {
  args.scope.requireEffects(args.span, 'draw a random number');
  if (args.nodes.length > 0) return ofTwoAlike('random', args);
  return operation(
    'random',
    [0, 1].map(end => literal(end, REAL, args.span)),
    REAL,
    args.span,
  );
}

function div(args: Arguments): Expr {
  const a = args.required(0);
  const type = types.sameType(a.type, types.TIME) ? a.type : INT;
  return operation('div', [coerce(a, type, args.scope), args.as(1, type)], INT, args.span);
}

function positionOf(args: Arguments): Expr {
  const { scope, span } = args;
  const node = args.as(0, NODE);
  // Code that sees the whole network needs no oracle, and a constant can sense nothing.
  return scope.observes || scope.mode === 'constant'
    ? sense('position', span, scope, node)
    : operation('positionOf', [node], types.POINT, span);
}

function normal(args: Arguments): Expr {
  args.scope.requireEffects(args.span, 'draw a random number');
  const draw = ofTwoAlike('normal', args);
  return draw.type.kind === 'int' ? { ...draw, type: REAL } : draw;
}

const EVERYWHERE: BuiltIn[] = [
  ...sensorsOf(),
  callable('min(a, b)', 'The lesser of two numbers or quantities.', args => ofTwoAlike('min', args)),
  callable('max(a, b)', 'The greater of two numbers or quantities.', args => ofTwoAlike('max', args)),
  callable('abs(x)', 'A number or quantity without its sign.', args => {
    const operand = numeric(args.required(0), args.scope);
    return operation('abs', [operand], operand.type, args.span);
  }),
  ofReals('floor', 'x', INT, 'Rounds down.'),
  ofReals('ceil', 'x', INT, 'Rounds up.'),
  ofReals('round', 'x', INT, 'Rounds to the nearest whole number, halves up.'),
  ofReals('pow', 'base, exponent', REAL, 'A number to a power.'),
  ofReals('exp', 'x', REAL, 'e to a power.'),
  ofReals('ln', 'x', REAL, 'The natural logarithm.'),
  ofReals('log10', 'x', REAL, 'The logarithm to base 10.'),
  ofReals('sin', 'angle', REAL, 'The sine of an angle in radians.'),
  ofReals('cos', 'angle', REAL, 'The cosine of an angle in radians.'),
  callable(
    'atan2(y, x): real',
    'The angle from the x axis to the direction (x, y), from -pi to pi. Takes numbers or quantities.',
    args => ofTwoAlike('atan2', args, REAL),
  ),
  property('pi: real', 'Half a turn, in radians.', span => literal(Math.PI, REAL, span)),
  callable('div(a, b): int', 'How often b fits into a, rounded down. Takes two ints or two times.', div),
  callable('sqrt(x)', 'The square root of a number, or of a squared quantity.', squareRoot),
  callable('distance(a, b): distance', 'The distance between two points.', args =>
    operation('distance', [args.as(0, types.POINT), args.as(1, types.POINT)], types.DISTANCE, args.span),
  ),
  callable('length(vector)', 'The length of a point or of a velocity: a distance or a speed.', checkLength),
  callable('dot(a, b)', 'The dot product of points or velocities.', checkDot),
  callable(
    'positionOf(n): Point',
    'Where any node is now. This is an oracle, which the scenario must grant with `oracle positions`.',
    positionOf,
  ),
  callable('address(n): int', "A node's address as a number, to break ties.", args =>
    operation('address', [args.as(0, NODE)], INT, args.span),
  ),
  callable(
    'random(low, high)',
    "A uniform draw from the protocol's seeded stream. Ints and times include both ends. `random()` is a real in [0, 1).",
    random,
    [0, 2],
  ),
  callable(
    'normal(mean, deviation)',
    "A draw from a normal distribution with this standard deviation, from the protocol's seeded stream.",
    normal,
  ),
  callable(
    'reclaim(neighbour): list<Data>',
    'Takes back all that the interface queue holds for a neighbour, and gives the data among it.',
    args => {
      args.scope.requireEffects(args.span, 'take packets from the queue');
      return operation('reclaim', [args.as(0, NODE)], listOf(types.DATA), args.span);
    },
  ),
];

function nodesWith({ nodes: [{ value }], span, scope }: Arguments): Expr {
  if (value.$type !== 'Identifier') {
    scope.file.report('wrong-arguments', span, 'Name a table or a variable in the parentheses.');
    return invalid(span);
  }
  const members = [...scope.protocol.members.values()].filter(({ kind }) => READABLE.includes(kind));
  const found = scope.file.resolve(value.name, members, `No node has a '${value.name.text}' to read.`);
  return found
    ? operation('nodesWith', [literal(found.name, types.TEXT, span)], listOf(NODE), span)
    : invalid(span);
}

const NETWORK: BuiltIn[] = [
  property('nodes: list<node>', 'Every node of the network.', span =>
    operation('nodes', [], listOf(NODE), span),
  ),
  callable(
    'nodesWith(member): list<node>',
    'The nodes whose protocol has this table, variable or function.',
    nodesWith,
  ),
  callable(
    'linked(a, b): bool',
    'Whether b can hear a now. With fading, whether at least half of the frames are strong enough.',
    args => operation('linked', [args.as(0, NODE), args.as(1, NODE)], BOOL, args.span),
  ),
  callable(
    'hopsBetween(a, b): int?',
    'The fewest links that lead from a to b now, or none if no way does.',
    args =>
      operation('hopsBetween', [args.as(0, NODE), args.as(1, NODE)], types.optional(types.INT), args.span),
  ),
];

const PREVIOUS = callable(
  'previous(value)',
  "A value from this node's state as it was before the firing.",
  args => {
    // What is known of the present state says nothing about the earlier one.
    const { facts } = args.scope;
    args.scope.facts = unchanging(facts);
    const operand = args.any(0);
    args.scope.facts = facts;
    return operation('previous', [operand], operand.type, args.span);
  },
);

const FOR_INVARIANTS = [...EVERYWHERE, ...NETWORK, PREVIOUS];
const FOR_EXPECTATIONS = [...EVERYWHERE, ...NETWORK, ...RUN_FIGURES];

export function builtInsFor({ mode }: Pick<Scope, 'mode'>): BuiltIn[] {
  return mode === 'observer' ? FOR_INVARIANTS : mode === 'expectation' ? FOR_EXPECTATIONS : EVERYWHERE;
}
