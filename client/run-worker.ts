import { Worker } from 'node:worker_threads';
import { RUN_LIMITS, crashReason } from '../server/messages/threads';
import type { FromWorker, ToWorker } from '../server/messages/worker';

/** The thread that holds a run. After a crash, the next load starts a new one. */
export class RunWorker {
  private worker: Worker | undefined;

  constructor(
    private readonly script: string,
    private readonly receive: (message: FromWorker) => void,
    private readonly crashed: (reason: string) => void,
  ) {}

  post(message: ToWorker): void {
    if (message.kind === 'load') this.worker ??= this.start();
    this.worker?.postMessage(message);
  }

  private start(): Worker {
    const worker = new Worker(this.script, { resourceLimits: RUN_LIMITS });
    worker.on('message', message => this.worker === worker && this.receive(message));
    worker.on('error', error => {
      if (this.worker !== worker) return;
      this.worker = undefined;
      this.crashed(crashReason(error));
    });
    return worker;
  }

  /** Ends the thread at once, whatever it is doing. */
  stop(): void {
    void this.worker?.terminate();
    this.worker = undefined;
  }
}
