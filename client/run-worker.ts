import type { FromWorker, ToWorker } from '../server/messages/worker';
import { WorkerProcess } from '../server/messages/worker-process';

/** The process that holds a run. After a crash, the next load starts a new one. */
export class RunWorker {
  private worker: WorkerProcess | undefined;

  constructor(
    private readonly script: string,
    private readonly receive: (message: FromWorker) => void,
    private readonly crashed: (reason: string) => void,
  ) {}

  post(message: ToWorker): void {
    if (message.kind === 'load') this.worker ??= this.start();
    this.worker?.postMessage(message);
  }

  private start(): WorkerProcess {
    const worker = new WorkerProcess(this.script);
    worker.on('message', message => this.worker === worker && this.receive(message));
    worker.on('error', error => {
      if (this.worker !== worker) return;
      this.worker = undefined;
      this.crashed(error.message);
    });
    return worker;
  }

  /** Ends the process at once, whatever it is doing. */
  stop(): void {
    void this.worker?.terminate();
    this.worker = undefined;
  }
}
