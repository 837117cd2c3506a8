import type { JSX } from 'preact';
import { Choice, Tabs } from '../controls';
import { Causes } from './causes';
import { Machine } from './machine';
import type { Shown } from './model';
import { Network } from './network';
import { MANY_NODES } from './network-drawing';
import { NodeTables } from './node-tables';
import { Pane } from './pane';
import type { PaneProps } from './pane';
import { SaveSvg } from './save-svg';
import { Split } from './split';
import { Filters, StepList } from './step-list';
import { StepSummary } from './step-summary';
import { Why } from './why';

/** Below this width, the state machine is only a tab. */
const WIDE = 640;
/** From this width on, the network is beside the other panes. */
const VERY_WIDE = 1150;
const LISTS = ['Steps', 'Sequence'] as const;
const DETAILS = ['Tables', 'Why', 'Packet', 'Machine'] as const;

/** The present step, in panes. The machine takes its room from the details, so that the network never jumps. */
export function Stepping({ shown, width }: { shown: Shown; width: number }): JSX.Element {
  const { info, view, focus, refocus, layout, rearrange } = shown;
  const { hidden = [], shares = {} } = layout;
  const list = LISTS.find(name => name === layout.list) ?? 'Steps';
  const detail = DETAILS.find(name => name === layout.detail) ?? 'Tables';
  const { machines } = view.node;
  const wantsMachine =
    layout.machine === 'always' ? machines.length > 0 : layout.machine !== 'never' && !!machines[0]?.taken;
  const enlarged = layout.enlarged ?? '';
  const has = (name: string): boolean => (enlarged ? name === enlarged : !hidden.includes(name));
  const hasMachine = enlarged
    ? has('Machine')
    : wantsMachine && width >= WIDE && !(has('Details') && detail === 'Machine');
  const pane = (name: string): PaneProps => ({
    name,
    enlarged,
    setEnlarged: name => rearrange({ enlarged: name }),
  });
  const sized = (name: string, usual: number): Pick<Parameters<typeof Split>[0], 'share' | 'onResize'> => ({
    share: shares[name] ?? usual,
    onResize: share => rearrange({ shares: { ...shares, [name]: share } }),
  });

  const steps = has('Steps') && (
    <Pane
      {...pane('Steps')}
      heading={<Tabs names={LISTS} current={list} onChange={list => rearrange({ list })} />}
      tools={
        <>
          <Filters {...shown} />
          {list === 'Sequence' && <SaveSvg shown={shown} drawing="sequence" />}
        </>
      }
    >
      <StepList shown={shown} asChart={list === 'Sequence'} />
    </Pane>
  );
  const details = has('Details') && (
    <Pane
      {...pane('Details')}
      heading={<Tabs names={DETAILS} current={detail} onChange={detail => rearrange({ detail })} />}
      tools={
        (detail === 'Tables' || detail === 'Machine') && (
          <Choice
            label="Node to show"
            none={`Firing node (${info.nodes[view.node.node]})`}
            options={info.nodes}
            value={focus.node}
            onChange={node => refocus({ node })}
          />
        )
      }
    >
      {detail === 'Tables' && <NodeTables {...shown} />}
      {detail === 'Why' && <Why {...shown} />}
      {detail === 'Packet' && <Causes {...shown} />}
      {detail === 'Machine' && <Machine {...shown} />}
    </Pane>
  );
  const machine = hasMachine && (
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
  );

  const across = width >= VERY_WIDE;
  const many = info.nodes.length > MANY_NODES;
  const node = (details || machine) && (
    <Split label="Resize the details" across {...sized('details', 0.5)} first={details} second={machine} />
  );
  const rest = (steps || node) && (
    <Split
      label="Resize the steps"
      across={false}
      {...sized('steps', many ? 0.5 : 0.38)}
      first={steps}
      second={node}
    />
  );
  // A size that suits a few nodes does not suit a hundred, so each is remembered apart.
  const networkSize = across
    ? sized(`network of ${many ? 'many' : 'few'}, beside`, many ? 0.5 : 0.4)
    : sized(`network of ${many ? 'many' : 'few'}, above`, many ? 0.6 : 0.36);
  return (
    <>
      <StepSummary {...shown} />
      <main class="panes">
        <Split
          label="Resize the network"
          across={across}
          {...networkSize}
          first={has('Network') && <Network shown={shown} pane={pane('Network')} />}
          second={rest}
        />
      </main>
    </>
  );
}
