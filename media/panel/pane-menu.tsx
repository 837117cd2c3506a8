import type { JSX } from 'preact';
import { Choice, Icon, Link } from '../controls';
import type { Shown } from './model';

const PANES = ['Network', 'Steps', 'Details'] as const;
const MACHINE = ['when it moves', 'always', 'never'] as const;

export function PaneMenu({ layout, rearrange }: Shown): JSX.Element {
  const { hidden = [], machine = MACHINE[0] } = layout;
  const toggle = (name: string): void =>
    rearrange({
      hidden: hidden.includes(name) ? hidden.filter(each => each !== name) : [...hidden, name],
      enlarged: undefined,
    });
  return (
    <>
      <button
        class="icon-button"
        popovertarget="pane-menu"
        title="Choose the panes"
        aria-label="Choose the panes"
      >
        <Icon name="layout" />
      </button>
      <div id="pane-menu" popover="auto">
        {PANES.map(name => (
          <label>
            <input
              type="checkbox"
              checked={!hidden.includes(name)}
              disabled={PANES.every(other => other === name || hidden.includes(other))}
              onChange={() => toggle(name)}
            />
            {name}
          </label>
        ))}
        <label>
          Machine
          <Choice
            label="When the machine has a pane"
            options={[...MACHINE]}
            value={MACHINE.indexOf(machine)}
            onChange={index => rearrange({ machine: MACHINE[index ?? 0], enlarged: undefined })}
          />
        </label>
        <Link
          onClick={() =>
            rearrange({ hidden: undefined, machine: undefined, enlarged: undefined, shares: undefined })
          }
        >
          Reset the layout
        </Link>
      </div>
    </>
  );
}
