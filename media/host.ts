interface VsCode<Out, Memory> {
  postMessage(message: Out): void;
  getState(): Memory | undefined;
  setState(memory: Memory): void;
}

declare function acquireVsCodeApi<Out, Memory>(): VsCode<Out, Memory>;

/** A page's one channel to the extension host. It can be opened only once. */
export function openChannel<In, Out, Memory>(): VsCode<Out, Memory> & {
  listen(listener: (message: In) => void): void;
} {
  return {
    ...acquireVsCodeApi<Out, Memory>(),
    listen: listener =>
      window.addEventListener('message', event => event.origin === window.origin && listener(event.data)),
  };
}
