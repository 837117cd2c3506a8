import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { SIDES, cellText, differenceText } from '../../server/messages/compare';
import type { OverviewDifference, RowDifference } from '../../server/messages/compare';
import { Link } from '../controls';
import { send, waitingText } from './model';
import type { Shown } from './model';

const MOST_ROWS = 6;

function Row({ row: { label, doc, unit, values, difference, groups } }: { row: RowDifference }): JSX.Element {
  return (
    <tr>
      <th scope="row" title={doc}>
        {label}
      </th>
      {SIDES.map(side => {
        const [group, text] = [groups[side], cellText(values[side], unit)];
        return (
          <td>
            {group === undefined ? (
              text
            ) : (
              <Link title="Go to its first step" onClick={() => send({ kind: 'goToGroup', side, group })}>
                {text}
              </Link>
            )}
          </td>
        );
      })}
      <td>{differenceText(difference, unit)}</td>
    </tr>
  );
}

/** The figures keep their order. In other sections, the greatest differences come first. */
function Section({ name, title, rows }: OverviewDifference['sections'][number]): JSX.Element {
  const [open, setOpen] = useState(false);
  const size = ({ difference }: RowDifference): number => Math.abs(difference ?? 0);
  const ordered = name === 'figures' ? rows : rows.toSorted((a, b) => size(b) - size(a));
  const differing = ordered.filter(({ values }) => values[0] !== values[1]);
  const few = name === 'figures' ? differing : differing.slice(0, MOST_ROWS);
  return (
    <tbody>
      <tr class="section">
        <th scope="rowgroup" colSpan={4}>
          {title} {differing.length === 0 && <span class="muted">no difference </span>}
          {few.length < rows.length && (
            <Link onClick={() => setOpen(!open)}>{open ? 'Show fewer' : `Show all ${rows.length}`}</Link>
          )}
        </th>
      </tr>
      {(open ? ordered : few).map(row => (
        <Row row={row} />
      ))}
    </tbody>
  );
}

/** Bars above the line where the first run has more, and below it where the second has. */
function OverTime({
  series,
  duration,
}: {
  series: OverviewDifference['series'][number];
  duration: number;
}): JSX.Element {
  const { title, unit, differences } = series;
  const most = Math.max(...differences.map(value => Math.abs(value ?? 0)));
  return (
    <figure class="over-time">
      <figcaption>
        {title} <span class="muted">· differs by up to {differenceText(most, unit).slice(1)}</span>
      </figcaption>
      <svg viewBox={`0 -1 ${differences.length} 2`} preserveAspectRatio="none" role="img" aria-label={title}>
        <path class="axis" d={`M0 0h${differences.length}`} />
        {differences.map((value, slice) => {
          const height = Math.abs(value ?? 0) / most;
          const time = Math.round((slice * duration) / differences.length);
          return (
            !!value && (
              <rect
                class={value > 0 ? 'side-0' : 'side-1'}
                x={slice + 0.1}
                width={0.8}
                y={value > 0 ? -height : 0}
                height={height}
                onClick={() => send({ kind: 'goToTime', time })}
              >
                <title>{`${differenceText(value, unit)} from ${(time / 1e9).toFixed(2)}s`}</title>
              </rect>
            )
          );
        })}
      </svg>
    </figure>
  );
}

export function Figures(shown: Shown): JSX.Element {
  const { info, totals } = shown;
  if (!totals) return <p class="empty">{waitingText(shown)}</p>;
  const { sections, series, verdicts } = totals.overview;
  const changing = series.filter(({ differences }) => differences.some(Boolean));
  return (
    <>
      <table class="differences">
        <thead>
          <tr>
            <td />
            {SIDES.map(side => (
              <th scope="col" class={`side-${side}`}>
                {info.names[side]}
              </th>
            ))}
            <th scope="col">Difference</th>
          </tr>
        </thead>
        {sections.map(section => (
          <Section key={section.name} {...section} />
        ))}
        {verdicts.length > 0 && (
          <tbody>
            <tr class="section">
              <th scope="rowgroup" colSpan={4}>
                Expectations
              </th>
            </tr>
            {verdicts.map(({ text, passed }) => (
              <tr>
                <th scope="row" class="code">
                  {text}
                </th>
                {passed.map(holds => (
                  <td class={holds ? undefined : 'dropping'}>{holds ? 'holds' : 'fails'}</td>
                ))}
                <td />
              </tr>
            ))}
          </tbody>
        )}
      </table>
      {changing.length > 0 && (
        <>
          <h3>Over time</h3>
          <p class="muted">
            A bar goes up where {info.names[0]} has more, and down where {info.names[1]} has more.
          </p>
        </>
      )}
      {changing.map(each => (
        <OverTime series={each} duration={info.run.duration} />
      ))}
    </>
  );
}
