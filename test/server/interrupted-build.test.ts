// Each edit cancels the build that is under way. The other files' errors must arrive all the same.

import { join } from 'node:path';
import { DocumentState, URI, isOperationCancelled } from 'langium';
import { expect, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver';
import { createServices } from '../../server/lsp/services';
import { scratch } from '../support';

const PHASES = ['Parsed', 'IndexedContent', 'ComputedScopes', 'Linked', 'IndexedReferences', 'Validated'];

/** A workspace with one faulty file, and a token that is cancelled when that file reaches the phase. */
function cancelledAt(phase: string) {
  const folder = scratch({ 'a.hop': 'protocol P extends Q {}' });
  const { DocumentBuilder: builder, WorkspaceManager: manager } = createServices().shared.workspace;
  const source = new CancellationTokenSource();
  const published: number[] = [];
  builder.onDocumentPhase(DocumentState[phase], () => source.cancel());
  builder.onDocumentPhase(
    DocumentState.Validated,
    ({ diagnostics }) => void published.push(diagnostics!.length),
  );
  const errorsAfter = async (build: Promise<void>) => {
    await build.catch(error => expect(isOperationCancelled(error)).toBe(true));
    expect(source.token.isCancellationRequested).toBe(true);
    await builder.update([], []);
    return published;
  };
  return { folder, builder, manager, token: source.token, errorsAfter };
}

// The first build gets its files parsed, and does not validate them.
test.each(PHASES.slice(1, -1))(
  'errors are published after the first build is cancelled at %s',
  async phase => {
    const { folder, manager, token, errorsAfter } = cancelledAt(phase);
    const folders = [{ name: 'work', uri: URI.file(folder).toString() }];
    expect(await errorsAfter(manager.initializeWorkspace(folders, token))).toEqual([1]);
  },
);

test.each(PHASES)('errors are published after an update is cancelled at %s', async phase => {
  const { folder, builder, token, errorsAfter } = cancelledAt(phase);
  expect(await errorsAfter(builder.update([URI.file(join(folder, 'a.hop'))], [], token))).toEqual([1]);
});
