import { READY } from '../server/messages/page';

interface VsCode<Out, Memory> {
  postMessage(message: Out): void;
  getState(): Memory | undefined;
  setState(memory: Memory): void;
}

declare function acquireVsCodeApi<Out, Memory>(): VsCode<Out, Memory>;

/** A page's one channel to the extension host. It can be opened only once. */
export function openChannel<In, Out, Memory>(): VsCode<Out, Memory> & {
  /** Asks the host for all that the page is to show, and hears that and what follows. */
  listen(listener: (message: In) => void): void;
} {
  const api = acquireVsCodeApi<Out | typeof READY, Memory>();
  return {
    ...api,
    listen: listener => {
      // The answer starts the page afresh. A page that was drawn before it would lose what is typed into it.
      let isAnswered = false;
      window.addEventListener('message', ({ origin, data }) => {
        if (origin !== window.origin) return;
        if (data.kind === READY.kind) isAnswered = true;
        else if (isAnswered) listener(data);
      });
      api.postMessage(READY);
    },
  };
}
