import type { JSX } from 'preact';
import type { Span } from '../server/messages/views';
import { Icon, Link } from './controls';

interface Props {
  message: string;
  span?: Span;
  send(message: { kind: 'reveal'; span: Span } | { kind: 'rerun' }): void;
}

/** Why a run cannot be shown, or ended early. */
export function Problem({ message, span, send }: Props): JSX.Element {
  return (
    <div class="problem" role="alert">
      <Icon name="error" />
      <span>{message}</span>
      {span && <Link onClick={() => send({ kind: 'reveal', span })}>line {span.range.start.line + 1}</Link>}
      <Link onClick={() => send({ kind: 'rerun' })}>Run again</Link>
    </div>
  );
}
