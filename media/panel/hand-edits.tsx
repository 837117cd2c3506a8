import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Edit } from '../../server/messages/panel';
import { Choice, Link } from '../controls';
import { send } from './model';
import type { Shown } from './model';

/** Changes the run from the current step on. */
export function HandEdits({ info, view }: Shown): JSX.Element {
  const [a, setA] = useState(0);
  const [b, setB] = useState(Math.min(1, info.nodes.length - 1));
  const up = view.network.links.some(
    link => link.up && ((link.a === a && link.b === b) || (link.a === b && link.b === a)),
  );
  const button = (kind: Edit['kind'], text: string): JSX.Element => (
    <button
      class="text-button"
      disabled={a === b}
      onClick={() => send({ kind: 'edit', edit: { kind, a, b } })}
    >
      {text}
    </button>
  );
  return (
    <div class="hand-edits">
      <Choice label="From node" options={info.nodes} value={a} onChange={node => setA(node ?? 0)} />
      <Choice label="To node" options={info.nodes} value={b} onChange={node => setB(node ?? 0)} />
      {up ? button('break', 'Break') : button('heal', 'Heal')}
      {button('send', 'Send')}
      {info.edits.length > 0 && (
        <>
          <Link title={info.edits.join('\n')} onClick={() => send({ kind: 'saveEdits' })}>
            Save as scenario ({info.edits.length})
          </Link>
          <Link onClick={() => send({ kind: 'clearEdits' })}>Discard</Link>
        </>
      )}
    </div>
  );
}
