import type { JSX } from 'preact';
import type { Row } from '../../server/messages/panel';
import { Link } from '../controls';
import { seconds, send } from './model';
import type { Shown } from './model';

function Steps(props: { shown: Shown; rows: Row[]; label: string; onChoose?(): void }): JSX.Element {
  const { info, view } = props.shown;
  const choose = (step: number): void => {
    props.onChoose?.();
    send({ kind: 'goTo', step });
  };
  return (
    <ol aria-label={props.label}>
      {props.rows.map(row => (
        <li aria-current={row.step === view.row?.step}>
          <span class="muted code">{seconds(row.time)}</span>
          <span class="badge">{info.nodes[row.node]}</span>
          <Link onClick={() => choose(row.step)}>{row.title}</Link>
          <span class={row.drops ? 'dropping' : undefined}>{row.deeds || row.event}</span>
        </li>
      ))}
    </ol>
  );
}

/** Where a data packet went, and what led to the current step. */
export function Causes(shown: Shown): JSX.Element {
  const { view, focus, refocus } = shown;
  const { journey, causes } = view;
  const follow = (text: string): void => refocus({ packet: /^\d+$/.test(text) ? Number(text) : undefined });
  return (
    <div
      class="scroller causes"
      tabIndex={0}
      role="group"
      aria-label="The packet's way, and the causes of this step"
    >
      <h3>
        Data #
        <input
          aria-label="The number of a data packet to follow"
          inputMode="numeric"
          size={6}
          value={journey?.packet ?? ''}
          onChange={event => follow(event.currentTarget.value.trim())}
        />
        <span class="fate">{journey?.fate ?? 'Type a number, or go to a step with data.'}</span>
        {focus.packet !== undefined && <Link onClick={() => follow('')}>Follow the step's packet</Link>}
      </h3>
      {journey && (
        <Steps
          shown={shown}
          rows={journey.rows}
          label="Hops"
          onChoose={() => refocus({ packet: journey.packet })}
        />
      )}
      <h3>Causes of this step, nearest first</h3>
      {causes.length > 0 ? (
        <Steps shown={shown} rows={causes} label="Causes" />
      ) : (
        <p class="muted">No earlier step led to it.</p>
      )}
    </div>
  );
}
