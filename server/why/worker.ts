// The thread that answers the editor's "Why Did This Rule Not Fire?".

import { parentPort } from 'node:worker_threads';
import type { WhyOrder, WhyReport } from '../messages/why';
import { InputError, UsageError } from '../runs/errors';
import { planRun } from '../runs/plan';
import { whyRule } from './rule';
import { ruleText, warningsOf } from './text';

function report({ run, rule }: WhyOrder): WhyReport {
  try {
    const answer = whyRule(planRun(run.program, run.options), { rule });
    return { text: [ruleText(answer), ...warningsOf(answer)].join('\n\n') };
  } catch (error) {
    if (error instanceof InputError) return { problem: error.findings[0].message };
    if (error instanceof UsageError) return { problem: error.message };
    throw error;
  }
}

parentPort!.on('message', (order: WhyOrder) => parentPort!.postMessage(report(order)));
