import { expect, onTestFinished, test, vi } from 'vitest';
import { openChannel } from '../../media/host';

test('a page hears nothing until the host has answered it, and nothing from another origin', () => {
  const [asked, heard] = [[], []];
  let receive;
  onTestFinished(() => void vi.unstubAllGlobals());
  vi.stubGlobal('acquireVsCodeApi', () => ({ postMessage: message => asked.push(message) }));
  vi.stubGlobal('window', { origin: 'page', addEventListener: (_, listener) => (receive = listener) });
  openChannel().listen(message => heard.push(message));
  expect(asked).toEqual([{ kind: 'ready' }]);

  receive({ origin: 'other', data: { kind: 'ready' } });
  for (const kind of ['info', 'view', 'ready', 'target', 'info']) receive({ origin: 'page', data: { kind } });
  receive({ origin: 'other', data: { kind: 'view' } });
  expect(heard).toEqual([{ kind: 'target' }, { kind: 'info' }]);
});
