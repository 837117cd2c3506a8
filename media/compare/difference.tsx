import type { JSX } from 'preact';
import { NO_DIFFERENCE, SIDES, sameRulesNote, tellingRules } from '../../server/messages/compare';
import type { Conduct, RuleText, Side } from '../../server/messages/compare';
import type { Span } from '../../server/messages/views';
import { Link } from '../controls';
import { seconds, send } from './model';
import type { Shown } from './model';

const reveal = (span: Span) => (): void => send({ kind: 'reveal', span });
const placeOf = ({ uri, range }: Span): string =>
  `${decodeURIComponent(uri.split('/').at(-1)!)}:${range.start.line + 1}`;

function ConductView({
  conduct,
  side,
  quoted,
}: {
  conduct: Conduct;
  side: Side;
  quoted: RuleText[];
}): JSX.Element {
  const { step, time, event, cause, acts, refusals, rules } = conduct;
  return (
    <>
      <dl>
        <dt>Event</dt>
        <dd>
          {event}, at <Link onClick={() => send({ kind: 'goTo', side, step })}>{seconds(time)}</Link>
        </dd>
        {cause && (
          <>
            <dt>Cause</dt>
            <dd>
              <Link onClick={reveal(cause.span)}>{cause.rule}</Link> at {cause.node}, {seconds(cause.time)}
            </dd>
          </>
        )}
        {quoted.length < rules.length && (
          <>
            <dt>Rules</dt>
            <dd>{rules.map(({ name }) => name).join(', ')}</dd>
          </>
        )}
        <dt>Acts</dt>
        <dd>{acts.join('; ') || 'none'}</dd>
        {refusals.map(({ rule, text, values, span }) => (
          <>
            <dt>Not fired</dt>
            <dd>
              <Link onClick={reveal(span)}>{rule}</Link>: <code>{text}</code> was <code>{values}</code>
            </dd>
          </>
        ))}
      </dl>
      {quoted.map(({ name, span, doc, text }) => (
        <figure class="rule-text">
          <figcaption>
            <Link title={doc} onClick={reveal(span)}>
              {name}
            </Link>{' '}
            <span class="muted">{placeOf(span)}</span>
          </figcaption>
          <pre class="code">
            {text.split('\n').map(line => (
              <span style={{ '--indent': `${line.search(/\S|$/) + 2}ch` }}>{`${line}\n`}</span>
            ))}
          </pre>
        </figure>
      ))}
    </>
  );
}

export function Difference({ info, divergence }: Shown): JSX.Element {
  if (!divergence) return <p class="empty">Searching…</p>;
  const { first, field, stoppedAt } = divergence;
  const { names } = info;
  const same = first && sameRulesNote(first.sides);
  return (
    <div class="difference">
      {first ? (
        <p class="summary">
          At {seconds(first.time)}, <span class="badge">{first.node}</span> <strong>{first.summary}</strong>
        </p>
      ) : (
        <p class="summary">
          {NO_DIFFERENCE}
          {stoppedAt !== null && ` before ${seconds(stoppedAt)}, where the search had to stop`}.
        </p>
      )}
      {same && <p class="muted">{same}</p>}
      {field && (
        <p>
          {first ? 'No later than that, a' : 'A'} field differs: at{' '}
          <Link onClick={() => send({ kind: 'goToDifference', of: 'fields' })}>{seconds(field.time)}</Link>,{' '}
          {field.node} sends {field.packet} with <code>{field.field}</code> <code>{field.values[0]}</code>{' '}
          under {names[0]}, and <code>{field.values[1]}</code> under {names[1]}.
        </p>
      )}
      {first && (
        <div class="pair">
          {SIDES.map(side => {
            const conduct = first.sides[side];
            return (
              <div class={`side-${side}`}>
                <h3>{names[side]}</h3>
                {conduct ? (
                  <ConductView conduct={conduct} side={side} quoted={tellingRules(first.sides, side)} />
                ) : (
                  <p>No rule at {first.node} takes such an event then.</p>
                )}
              </div>
            );
          })}
        </div>
      )}
    </div>
  );
}
