import type { JSX } from 'preact';
import { Link } from '../controls';
import { send } from './model';
import type { Shown } from './model';

/** The current step in one sentence. */
export function StepSummary({ info, view }: Shown): JSX.Element {
  const { row, logs } = view;
  const rule = info.rules[view.rule ?? -1];
  return (
    <div class="step-summary" role="status" title={row && [row.event, row.deeds].filter(Boolean).join(' → ')}>
      {!row && 'No rule fires in this run.'}
      {row && row.node >= 0 && <span class="badge">{info.nodes[row.node]}</span>}
      {rule ? (
        <Link title={rule.doc} onClick={() => send({ kind: 'reveal', span: rule.span })}>
          <strong class="fired-rule">{rule.name}</strong>
        </Link>
      ) : (
        <strong>{row?.title}</strong>
      )}
      <span>{row?.event}</span>
      {row?.deeds && <span class={row.drops ? 'dropping' : 'muted'}>→ {row.deeds}</span>}
      {logs.map(line => (
        <span class="log">log: {line}</span>
      ))}
    </div>
  );
}
