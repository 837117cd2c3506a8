// The thread that runs scenarios for the editor's Test Explorer.

import { parentPort } from 'node:worker_threads';
import type { TestOrder, TestReport } from '../messages/tests';
import { InputError, UsageError } from './errors';
import { notesOn } from './notes';
import { planRun } from './plan';
import { failuresOf, run } from './run';

function test({ program, options }: TestOrder): TestReport {
  try {
    const plan = planRun(program, options);
    const outcome = run(plan, { invariants: true });
    const rules = new Map(
      plan.protocols.flatMap(({ compiled }) => compiled.manifest.rules).map(rule => [rule.name, rule]),
    );
    const notes = notesOn([outcome.results]);
    return {
      failures: failuresOf(outcome).map(({ message, span }) => ({
        message: [message, ...notes].join('\n'),
        span,
      })),
      unchecked: outcome.unchecked,
      rules: [...rules].map(([name, { extent }]) => ({
        name,
        extent,
        firings: outcome.results?.rules[name] ?? 0,
      })),
    };
  } catch (error) {
    if (error instanceof InputError) return { failures: error.findings, rules: [] };
    if (error instanceof UsageError) return { failures: [{ message: error.message }], rules: [] };
    throw error;
  }
}

parentPort!.on('message', order => parentPort!.postMessage(test(order)));
