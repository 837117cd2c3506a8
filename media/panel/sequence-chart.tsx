import type { JSX } from 'preact';
import { Arrow } from '../arrow';
import { classes } from '../controls';
import { seconds, send } from './model';
import type { Shown } from './model';

export const ROW_HEIGHT = 22;
const TIME_WIDTH = 84;
const RULE_WIDTH = 150;
const NARROWEST_LANE = 26;

/** A lane for each node, and time running down. Where all lanes do not fit, it has those of the steps in view. */
export function SequenceChart({
  shown,
  width,
  height,
}: {
  shown: Shown;
  width: number;
  height: number;
}): JSX.Element {
  const { info, view } = shown;
  const rows = shown.rows?.rows ?? [];
  const room = Math.max(NARROWEST_LANE, width - TIME_WIDTH - RULE_WIDTH);
  const involved = new Set(rows.flatMap(row => [row.node, row.arrival?.from]));
  const lanes = [...info.nodes.keys()].filter(
    node => info.nodes.length * NARROWEST_LANE <= room || involved.has(node),
  );
  const spacing = room / lanes.length;
  const x = (node: number): number => TIME_WIDTH + (lanes.indexOf(node) + 0.5) * spacing;
  const y = (index: number): number => (index + 1.5) * ROW_HEIGHT;
  return (
    <svg class="sequence" width={width} height={height}>
      {rows.map((row, index) => (
        <g
          id={`step-${row.step}`}
          class={classes('band', row.kind)}
          role="option"
          aria-selected={row.step === view.row?.step}
          aria-label={`${info.nodes[row.node] ?? ''} ${row.title}: ${row.event}`}
          onClick={() => send({ kind: 'goTo', step: row.step })}
        >
          <title>{[row.event, row.deeds].filter(Boolean).join(' → ')}</title>
          <rect y={y(index) - ROW_HEIGHT / 2} width={width} height={ROW_HEIGHT} />
          <text class="when" x={TIME_WIDTH - 6} y={y(index)}>
            {seconds(row.time)}
          </text>
          <text x={TIME_WIDTH + room + 4} y={y(index)}>
            {row.kind === 'change' ? row.event : row.title}
          </text>
        </g>
      ))}
      {lanes.map((node, lane) => (
        <g class="lane">
          <line x1={x(node)} x2={x(node)} y1={ROW_HEIGHT} y2={height} />
          <text x={x(node)} y={spacing >= NARROWEST_LANE ? 11 : lane % 2 === 0 ? 6 : 16}>
            {info.nodes[node]}
          </text>
        </g>
      ))}
      {rows.map(({ node, arrival, drops }, index) => {
        if (node < 0)
          return (
            <line class="change-line" x1={TIME_WIDTH} x2={TIME_WIDTH + room} y1={y(index)} y2={y(index)} />
          );
        const sentAt = rows.findIndex(row => row.step === arrival?.sentIn);
        const side = arrival ? Math.sign(x(node) - x(arrival.from)) : 0;
        // A packet leaves down its sender's lane and crosses in the row of its arrival, so that no arrows cross.
        const points = arrival && [
          ...(sentAt >= 0 ? [{ x: x(arrival.from), y: y(sentAt) }] : []),
          { x: x(arrival.from), y: y(index) },
          { x: x(node) - 4 * side, y: y(index) },
        ];
        return (
          <g
            class={classes(
              'mark',
              drops && 'dropping',
              arrival && (arrival.packet.includes('#') ? 'data' : 'control'),
            )}
          >
            {points && <Arrow points={points} />}
            {arrival && (
              <text x={(x(node) + x(arrival.from)) / 2} y={y(index) - 8}>
                {arrival.packet}
              </text>
            )}
            <circle cx={x(node)} cy={y(index)} r={3.5} />
          </g>
        );
      })}
    </svg>
  );
}
