import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { amountText } from '../../server/messages/overview';
import type { Overview, Section } from '../../server/messages/overview';
import { Icon, Link, classes } from '../controls';
import { send } from './model';
import type { Shown } from './model';
import { TimePlot } from './time-plot';
import { WatchPlots } from './watch-plots';

const FIRST_ROWS = 8;

interface Props {
  shown: Shown;
  /** Turns to the view that lists the steps. */
  onShowSteps(): void;
}

function Amounts({ section, onChoose }: { section: Section; onChoose(group: string): void }): JSX.Element {
  const [showsAll, setShowsAll] = useState(false);
  const { title, doc, rows } = section;
  const isLong = rows.length > FIRST_ROWS + 1 && rows[0].share !== undefined;
  return (
    <section class="amounts" aria-label={title}>
      <h3>{title}</h3>
      {doc && <p class="muted">{doc}</p>}
      <table>
        {rows
          .slice(0, isLong && !showsAll ? FIRST_ROWS : undefined)
          .map(({ label, value, unit, share, doc, filter }) => (
            <tr title={doc}>
              <th scope="row">{label}</th>
              <td>
                {filter ? (
                  <Link title="Show the steps" onClick={() => onChoose(filter.group)}>
                    {amountText(value, unit)}
                  </Link>
                ) : (
                  amountText(value, unit)
                )}
              </td>
              {share !== undefined && (
                <td class="share" style={{ '--share': `${100 * share}%` }}>
                  {amountText(share, 'ratio')}
                </td>
              )}
            </tr>
          ))}
      </table>
      {isLong && (
        <Link onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? 'Show fewer' : `Show all ${rows.length}`}
        </Link>
      )}
    </section>
  );
}

function Verdicts({
  verdicts,
  onChoose,
}: Pick<Overview, 'verdicts'> & { onChoose(time: number): void }): JSX.Element {
  return (
    <section class="verdicts" aria-label="Expectations">
      <h3>Expectations</h3>
      {verdicts.map(({ text, time, passed, detail, span }) => (
        <p class={classes(passed === false && 'failed', passed && 'passed')}>
          <Icon name={passed === undefined ? 'circle-large-outline' : passed ? 'pass' : 'error'} />
          <span>{passed === undefined ? 'Not judged' : passed ? 'Holds' : 'Fails'}</span>
          <Link title="Go to this time" onClick={() => onChoose(time)}>
            at {amountText(time, 'time')}
          </Link>
          <button
            class="code"
            title="Show in the editor"
            onClick={() => span && send({ kind: 'reveal', span })}
          >
            {text}
          </button>
          {detail && <span>but {detail}</span>}
        </p>
      ))}
    </section>
  );
}

/** The whole run in numbers, each of which leads to its steps. */
export function RunOverview({ shown, onShowSteps }: Props): JSX.Element {
  const { overview, progress, info, refocus } = shown;
  useEffect(() => send({ kind: 'overview' }), [progress.steps, progress.done, info]);
  if (!overview) return <p class="empty">Adding up the run…</p>;
  const showGroup = (group: string): void => {
    // The move goes first, since the editor follows the first view that comes after it.
    send({ kind: 'showGroup', group });
    refocus({ filter: { group }, packet: undefined });
    onShowSteps();
  };
  const showTime = (time: number): void => {
    send({ kind: 'goToTime', time: Math.round(time * 1e9) });
    onShowSteps();
  };
  return (
    <main class="overview" tabIndex={0} aria-label="Overview">
      {progress.time < info.duration && (
        <p class="muted partial">
          Only the first {amountText(progress.time / 1e9, 'time')} of the run{progress.done ? '' : ' so far'}.
        </p>
      )}
      {overview.series
        .filter(({ lines }) => lines.length > 0)
        .map(series => (
          <TimePlot {...series} shown={shown} />
        ))}
      <WatchPlots shown={shown} />
      {overview.verdicts.length > 0 && <Verdicts verdicts={overview.verdicts} onChoose={showTime} />}
      <div class="sections">
        {overview.sections.map(section => (
          <Amounts key={section.name} section={section} onChoose={showGroup} />
        ))}
      </div>
    </main>
  );
}

/** Says that the list has only the steps behind one number. */
export function GroupFilter({ focus: { filter }, refocus, rows }: Shown): JSX.Element | null {
  if (filter.group === undefined) return null;
  return (
    <p class="group-filter" role="status">
      <Icon name="filter" />
      <span>
        {filter.group} ({amountText(rows?.total ?? 0, 'count')} steps)
      </span>
      <Link onClick={() => refocus({ filter: { ...filter, group: undefined } })}>Show all steps</Link>
    </p>
  );
}
