import { useEffect, useState } from 'preact/hooks';
import type { Divergence, Pair } from '../../server/messages/compare';
import type * as messages from '../../server/messages/compare-panel';
import type { Progress, Span } from '../../server/messages/views';
import { openChannel } from '../host';

const channel = openChannel<messages.ToComparePage, messages.FromComparePage, messages.CompareMemory>();

export const send = (message: messages.FromComparePage): void => channel.postMessage(message);

export interface Model {
  target?: messages.CompareTarget;
  info?: messages.CompareInfo;
  view?: messages.CompareView;
  progress?: Pair<Progress>;
  divergence?: Divergence;
  totals?: Extract<messages.CompareUpdate, { kind: 'totals' }>;
  problem?: { message: string; span?: Span };
}

/** What every part of the page gets, once there are runs to show. */
export type Shown = Model & Required<Pick<Model, 'info' | 'view' | 'progress'>>;

function received(model: Model, message: messages.ToComparePage): Model {
  const { target } = model;
  switch (message.kind) {
    case 'target':
      channel.setState({ target: message.target });
      return { target: message.target };
    case 'info':
      return { target, info: message.info, view: message.view, progress: model.progress };
    case 'view':
      channel.setState({ target, time: message.view.time });
      return { ...model, view: message.view };
    case 'progress':
      return { ...model, progress: message.progress };
    case 'divergence':
      return { ...model, divergence: message.divergence };
    case 'totals':
      return { ...model, totals: message };
    case 'problem':
      return { target, problem: message };
  }
}

export function useModel(): Model {
  const [model, setModel] = useState<Model>({});
  useEffect(() => {
    channel.listen(message => setModel(current => received(current, message)));
  }, []);
  return model;
}

export const seconds = (nanoseconds: number): string => `${(nanoseconds / 1e9).toFixed(6)}s`;

/** Why there are no totals. */
export const waitingText = ({ progress }: Shown): string =>
  progress.some(({ fault }) => fault)
    ? 'A run has stopped early, so the two cannot be compared as wholes.'
    : 'This comes when both runs have ended.';
