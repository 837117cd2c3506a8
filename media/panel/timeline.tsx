import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { seconds, send } from './model';
import type { Shown } from './model';

const SCRUB_PAUSE_MS = 80;

export function Timeline({ info, progress, view }: Shown): JSX.Element {
  const { drops, changes } = progress;
  const [dragged, setDragged] = useState<number>();
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  const scrub = (time: number): void => {
    setDragged(time);
    clearTimeout(timer.current);
    timer.current = setTimeout(() => send({ kind: 'goToTime', time }), SCRUB_PAUSE_MS);
  };
  const total = (counts: number[]): number => counts.reduce((sum, count) => sum + count, 0);
  const most = Math.max(1, ...drops);
  const time = dragged ?? view.row?.time ?? 0;
  const summary = `${total(drops)} drops, marked below the line; ${total(changes)} changes of links and nodes, marked above it`;
  return (
    <div class="timeline" title={summary}>
      <div class="track">
        <svg viewBox={`0 0 ${drops.length} 24`} preserveAspectRatio="none" role="img" aria-label={summary}>
          <rect class="all" y={10} width={drops.length} height={3} />
          <rect class="recorded" y={10} width={(drops.length * progress.time) / info.duration} height={3} />
          {changes.map(
            (count, slice) => count > 0 && <rect class="change" x={slice} y={1} width={1} height={9} />,
          )}
          {drops.map(
            (count, slice) =>
              count > 0 && <rect class="drop" x={slice} y={13} width={1} height={4 + (7 * count) / most} />,
          )}
        </svg>
        <input
          type="range"
          aria-label="Time"
          aria-valuetext={`${seconds(time, 3)} seconds`}
          max={info.duration}
          step="any"
          value={time}
          onInput={event => scrub(Math.round(event.currentTarget.valueAsNumber))}
          onPointerUp={() => setTimeout(() => setDragged(undefined), 3 * SCRUB_PAUSE_MS)}
          onBlur={() => setDragged(undefined)}
        />
      </div>
      <span class="muted">{info.duration / 1e9}s</span>
    </div>
  );
}
