import { Problem } from '../problem';
import { render } from 'preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { CHAOS_NOTE, SIDES } from '../../server/messages/compare';
import { Icon, Link, Tabs } from '../controls';
import { Difference } from './difference';
import { Figures } from './figures';
import { send, useModel } from './model';
import type { Model, Shown } from './model';
import { Networks } from './networks';
import { Packets } from './packets';
import { Timeline } from './timeline';

const TABS = ['Figures', 'First difference', 'Packets'] as const;

function Heading({ target, info }: Model): JSX.Element | null {
  if (!target) return null;
  const choice = (what: 'scenario' | 'against' | 'seed', title: string, text: string): JSX.Element => (
    <Link title={title} onClick={() => send({ kind: 'choose', what })}>
      {text}
    </Link>
  );
  return (
    <p class="compare-heading">
      <strong>{target.protocol.name}</strong> against{' '}
      {choice('against', 'Choose another protocol', info?.names[1] ?? target.against?.name ?? 'its base')} in{' '}
      {choice('scenario', 'Choose another scenario', target.scenario)},{' '}
      {choice('seed', 'Choose another seed', `seed ${info?.run.seed ?? target.seed ?? ''}`)}.{' '}
      <span class="muted">{info?.note}</span>
    </p>
  );
}

function Runs(shown: Shown): JSX.Element {
  const { info, divergence } = shown;
  const [tab, setTab] = useState<(typeof TABS)[number]>('Figures');
  const goToFirst = (): void => {
    setTab('First difference');
    send({ kind: 'goToDifference', of: 'acts' });
  };
  return (
    <>
      <Timeline {...shown}>
        <button class="text-button to-first" disabled={!divergence} onClick={goToFirst}>
          {!divergence
            ? 'Searching…'
            : divergence.first
              ? 'Go to the first difference'
              : 'No difference found'}
        </button>
      </Timeline>
      <Networks {...shown} />
      <section class="pane compare-details" aria-label="Differences">
        <header>
          <Tabs<(typeof TABS)[number]> names={TABS} current={tab} onChange={setTab} />
        </header>
        <div class="scroller" key={tab} tabIndex={0} role="tabpanel" aria-label={tab}>
          {info.chaotic && divergence?.first && tab !== 'First difference' && (
            <p class="chaos">
              <Icon name="warning" /> {CHAOS_NOTE}
            </p>
          )}
          {tab === 'Figures' && <Figures {...shown} />}
          {tab === 'First difference' && <Difference {...shown} />}
          {tab === 'Packets' && <Packets {...shown} />}
        </div>
      </section>
    </>
  );
}

function App(): JSX.Element {
  const model = useModel();
  const { info, view, progress, problem } = model;
  const faults = SIDES.flatMap(side => {
    const fault = progress?.[side].fault;
    return fault && info ? { ...fault, message: `Under ${info.names[side]}: ${fault.message}` } : [];
  });
  return (
    <div class="app compare">
      <Heading {...model} />
      {(problem ? [problem] : faults).map(each => (
        <Problem {...each} send={send} />
      ))}
      {info && view && progress ? (
        <Runs {...model} info={info} view={view} progress={progress} />
      ) : (
        !problem && <p class="empty">Starting both runs…</p>
      )}
    </div>
  );
}

render(<App />, document.body);
