import { useEffect, useState } from 'preact/hooks';
import type { Overview } from '../../server/messages/overview';
import type * as messages from '../../server/messages/panel';
import type { WatchPlots } from '../../server/messages/watches';
import { openChannel } from '../host';

interface Memory extends messages.PanelMemory {
  focus?: messages.Focus;
  /** The view that was open, and the like. */
  choices?: Record<string, string>;
}

const channel = openChannel<messages.ToPanel, messages.FromPanel, Memory>();

export const send = (message: messages.FromPanel): void => channel.postMessage(message);

const remember = (changes: Memory): void => channel.setState({ ...channel.getState(), ...changes });

export interface Model {
  info?: messages.RunInfo;
  progress?: messages.Progress;
  view?: messages.StepView;
  rows?: messages.Rows;
  plots?: WatchPlots;
  overview?: Overview;
  problem?: { message: string; span?: messages.Span };
  focus: messages.Focus;
  layout: messages.Layout;
}

/** What every view gets, once there is a run to show. */
export interface Shown extends Required<Pick<Model, 'info' | 'progress' | 'view' | 'focus' | 'layout'>> {
  rows?: messages.Rows;
  plots?: WatchPlots;
  overview?: Overview;
  refocus(changes: Partial<messages.Focus>): void;
  rearrange(changes: messages.Layout): void;
}

const NO_FOCUS: messages.Focus = { filter: {} };

function received(model: Model, message: messages.ToPanel): Model {
  switch (message.kind) {
    case 'target': {
      const earlier = channel.getState()?.target;
      const same = earlier?.uri === message.target.uri && earlier.scenario === message.target.scenario;
      const focus = same ? model.focus : NO_FOCUS;
      remember({ target: message.target, focus });
      return { focus, layout: model.layout };
    }
    case 'info':
      remember({ edits: message.info.edits });
      send({ kind: 'focus', focus: model.focus });
      return { ...model, info: message.info, problem: undefined, plots: undefined, overview: undefined };
    case 'view':
      remember({ step: message.view.row?.step });
      return { ...model, view: message.view };
    case 'progress':
      return { ...model, progress: message.progress };
    case 'rows':
      return { ...model, rows: message.rows };
    case 'plots':
      return { ...model, plots: message.plots };
    case 'layout':
      return { ...model, layout: message.layout };
    case 'overview':
      return { ...model, overview: message.overview };
    case 'problem':
      return { ...model, problem: message };
  }
}

export function useModel(): [Model, Shown['refocus'], Shown['rearrange']] {
  const [model, setModel] = useState<Model>({ focus: channel.getState()?.focus ?? NO_FOCUS, layout: {} });
  useEffect(() => {
    // A new run's names must not meet the old run's step, so they wait for its first view.
    let waiting: messages.ToPanel[] | undefined;
    channel.listen(message => {
      if (message.kind === 'info') waiting = [];
      if (waiting && message.kind !== 'view') return void waiting.push(message);
      const batch = [...(waiting ?? []), message];
      waiting = undefined;
      setModel(current => batch.reduce(received, current));
    });
  }, []);
  const refocus: Shown['refocus'] = changes => {
    const focus = { ...model.focus, ...changes };
    remember({ focus });
    send({ kind: 'focus', focus });
    setModel(current => ({ ...current, focus }));
  };
  const rearrange: Shown['rearrange'] = changes => {
    const layout = { ...model.layout, ...changes };
    send({ kind: 'layout', layout });
    setModel(current => ({ ...current, layout }));
  };
  return [model, refocus, rearrange];
}

/** State that outlasts a reload. */
export function useChoice<T extends string>(name: string, initial: T): [T, (value: T) => void] {
  const [value, setValue] = useState((channel.getState()?.choices?.[name] ?? initial) as T);
  return [
    value,
    chosen => {
      remember({ choices: { ...channel.getState()?.choices, [name]: chosen } });
      setValue(() => chosen);
    },
  ];
}

export const seconds = (nanoseconds: number, digits = 6): string => (nanoseconds / 1e9).toFixed(digits);
