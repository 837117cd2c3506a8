import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Filter, Row } from '../../server/messages/panel';
import { Choice, classes, useSize } from '../controls';
import { seconds, send } from './model';
import type { Shown } from './model';
import { ROW_HEIGHT, SequenceChart } from './sequence-chart';

/** Browsers cap an element's height, so beyond this the scroll bar is proportional. */
const TALLEST = 2_000_000;

export function Filters({ info, focus, refocus }: Shown): JSX.Element {
  const { filter } = focus;
  const change = (changes: Filter): void => refocus({ filter: { ...filter, ...changes } });
  const type = info.packetTypes.indexOf(filter.packet ?? '');
  return (
    <>
      <Choice
        label="Filter by node"
        none="All nodes"
        options={info.nodes}
        value={filter.node}
        onChange={node => change({ node })}
      />
      <Choice
        label="Filter by rule"
        none="All rules"
        options={info.rules.map(({ name }) => name)}
        value={filter.rule}
        onChange={rule => change({ rule })}
      />
      <Choice
        label="Filter by packet type"
        none="All packets"
        options={info.packetTypes}
        value={type < 0 ? undefined : type}
        onChange={index => change({ packet: info.packetTypes[index ?? -1] })}
      />
    </>
  );
}

function StepRow({ row, shown, place }: { row: Row; shown: Shown; place: number }): JSX.Element {
  return (
    <div
      id={`step-${row.step}`}
      class={classes('row', row.kind)}
      role="option"
      aria-selected={row.step === shown.view.row?.step}
      aria-posinset={place + 1}
      aria-setsize={shown.rows?.total}
      title={[row.event, row.deeds].filter(Boolean).join(' → ')}
      onClick={() => send({ kind: 'goTo', step: row.step })}
    >
      <span class="when">{seconds(row.time)}</span>
      <span class="who">{shown.info.nodes[row.node]}</span>
      <span class="rule">{row.title}</span>
      <span class="what">
        {row.event}
        {row.deeds && <span class={classes(row.drops && 'dropping')}> → {row.deeds}</span>}
      </span>
    </div>
  );
}

/** Asks for, and draws, only the steps that are in view. */
export function StepList({ shown, asChart }: { shown: Shown; asChart: boolean }): JSX.Element {
  const { view, rows, info } = shown;
  const [ref, { width, height }] = useSize<HTMLDivElement>();
  const [wanted, setWanted] = useState(0);
  const ownScroll = useRef(0);
  const total = rows?.total ?? 0;
  const count = Math.max(1, Math.floor(height / ROW_HEIGHT) - (asChart ? 1 : 0));
  const last = Math.max(0, total - count);
  const offset = Math.max(0, Math.min(Math.round(wanted), last));
  const travel = Math.min(TALLEST, last * ROW_HEIGHT);

  useEffect(() => send({ kind: 'rows', offset, count }), [offset, count, info]);
  useEffect(() => {
    const margin = count > 4 ? 1 : 0;
    if (view.place < offset + margin || view.place >= offset + count - margin)
      setWanted(view.place - Math.floor(count / 2));
  }, [view.place, view.row?.step, count, total > 0]);
  useLayoutEffect(() => {
    ref.current!.scrollTop = last && (travel * offset) / last;
    ownScroll.current = ref.current!.scrollTop;
  }, [offset, last]);

  const onScroll = (): void => {
    const { scrollTop } = ref.current!;
    if (scrollTop !== ownScroll.current && travel > 0) setWanted((scrollTop / travel) * last);
  };
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    setWanted(Math.max(0, Math.min(last, wanted)) + event.deltaY / ROW_HEIGHT);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const by = { ArrowUp: -1, ArrowDown: 1, PageUp: -count, PageDown: count }[event.key];
    if (!by) return;
    event.preventDefault();
    send({ kind: 'move', by });
  };
  return (
    <div
      class="steps"
      ref={ref}
      role="listbox"
      tabIndex={0}
      aria-label="Steps"
      aria-activedescendant={`step-${view.row?.step}`}
      onScroll={onScroll}
      onWheel={onWheel}
      onKeyDown={onKeyDown}
    >
      <div class="in-view" style={{ height: `${height}px` }}>
        {rows && total === 0 && <p class="empty">No step passes the filters.</p>}
        {asChart ? (
          <SequenceChart shown={shown} width={width} height={height} />
        ) : (
          rows?.rows.map((row, index) => (
            <StepRow key={row.step} row={row} shown={shown} place={rows.offset + index} />
          ))
        )}
      </div>
      <div style={{ height: `${travel}px` }} />
    </div>
  );
}
