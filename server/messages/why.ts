// The channel between the extension host and the worker that says why a rule did not fire.

import type { CompiledRun } from './language-server';

export interface WhyOrder {
  run: CompiledRun;
  rule: string;
}

export type WhyReport = { text: string } | { problem: string };
