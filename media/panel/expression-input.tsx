import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

/** A line for an expression, which is handed on with Enter. Escape takes back what was typed. */
export function ExpressionInput(props: {
  label: string;
  example: string;
  value: string;
  invalid?: boolean;
  onEnter(text: string): void;
}): JSX.Element {
  const { label, example, value, invalid, onEnter } = props;
  const [typed, setTyped] = useState<string>();
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') onEnter((typed ?? value).trim());
    if (event.key === 'Enter' || event.key === 'Escape') setTyped(undefined);
  };
  return (
    <input
      class="expression code"
      aria-label={label}
      aria-invalid={!!invalid && typed === undefined}
      title={`${label}. Type an expression, and press Enter.`}
      placeholder={example}
      spellcheck={false}
      value={typed ?? value}
      onInput={event => setTyped(event.currentTarget.value)}
      onKeyDown={onKeyDown}
    />
  );
}
