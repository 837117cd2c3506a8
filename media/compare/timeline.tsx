import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { SIDES } from '../../server/messages/compare';
import { Choice } from '../controls';
import { seconds, send } from './model';
import type { Shown } from './model';

const SCRUB_PAUSE_MS = 80;

/** The one time of both runs, with the drops of the first above the line and those of the second below. */
export function Timeline(props: Shown & { children: ComponentChildren }): JSX.Element {
  const { info, progress, view, divergence, children } = props;
  const { duration, nodes, hasRoutes } = info.run;
  const [dragged, setDragged] = useState<number>();
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => {
    if (timer.current === undefined) setDragged(undefined);
  }, [view]);
  const scrub = (time: number): void => {
    setDragged(time);
    clearTimeout(timer.current);
    timer.current = setTimeout(() => {
      timer.current = undefined;
      send({ kind: 'goToTime', time });
    }, SCRUB_PAUSE_MS);
  };
  const time = dragged ?? view.time;
  const slices = progress[0].drops.length;
  const most = Math.max(1, ...progress.flatMap(({ drops }) => drops));
  const across = (at: number): number => (slices * at) / duration;
  const summary = `Drops under ${info.names[0]} are marked above the line, and under ${info.names[1]} below it. The dashed line is the first difference.`;
  return (
    <>
      <div class="compare-tools">
        {children}
        <span class="now code" role="timer" aria-label="Time">
          {seconds(time)}
        </span>
        {hasRoutes && (
          <Choice
            label="Show the routes toward a node"
            none="No routes"
            options={nodes.map(name => `Routes to ${name}`)}
            value={view.destination}
            onChange={destination => send({ kind: 'routes', destination })}
          />
        )}
      </div>
      <div class="timeline" title={summary}>
        <div class="track">
          <svg viewBox={`0 0 ${slices} 24`} preserveAspectRatio="none" role="img" aria-label={summary}>
            <rect class="all" y={11} width={slices} height={2} />
            <rect
              class="recorded"
              y={11}
              width={across(Math.min(...progress.map(each => each.time)))}
              height={2}
            />
            {SIDES.map(side =>
              progress[side].drops.map((count, slice) => {
                const height = 3 + (8 * count) / most;
                return (
                  count > 0 && (
                    <rect
                      class={`side-${side}`}
                      x={slice}
                      y={side === 0 ? 11 - height : 13}
                      width={1}
                      height={height}
                    />
                  )
                );
              }),
            )}
            {divergence?.first && <path class="first-mark" d={`M${across(divergence.first.time)} 0v24`} />}
          </svg>
          <input
            type="range"
            aria-label="Time of both runs"
            aria-valuetext={seconds(time)}
            max={duration}
            step="any"
            value={time}
            onInput={event => scrub(Math.round(event.currentTarget.valueAsNumber))}
          />
        </div>
        <span class="muted">{duration / 1e9}s</span>
      </div>
    </>
  );
}
