// The channel between the extension host and the worker that runs an experiment. Any message to the worker cancels it.

import type { CompiledExperiment } from '../../language/scenario/experiment';

/** The worker's data. */
export interface ExperimentOrder {
  experiment: CompiledExperiment;
  folder: string;
}

export interface ExperimentProgress {
  total: number;
  /** Those that failed, and those that the folder already had, are among them. */
  done: number;
  failed: number;
  reused: number;
  secondsLeft?: number;
}

export type FromExperiment =
  | { kind: 'progress'; progress: ExperimentProgress }
  /** The report, with links that open runs. */
  | { kind: 'done'; page: string }
  | { kind: 'cancelled' }
  | { kind: 'failed'; message: string };

export function progressText({ total, done, failed, reused, secondsLeft }: ExperimentProgress): string {
  const left =
    secondsLeft && (secondsLeft < 90 ? `${Math.ceil(secondsLeft)} s` : `${Math.round(secondsLeft / 60)} min`);
  return [
    `${done} of ${total} runs`,
    reused && `${reused} from before`,
    failed && `${failed} failed`,
    left && `about ${left} left`,
  ]
    .filter(Boolean)
    .join(', ');
}
