import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Series } from '../../server/messages/overview';
import { amountText } from '../../server/messages/overview';
import { send } from './model';
import type { Shown } from './model';

const HEIGHT = 100;
/** Lines differ in both colour and dashes. */
const STYLES = 6;

/** A round number at or above a positive one. */
function roundedUp(value: number): number {
  const [digits, exponent] = value.toExponential().split('e').map(Number);
  return Number(`${[1, 1.5, 2, 3, 4, 5, 6, 8, 10].find(step => step >= digits)}e${exponent}`);
}

function pathOf(values: (number | null)[], y: (value: number) => number): string {
  return values
    .map((value, slice) =>
      value === null
        ? ''
        : `${(values[slice - 1] ?? null) === null ? `M${slice},` : 'V'}${y(value).toFixed(2)}H${slice + 1}`,
    )
    .join('');
}

interface Props extends Series {
  shown: Pick<Shown, 'info' | 'view'>;
  /** In place of the unit's own text. */
  format?(value: number): string;
  tools?: ComponentChildren;
}

/** Values over equal slices of the run, on the timeline's axis. A click goes to that time. */
export function TimePlot({ title, unit, lines, shown: { info, view }, format, tools }: Props): JSX.Element {
  const [hovered, setHovered] = useState<number>();
  const text = format ?? ((value: number): string => amountText(value, unit));
  const all = lines.flatMap(({ values }) => values).filter(value => value !== null);
  const [least, most] = [Math.min(0, ...all), Math.max(0, ...all)];
  const low = least < 0 ? -roundedUp(-least) : 0;
  const high = unit === 'ratio' ? 1 : most > 0 ? roundedUp(most) : low < 0 ? 0 : 1;
  const y = (value: number): number => (HEIGHT * (high - value)) / (high - low);
  const slices = lines[0]?.values.length ?? 1;
  const now = (view.row?.time ?? 0) / info.duration;
  const slice = Math.min(slices - 1, Math.floor((hovered ?? now) * slices));
  const shareAt = ({ currentTarget, clientX }: MouseEvent): number => {
    const { left, width } = (currentTarget as Element).getBoundingClientRect();
    return Math.min(1, Math.max(0, (clientX - left) / width));
  };
  return (
    <figure class="time-plot">
      <figcaption>
        <strong>{title}</strong>
        <span class="muted">at {amountText(((hovered ?? now) * info.duration) / 1e9, 'time')}</span>
        {lines.map(({ label, values }, line) => (
          <span class="key">
            <svg width={18} height={8} aria-hidden="true">
              <path class={`line-${line % STYLES}`} d="M0,4H18" />
            </svg>
            {lines.length > 1 && `${label} `}
            {values[slice] === null ? '–' : text(values[slice])}
          </span>
        ))}
        {tools}
      </figcaption>
      <div class="on-axis">
        <svg
          class="track"
          viewBox={`0 0 ${slices} ${HEIGHT}`}
          preserveAspectRatio="none"
          role="img"
          aria-label={`${title}, from ${text(low)} to ${text(high)}`}
          onPointerMove={event => setHovered(shareAt(event))}
          onPointerLeave={() => setHovered(undefined)}
          onClick={event => send({ kind: 'goToTime', time: Math.round(shareAt(event) * info.duration) })}
        >
          <path class="grid" d={`M0,0H${slices}M0,${y(0)}H${slices}`} />
          <path class="cursor" d={`M${now * slices},0V${HEIGHT}`} />
          {lines.map(({ values }, line) => (
            <path class={`line-${line % STYLES}`} d={pathOf(values, y)} />
          ))}
        </svg>
        <div class="scale muted">
          <span>{text(high)}</span>
          <span>{text(low)}</span>
        </div>
      </div>
    </figure>
  );
}
