import { amountText } from '../messages/overview';
import type { Overview } from '../messages/overview';
import { columns } from './output';

const SHORT_ROWS = 3;
/** The sections of the short form, with their headings. The summary has the reasons for losses already. */
const SHORT = {
  counters: 'counters',
  lossesByRule: 'lost by rule',
  lossesByNode: 'lost at',
  delay: 'delay spent',
  loadByPacket: 'channel use',
  loadByRule: 'sent by',
  giveUps: 'link gave up',
};

/** Rows for the summary: each section's greatest parts. */
export function shortOverview({ sections }: Overview): string[][] {
  return Object.entries(SHORT).flatMap(([name, heading]) => {
    const rows =
      sections.find(section => section.name === name)?.rows.filter(({ value }) => value !== 0) ?? [];
    const shown = rows.filter(({ share }, place) => share === undefined || place < SHORT_ROWS);
    const texts = shown.map(
      ({ label, value, unit, share }) => `${label} ${unit === 'count' ? value : amountText(share!, 'ratio')}`,
    );
    const more = rows.length > shown.length ? [`${rows.length - shown.length} more`] : [];
    return rows.length > 0 ? [[heading, [...texts, ...more].join(', ')]] : [];
  });
}

/** Every section and verdict. */
export function fullOverview({ sections, verdicts }: Overview): string {
  const tables = sections.map(({ title, rows }): [string, string[][]] => [
    title,
    rows.map(({ label, value, unit, share }) => [
      label,
      amountText(value, unit),
      share === undefined ? '' : amountText(share, 'ratio'),
    ]),
  ]);
  if (verdicts.length > 0)
    tables.push(['Expectations', verdicts.map(({ passed, text }) => [passed ? 'holds' : 'FAILS', text])]);
  return tables.map(([title, rows]) => `${title}\n${columns(rows, '  ')}`).join('\n\n');
}
