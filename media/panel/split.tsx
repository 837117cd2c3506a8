import type { ComponentChildren, JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { classes } from '../controls';

const LEAST_SHARE = 0.1;
const KEY_STEP = 0.05;

interface Props {
  label: string;
  /** Side by side, or one above the other. */
  across: boolean;
  /** The first part's share of the room. */
  share: number;
  /** Without a share, back to the usual one. */
  onResize(share: number | undefined): void;
  first: ComponentChildren;
  second: ComponentChildren;
}

const bounded = (share: number): number => Math.min(1 - LEAST_SHARE, Math.max(LEAST_SHARE, share));

/** Two parts with a border that can be dragged. Where one is absent, the other has all the room. */
export function Split({ label, across, share, onResize, first, second }: Props): JSX.Element {
  const ref = useRef<HTMLDivElement>(null);
  const [dragged, setDragged] = useState<number>();
  const shown = bounded(dragged ?? share);
  const both = !!first && !!second;
  const onPointerMove = (event: PointerEvent): void => {
    if (!(event.currentTarget as Element).hasPointerCapture(event.pointerId)) return;
    const { left, top, width, height } = ref.current!.getBoundingClientRect();
    setDragged(across ? (event.clientX - left) / width : (event.clientY - top) / height);
  };
  const onRelease = (): void => {
    if (dragged !== undefined) onResize(shown);
    setDragged(undefined);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const by = (across ? { ArrowLeft: -1, ArrowRight: 1 } : { ArrowUp: -1, ArrowDown: 1 })[
      event.key as never
    ];
    if (!by) return;
    event.preventDefault();
    event.stopPropagation();
    onResize(bounded(shown + by * KEY_STEP));
  };
  return (
    <div class={classes('split', across && 'across')} ref={ref}>
      {first && (
        <div key="first" class="part" style={{ flexGrow: both ? shown : 1 }}>
          {first}
        </div>
      )}
      {both && (
        <div
          key="sash"
          class="sash"
          role="separator"
          tabIndex={0}
          aria-label={label}
          aria-orientation={across ? 'vertical' : 'horizontal'}
          aria-valuenow={Math.round(100 * shown)}
          onPointerDown={event => event.currentTarget.setPointerCapture(event.pointerId)}
          onPointerMove={onPointerMove}
          onLostPointerCapture={onRelease}
          onDblClick={() => onResize(undefined)}
          onKeyDown={onKeyDown}
        />
      )}
      {second && (
        <div key="second" class="part" style={{ flexGrow: both ? 1 - shown : 1 }}>
          {second}
        </div>
      )}
    </div>
  );
}
