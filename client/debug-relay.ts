import * as vscode from 'vscode';

interface Request {
  seq?: number;
  command?: string;
  arguments?: { arguments?: vscode.DebugConfiguration };
}

/** Carries the debugger's messages to and from the adapter in the run's worker. */
export class DebugRelay implements vscode.DebugAdapter {
  private readonly emitter = new vscode.EventEmitter<vscode.DebugProtocolMessage>();
  readonly onDidSendMessage = this.emitter.event;
  connected = true;

  /** Requests keep their order while a restart waits for its run. */
  private forwarded = Promise.resolve();

  /** `reload` gives the worker the run that a restart's launch configuration asks for. */
  constructor(
    private readonly toWorker: (message: unknown) => void,
    private readonly reload: (configuration: vscode.DebugConfiguration | undefined) => Promise<void>,
  ) {}

  handleMessage(message: Request): void {
    this.forwarded = this.forwarded.then(async () => {
      if (this.connected && message.command === 'restart') await this.reload(message.arguments?.arguments);
      this.forward(message);
    });
  }

  private forward(message: Request): void {
    if (this.connected) return this.toWorker(message);
    // What ended the session has been reported already.
    const success = message.command === 'disconnect' || message.command === 'restart';
    this.emitter.fire({
      type: 'response',
      seq: 0,
      request_seq: message.seq,
      command: message.command,
      success,
    });
  }

  fromWorker(message: unknown): void {
    if (this.connected) this.emitter.fire(message as vscode.DebugProtocolMessage);
  }

  /** The run is gone, and the debug session ends with it. */
  end(): void {
    this.fromWorker({ type: 'event', seq: 0, event: 'terminated' });
    this.dispose();
  }

  dispose(): void {
    // Otherwise the panel would go on showing a debugger that waits.
    if (this.connected) this.toWorker({ type: 'request', seq: 0, command: 'disconnect', arguments: {} });
    this.connected = false;
  }
}
