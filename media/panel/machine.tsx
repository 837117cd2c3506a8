import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Choice, useSize } from '../controls';
import { StateDiagram } from '../state-diagram';
import type { Shown } from './model';

/** Smaller than this, a diagram scrolls instead. */
const LEAST_SCALE = 0.7;

/** The machine that the step moved, or else the one that the reader chose. */
export function Machine({ info, view }: Shown): JSX.Element {
  const { machines, protocol } = view.node;
  const [chosen, setChosen] = useState<{ machine: string; step?: number }>();
  const [ref, { width, height }] = useSize<HTMLDivElement>();
  const stands = chosen && (chosen.step === view.row?.step || !machines[0]?.taken);
  const index = Math.max(
    0,
    machines.findIndex(({ machine }) => stands && machine === chosen.machine),
  );
  const shown = machines[index];
  const diagram = info.diagrams[protocol].find(({ machine }) => machine === shown?.machine);
  useEffect(() => {
    const { current: scroller } = ref;
    const state = scroller?.querySelector('.state.current')?.getBoundingClientRect();
    if (!scroller || !state) return;
    const { left, top } = scroller.getBoundingClientRect();
    scroller.scrollBy(
      state.left - left + (state.width - width) / 2,
      state.top - top + (state.height - height) / 2,
    );
  }, [shown?.state, shown?.machine, width, height]);
  return (
    <>
      {diagram && (
        <div class="caption">
          <Choice
            label="Machine"
            options={machines.map(({ instance }) => instance)}
            value={index}
            onChange={at => setChosen({ machine: machines[at ?? 0].machine, step: view.row?.step })}
          />
          <span class="machine-state">
            {shown.taken && shown.taken.from !== shown.state
              ? `${shown.taken.from} → ${shown.state}`
              : shown.state}
          </span>
        </div>
      )}
      <div class="scroller centred" ref={ref} tabIndex={0}>
        {diagram ? (
          <StateDiagram
            diagram={diagram}
            view={shown}
            scale={Math.max(
              LEAST_SCALE,
              Math.min(1.2, (width - 1) / diagram.width, (height - 1) / diagram.height),
            )}
          />
        ) : (
          <p class="empty">This protocol has no state machine.</p>
        )}
      </div>
    </>
  );
}
