import type { JSX } from 'preact';
import { Choice, Tabs } from '../controls';
import { Causes } from './causes';
import { Machine } from './machine';
import { useChoice } from './model';
import type { Shown } from './model';
import { Network } from './network';
import { NodeTables } from './node-tables';
import { Pane } from './pane';
import { Filters, StepList } from './step-list';
import { StepSummary } from './step-summary';
import { Why } from './why';

/** Below this width, the state machine becomes a tab. */
const WIDE = 640;
const DETAILS = ['Tables', 'Why', 'Packet', 'Machine'] as const;

/** The present step, in panes. */
export function Stepping({ shown, width }: { shown: Shown; width: number }): JSX.Element {
  const wide = width >= WIDE;
  const { info, view, focus, refocus } = shown;
  const [list, setList] = useChoice<'Steps' | 'Sequence'>('list', 'Steps');
  const [chosen, setDetail] = useChoice<(typeof DETAILS)[number]>('detail', 'Tables');
  const [enlarged, setEnlarged] = useChoice<string>('enlarged', '');
  const detail = wide && chosen === 'Machine' ? 'Tables' : chosen;
  const pane = (name: string): Parameters<typeof Pane>[0] => ({ name, enlarged, setEnlarged });
  const nodeChoice = (
    <Choice
      label="Node to show"
      none={`Firing node (${info.nodes[view.node.node]})`}
      options={info.nodes}
      value={focus.node}
      onChange={node => refocus({ node })}
    />
  );
  return (
    <>
      <StepSummary {...shown} />
      <main class={enlarged && (wide || enlarged !== 'Machine') ? 'enlarged' : wide ? 'wide' : ''}>
        <Network shown={shown} pane={pane('Network')} />
        {wide && (
          <Pane
            {...pane('Machine')}
            heading={
              <h2>
                Machine <span class="name">{info.nodes[view.node.node]}</span>
              </h2>
            }
          >
            <Machine {...shown} />
          </Pane>
        )}
        <Pane
          {...pane('Steps')}
          heading={<Tabs names={['Steps', 'Sequence']} current={list} onChange={setList} />}
          tools={<Filters {...shown} />}
        >
          <StepList shown={shown} asChart={list === 'Sequence'} />
        </Pane>
        <Pane
          {...pane('Details')}
          heading={
            <Tabs names={wide ? DETAILS.slice(0, -1) : DETAILS} current={detail} onChange={setDetail} />
          }
          tools={(detail === 'Tables' || detail === 'Machine') && nodeChoice}
        >
          {detail === 'Tables' && <NodeTables {...shown} />}
          {detail === 'Why' && <Why {...shown} />}
          {detail === 'Packet' && <Causes {...shown} />}
          {detail === 'Machine' && <Machine {...shown} />}
        </Pane>
      </main>
    </>
  );
}
