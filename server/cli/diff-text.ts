// A comparison for the terminal.

import { timeText } from '../../language/runtime/value-text';
import type { ScenarioSpec } from '../../language/scenario/scenario';
import type { Comparison } from '../compare/compare';
import { placeText } from '../files';
import {
  NO_DIFFERENCE,
  SIDES,
  byFate,
  cellText,
  differenceText,
  otherSide,
  sameRulesNote,
  tellingRules,
} from '../messages/compare';
import type {
  Conduct,
  Divergence,
  LonePacket,
  OverviewDifference,
  Pair,
  RuleText,
  Side,
} from '../messages/compare';
import { columns, plural } from './output';

/** Of each section but the figures, and of each fate. `--json` has them all. */
const MOST_ROWS = 5;
const MOST_PACKETS = 3;

const indented = (text: string, indent: string): string => text.replace(/^(?=.)/gm, indent);

function figuresText({ sections, verdicts }: OverviewDifference, names: Pair<string>): string {
  const lines = sections.flatMap(({ name, title, rows }) => {
    const differing = rows.filter(({ values }) => values[0] !== values[1]);
    const shown =
      name === 'figures'
        ? differing
        : differing
            .toSorted((a, b) => Math.abs(b.difference ?? 0) - Math.abs(a.difference ?? 0))
            .slice(0, MOST_ROWS);
    if (shown.length === 0) return [];
    return [
      [title, '', '', ''],
      ...shown.map(({ label, unit, values, difference }) => [
        `  ${label}`,
        ...values.map(value => cellText(value, unit)),
        differenceText(difference, unit),
      ]),
      ...(differing.length > shown.length
        ? [[`  and ${differing.length - shown.length} more`, '', '', '']]
        : []),
    ];
  });
  const held = SIDES.map(
    side => `${verdicts.filter(({ passed }) => passed[side]).length} of ${verdicts.length}`,
  );
  if (held[0] !== held[1]) lines.push(['Expectations that hold', ...held, '']);
  return lines.length > 0 ? columns([['', ...names, 'difference'], ...lines]) : 'All figures are the same.';
}

function conductText(conduct: Conduct | null, name: string, time: number, quoted: RuleText[]): string {
  if (!conduct) return `  Under ${name}, no rule at this node takes such an event then.`;
  const { event, acts, rules, refusals, cause } = conduct;
  const rows = [
    ['event', event + (conduct.time === time ? '' : `, at ${timeText(conduct.time)}`)],
    ...(cause ? [['cause', `${cause.rule} at ${cause.node}, ${timeText(cause.time)}`]] : []),
    ['acts', acts.join('; ') || 'none'],
    ...refusals.map(({ rule, text, values, span }) => [
      'not fired',
      `${rule}: ${text} was ${values} (${placeText(span)})`,
    ]),
    ...rules.map(({ name: rule, span }) => ['rule', `${rule} (${placeText(span)})`]),
  ];
  const texts = quoted.filter(({ text }) => text).map(({ text }) => indented(text, '      '));
  return [`  Under ${name}\n${columns(rows, '    ')}`, ...texts].join('\n\n');
}

function divergenceText({ first, field, stoppedAt }: Divergence, names: Pair<string>): string[] {
  const fields = field
    ? [
        `${first ? 'No later than that, a' : 'A'} field differs: at ${timeText(field.time)}, ${field.node} sends ${field.packet} with ` +
          `${field.field} ${field.values[0]} under ${names[0]}, and ${field.values[1]} under ${names[1]}.`,
      ]
    : [];
  if (!first)
    return [
      `${NO_DIFFERENCE}${stoppedAt === null ? '' : ` before ${timeText(stoppedAt)}, where the search had to stop`}.`,
      ...fields,
    ];
  const same = sameRulesNote(first.sides);
  return [
    `First difference: at ${timeText(first.time)}, node ${first.node}\n  ${first.summary}`,
    ...SIDES.map(side =>
      conductText(
        first.sides[side],
        names[side],
        first.time,
        same && side === 0 ? [] : tellingRules(first.sides, side),
      ),
    ),
    ...(same ? [`  ${same}`] : []),
    ...fields,
  ];
}

function packetsText(packets: LonePacket[], side: Side, names: Pair<string>): string[] {
  const groups = byFate(packets, side);
  if (groups.length === 0) return [];
  const lines = groups.map(([fate, members]) => {
    const rows = members.slice(0, MOST_PACKETS).map(({ source, destination, sentAt, fates }) => {
      const other = fates[otherSide(side)];
      return [
        `Data #${(other ?? fates[side])!.packet}`,
        `${source} -> ${destination}`,
        `sent at ${timeText(sentAt)}`,
        other ? `${other.outcome} at ${other.node}, ${timeText(other.time)}` : '',
      ];
    });
    const more = members.length > rows.length ? `\n    and ${members.length - rows.length} more` : '';
    return `  ${members.length} ${fate}\n${columns(rows, '    ')}${more}`;
  });
  const count = plural(groups.flatMap(([, members]) => members).length, 'packet');
  return [`Only ${names[side]} delivered ${count}. Under ${names[otherSide(side)]}:\n${lines.join('\n')}`];
}

export function diffText(
  comparison: Comparison,
  { name, seed, duration }: ScenarioSpec,
  names: Pair<string>,
  note: string | undefined,
): string {
  const { overview, packets } = comparison;
  return [
    `${name} under ${names[0]} against ${names[1]}, seed ${seed}, ${timeText(duration)}${note ? `\n${note}` : ''}`,
    ...(overview ? [figuresText(overview, names)] : []),
    ...divergenceText(comparison, names),
    ...(packets?.length === 0 ? ['Both deliver the same packets.'] : []),
    ...SIDES.flatMap(side => packetsText(packets ?? [], side, names)),
  ].join('\n\n');
}
