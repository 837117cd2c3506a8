// The channel between a process and a worker that runs in a child of it.

import { fork } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { dirname, join } from 'node:path';

/** The first message starts the worker, and the others are for it. */
export type ToWorkerHost =
  { kind: 'start'; script: string; workerData: unknown } | { kind: 'message'; message: unknown };

export type FromWorkerHost = { kind: 'message'; message: unknown } | { kind: 'crash'; reason: string };

/**
 * A worker thread in a process of its own, with a Worker's `message` and `error` events.
 * Under Electron, as in desktop VS Code, all the threads of one process share 4 GB, and die together past that.
 */
export class WorkerProcess extends EventEmitter {
  private readonly child: ChildProcess;
  private readonly closed: Promise<void>;
  private terminated = false;
  private failure: Error | undefined;

  /** The script is a bundle beside that of `server/runs/worker-host.ts`. */
  constructor(script: string, workerData?: unknown) {
    super();
    this.child = fork(join(dirname(script), 'worker-host.cjs'), {
      // In desktop VS Code the executable is Electron, and the flags are the extension host's.
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.child.on('message', (reply: FromWorkerHost) => {
      if (reply.kind === 'crash') this.fail(reply.reason);
      else if (!this.terminated) this.emit('message', reply.message);
    });
    this.child.on('error', ({ message }) => this.fail(`its process could not start (${message})`));
    this.closed = new Promise(resolve =>
      this.child.on('close', (status, signal) => {
        this.fail(signal ? `its process was ended by ${signal}` : `its process ended with status ${status}`);
        resolve();
      }),
    );
    this.send({ kind: 'start', script, workerData });
  }

  postMessage(message: unknown): void {
    // It may have died while nobody was listening.
    if (this.failure) process.nextTick(() => this.report());
    else this.send({ kind: 'message', message });
  }

  /** Ends the process at once, whatever it is doing, and without an `error`. */
  terminate(): Promise<void> {
    this.terminated = true;
    this.child.kill('SIGKILL');
    return this.closed;
  }

  private send(message: ToWorkerHost): void {
    // A send fails only when the process has ended, which `close` reports with the reason.
    if (this.child.connected) this.child.send(message, () => undefined);
  }

  private fail(reason: string): void {
    if (this.failure) return;
    this.failure = new Error(reason);
    this.child.kill('SIGKILL');
    this.report();
  }

  private report(): void {
    if (!this.terminated && this.listenerCount('error') > 0) this.emit('error', this.failure);
  }
}
