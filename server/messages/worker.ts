// The channel between the extension host and the worker that holds a run.

import type { CompiledRun } from './language-server';
import type { Command, Update } from './views';

export type ToWorker =
  | Command
  /** A run that replaces another returns to the same time, unless a step is given. */
  | { kind: 'load'; run: CompiledRun; step?: number; edits?: string[] }
  /** Send everything again, for a page that has reloaded. */
  | { kind: 'refresh' }
  | { kind: 'debugger'; message: unknown };

export type FromWorker = Update | { kind: 'debugger'; message: unknown };
