// The answers in words, for the terminal and the editor.

import { timeText } from '../../language/runtime/value-text';
import { NANOSECONDS } from '../../language/runtime/value-types';
import type {
  Answer,
  Causes,
  MissingRoute,
  PacketAnswer,
  RuleAnswer,
  Step,
  TriedRule,
  Wait,
} from './answers';

const clock = (time: number): string => `${Number(time.toFixed(6))}s`;
const times = (count: number): string => (count === 1 ? 'once' : `${count} times`);

function table(rows: string[][]): string[] {
  const widths = rows[0]?.map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  return rows.map(row => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd());
}

const heading = ({ scenario, protocol, seed }: Answer): string =>
  `${scenario} under ${protocol}, seed ${seed}`;

const paragraphs = (parts: string[][]): string =>
  parts
    .filter(lines => lines.length > 0)
    .map(lines => lines.join('\n'))
    .join('\n\n');

const stepLines = (steps: Step[]): string[] =>
  table(
    steps.map(({ time, node, rule, place, event, deeds }) => [
      time.toFixed(6),
      node,
      rule ?? '--',
      place ?? '',
      deeds ? `${event}  =>  ${deeds}` : event,
    ]),
  );

const causeLines = ({ steps, more }: Causes, first: Step[] = []): string[] => [
  ...stepLines([...first, ...steps]),
  ...(more ? ['  … and earlier steps'] : []),
];

function fateText({ fate: { kind, time, node, reason, buffered }, sent, until }: PacketAnswer): string {
  const delay = timeText(Number(((time - sent) * NANOSECONDS).toPrecision(4)));
  if (kind === 'delivered') return `It was delivered at ${node} at ${clock(time)}, after ${delay}.`;
  if (kind === 'dropped') return `It was dropped at ${node} at ${clock(time)}: ${reason}.`;
  const where = buffered ? `in a buffer at ${node}` : `on its way from ${node}`;
  return `At ${clock(until)} it was still ${where}, since ${clock(time)}.`;
}

function routeLines(route: MissingRoute, destination: string): string[] {
  const lack = `At ${clock(route.time)}, ${route.node} had no next hop for ${destination}`;
  if (route.kind === 'never') return [`${lack}, and never had one before.`];
  const former = `${lack}. Its route through ${route.nextHops.join(', ')}`;
  if (route.kind === 'removed')
    return [
      `${former} ended in this step, whose causes follow it:`,
      ...causeLines(route.causes, [route.step]),
    ];
  const when =
    route.after === route.by
      ? `at ${clock(route.by)}`
      : `between ${clock(route.after)} and ${clock(route.by)}`;
  return [`${former} ended ${when}, in no rule: a lifetime ran out, or the node went down.`];
}

function waitLines({ node, since, start, rules, reachedDestination }: Wait, destination: string): string[] {
  const began = [
    `It waited at ${node} from ${clock(since)}. Data for ${destination} had waited there since this step:`,
    ...stepLines([start]),
  ];
  if (rules.length === 0) return [...began, 'No rule fired as a result of that data.'];
  return [
    ...began,
    `These rules fired as a result of that data. ${reachedDestination ? 'Some' : 'None'} of this reached ${destination}.`,
    ...table(
      rules.map(({ rule, place, count, nodes, last }) => [
        rule,
        place,
        `${times(count)}${nodes > 1 ? ` at ${nodes} nodes` : ''}, last at ${last.node} at ${clock(last.time)}`,
      ]),
    ),
  ];
}

export function packetText(answer: PacketAnswer): string {
  const { packet, source, destination, sent, hops, causes, route, wait } = answer;
  return paragraphs([
    [
      heading(answer),
      `Data #${packet}${answer.segment ? ` [${answer.segment}]` : ''} from ${source} to ${destination} was sent at ${clock(sent)}.`,
      fateText(answer),
    ],
    ['Its hops:', ...stepLines(hops)],
    causes.steps.length > 0 ? ['What else led to this, the latest step first:', ...causeLines(causes)] : [],
    route ? routeLines(route, destination) : [],
    wait ? waitLines(wait, destination) : [],
  ]);
}

function outcomeText({ outcome, clause }: TriedRule): string {
  if (clause) return `failed: ${clause.text}  (${clause.values})`;
  return outcome === 'continued' ? 'fired, and passed the event on' : outcome;
}

function occasionLines({ occasion, at, rule: asked }: RuleAnswer): string[] {
  if (!occasion) return [];
  const { time, node, event, fields, fired, rules } = occasion;
  const which =
    at === undefined
      ? `The first time that it ${fired ? 'fired' : 'did not fire'}`
      : `Nearest to ${clock(at)}, it ${fired ? 'fired' : 'did not fire'}`;
  return [
    `${which}: at ${node} at ${clock(time)}, on ${event}`,
    ...(fields ? [`  ${fields}`] : []),
    ...table(
      rules.map(tried => [
        `${tried.rule === asked ? '>' : ' '} ${tried.rule}`,
        (tried.clause ?? tried).place,
        outcomeText(tried),
      ]),
    ),
  ];
}

export function ruleText(answer: RuleAnswer): string {
  const { rule, place, event, node, occasions, elsewhere, fired, firstFired, reasons, until, fault } = answer;
  const where = node === undefined ? '' : ` at ${node}`;
  const came =
    occasions > 0
      ? `Its event came ${times(occasions)}${where}.`
      : `Its event never came${where}.${elsewhere > 0 ? ` It came ${times(elsewhere)} at other nodes.` : ''}`;
  const verdict = firstFired
    ? `It fired ${times(fired)}${where}, first at ${firstFired.node} at ${clock(firstFired.time)}.`
    : `It never fired${where}.`;
  const rows = reasons.map(({ kind, text, place, count, first }) => [
    times(count),
    place,
    kind === 'taken'
      ? `the earlier rule ${text} took the event, first at ${first.node} at ${clock(first.time)}`
      : `${text} failed, first at ${first.node} at ${clock(first.time)}  (${first.values})`,
  ]);
  return paragraphs([
    [
      `${heading(answer)}, ${fault ? 'up to the fault at ' : ''}${clock(until)}`,
      `Rule ${rule}, on ${event}  ${place}`,
      `${verdict} ${came}`,
    ],
    rows.length > 0 ? ['Why it did not fire:', ...table(rows)] : [],
    occasionLines(answer),
  ]);
}

const faultText = ({ message, place }: NonNullable<Answer['fault']>): string =>
  `${place ?? 'hopstep'}: error: ${message}`;

/** What the reader must know of the run, beside the answer. */
export const warningsOf = ({ note, fault }: Answer): string[] => [
  ...(note ? [`note: ${note}`] : []),
  ...(fault ? [faultText(fault)] : []),
];
