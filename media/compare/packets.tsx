import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { SIDES, byFate, otherSide, outcomeText } from '../../server/messages/compare';
import type { LonePacket, Side } from '../../server/messages/compare';
import { Link } from '../controls';
import { seconds, send, waitingText } from './model';
import type { Shown } from './model';

const AT_FIRST = 3;
const MORE = 50;

/** The followed packet's steps in both runs. */
function Journeys({ shown: { info, view }, packet }: { shown: Shown; packet: LonePacket }): JSX.Element {
  return (
    <div class="pair journeys">
      {SIDES.map(side => (
        <div class={`side-${side}`}>
          <h3>
            {info.names[side]}: {outcomeText(packet.fates[side])}
          </h3>
          <ol aria-label={`Steps under ${info.names[side]}`}>
            {view.sides[side].journey?.map(({ step, time, node, title, deeds, drops }) => (
              <li aria-current={step === view.sides[side].row?.step}>
                <span class="muted code">{seconds(time)}</span>{' '}
                <span class="badge">{info.run.nodes[node]}</span>{' '}
                <Link onClick={() => send({ kind: 'goTo', side, step })}>{title}</Link>{' '}
                <span class={drops ? 'dropping' : undefined}>{deeds}</span>
              </li>
            ))}
          </ol>
        </div>
      ))}
    </div>
  );
}

function Group({ shown, fate, members }: { shown: Shown; fate: string; members: LonePacket[] }): JSX.Element {
  const [count, setCount] = useState(AT_FIRST);
  const all = shown.totals!.packets;
  return (
    <div class="fate-group">
      <h4>
        {members.length.toLocaleString('en')} {fate}
      </h4>
      {members.slice(0, count).map(packet => {
        const { source, destination, sentAt, fates, deliveredBy } = packet;
        const other = fates[otherSide(deliveredBy)];
        return (
          <>
            <p class="lone-packet">
              <Link
                title="Go to its fate in the run that did not deliver it"
                onClick={() => send({ kind: 'follow', packet: all.indexOf(packet) })}
              >
                Data #{(other ?? fates[deliveredBy])!.packet}
              </Link>{' '}
              {source} → {destination}, sent at {seconds(sentAt)}
              {other && `, ${other.outcome} at ${other.node}`}
            </p>
            {all[shown.view.packet ?? -1] === packet && <Journeys shown={shown} packet={packet} />}
          </>
        );
      })}
      {count < members.length && <Link onClick={() => setCount(count + MORE)}>Show more</Link>}
    </div>
  );
}

function DeliveredBy({ shown, side }: { shown: Shown; side: Side }): JSX.Element {
  const { packets } = shown.totals!;
  const { names } = shown.info;
  const groups = useMemo(() => byFate(packets, side), [packets]);
  const count = groups.reduce((sum, [, members]) => sum + members.length, 0);
  return (
    <section>
      <h3>
        {count === 0
          ? `${names[side]} delivered no packet that ${names[otherSide(side)]} did not.`
          : `Only ${names[side]} delivered ${count.toLocaleString('en')}. Under ${names[otherSide(side)]}:`}
      </h3>
      {groups.map(([fate, members]) => (
        <Group key={fate} shown={shown} fate={fate} members={members} />
      ))}
    </section>
  );
}

export function Packets(shown: Shown): JSX.Element {
  if (!shown.totals) return <p class="empty">{waitingText(shown)}</p>;
  if (shown.totals.packets.length === 0) return <p class="empty">Both deliver the same packets.</p>;
  return (
    <>
      {SIDES.map(side => (
        <DeliveredBy shown={shown} side={side} />
      ))}
    </>
  );
}
