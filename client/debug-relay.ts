import * as vscode from 'vscode';

/** Carries the debugger's messages to and from the adapter in the run's worker. */
export class DebugRelay implements vscode.DebugAdapter {
  private readonly emitter = new vscode.EventEmitter<vscode.DebugProtocolMessage>();
  readonly onDidSendMessage = this.emitter.event;
  connected = true;

  constructor(private readonly toWorker: (message: unknown) => void) {}

  handleMessage(message: { seq?: number; command?: string }): void {
    if (this.connected) return this.toWorker(message);
    const success = message.command === 'disconnect';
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
    this.connected = false;
  }

  dispose(): void {
    this.connected = false;
  }
}
