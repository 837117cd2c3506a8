import type { JSX } from 'preact';
import type { Candidate } from '../../server/messages/panel';
import { Icon, Link } from '../controls';
import { send } from './model';
import type { Shown } from './model';

const OUTCOMES: Record<Candidate['outcome'], { icon: string; text: string }> = {
  fired: { icon: 'pass-filled', text: 'fired' },
  continued: { icon: 'pass', text: 'fired, and passed the event on' },
  failed: { icon: 'circle-slash', text: 'its guard stopped with a fault' },
  'not tried': { icon: 'dash', text: 'not tried: an earlier rule took the event' },
};

/** Every rule for the current event, and why it fired or did not. */
export function Why({ info, view }: Shown): JSX.Element {
  const { row, contents, candidates } = view;
  const offered = row?.kind === 'firing' || row?.kind === 'unhandled';
  return (
    <div class="scroller why" tabIndex={0} role="group" aria-label="The rules for this event">
      {offered ? (
        <p class="code">{contents ?? row.event}</p>
      ) : (
        <p class="empty">This step is no event for rules.</p>
      )}
      {offered && candidates.length === 0 && <p>The protocol has no rule for this event.</p>}
      <ol>
        {candidates.map(({ rule, outcome, failure }) => (
          <li class={outcome.replace(' ', '-')} aria-current={rule === view.rule}>
            <Icon name={OUTCOMES[outcome].icon} />
            <Link
              title={info.rules[rule].doc}
              onClick={() => send({ kind: 'reveal', span: failure?.span ?? info.rules[rule].span })}
            >
              {info.rules[rule].name}
            </Link>
            {failure ? (
              <span>
                <code>{failure.text}</code> was <code>{failure.values}</code>
              </span>
            ) : (
              <span class="muted">{OUTCOMES[outcome].text}</span>
            )}
          </li>
        ))}
      </ol>
    </div>
  );
}
