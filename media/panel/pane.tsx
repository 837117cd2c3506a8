import type { ComponentChildren, JSX } from 'preact';
import { IconButton } from '../controls';

export interface PaneProps {
  name: string;
  /** The name of the pane that fills the panel, or nothing. */
  enlarged: string;
  setEnlarged(name: string): void;
  heading?: ComponentChildren;
  tools?: ComponentChildren;
  children?: ComponentChildren;
}

export function Pane({ name, enlarged, setEnlarged, heading, tools, children }: PaneProps): JSX.Element {
  const large = enlarged === name;
  return (
    <section class={`pane pane-${name.toLowerCase()}`} aria-label={name}>
      <header>
        {heading}
        <div class="tools">{tools}</div>
        <IconButton
          icon={large ? 'screen-normal' : 'screen-full'}
          label={`${large ? 'Restore' : 'Enlarge'} ${name}`}
          onClick={() => setEnlarged(large ? '' : name)}
        />
      </header>
      {children}
    </section>
  );
}
