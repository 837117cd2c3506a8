// The worker that runs an ablation for the editor.

import { parentPort, workerData } from 'node:worker_threads';
import type { EditorAblation, FromAblation } from '../messages/ablation';
import { runAblation } from './run';

const post = (message: FromAblation): void => parentPort!.postMessage(message);

async function work({ order, page }: EditorAblation, signal: AbortSignal): Promise<FromAblation> {
  const result = await runAblation(order, {
    signal,
    processes: true,
    onProgress: progress => post({ kind: 'progress', progress }),
  });
  if (!result) return { kind: 'cancelled' };
  const { effectsPage, effectsPlot } = await import('../experiments/report');
  const svg = effectsPlot(result);
  return { kind: 'done', result, svg, page: effectsPage(result, svg, page) };
}

const cancellation = new AbortController();
parentPort!.once('message', () => cancellation.abort());
work(workerData, cancellation.signal).then(post, error => post({ kind: 'failed', message: error.message }));
