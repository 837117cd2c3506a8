import { render } from 'preact';
import type { JSX } from 'preact';
import { Tabs, useSize } from '../controls';
import { Problem } from '../problem';
import { send, useChoice, useModel } from './model';
import type { Shown } from './model';
import { GroupFilter, RunOverview } from './overview';
import { PaneMenu } from './pane-menu';
import { Stepping } from './stepping';
import { Timeline } from './timeline';
import { Toolbar } from './toolbar';

function Run({ shown, width }: { shown: Shown; width: number }): JSX.Element {
  const [chosen, setView] = useChoice<string>('view', 'Stepping');
  const views: Record<string, JSX.Element> = {
    Stepping: (
      <>
        <GroupFilter {...shown} />
        <Stepping shown={shown} width={width} />
      </>
    ),
    Overview: <RunOverview shown={shown} onShowSteps={() => setView('Stepping')} />,
  };
  const current = chosen in views ? chosen : 'Stepping';
  return (
    <>
      <nav class="views" aria-label="Views">
        <Tabs names={Object.keys(views)} current={current} onChange={setView} />
        {current === 'Stepping' && <PaneMenu {...shown} />}
      </nav>
      <Toolbar {...shown} />
      <Timeline {...shown} />
      {views[current]}
    </>
  );
}

function App(): JSX.Element {
  const [{ info, progress, view, rows, problem, focus, layout, plots, overview }, refocus, rearrange] =
    useModel();
  const [ref, { width }] = useSize<HTMLDivElement>();
  const fault = problem ?? progress?.fault;
  return (
    <div class="app" ref={ref}>
      {fault && <Problem {...fault} send={send} />}
      {info && progress && view ? (
        <Run
          shown={{ info, progress, view, rows, plots, overview, focus, refocus, layout, rearrange }}
          width={width}
        />
      ) : (
        !problem && <p class="empty">Starting the run…</p>
      )}
    </div>
  );
}

render(<App />, document.body);
