// The channel between the extension host and the worker that runs tests: one report for each order.

import type { CompiledRun } from './language-server';
import type { Span } from './views';

export type TestOrder = CompiledRun;

export interface TestReport {
  failures: { message: string; span?: Span }[];
  /** A line for each invariant that could not be checked in full. */
  unchecked?: string[];
  rules: { name: string; extent: Span; firings: number }[];
}
