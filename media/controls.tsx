import type { ComponentChildren, JSX, RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

export function Icon({ name }: { name: string }): JSX.Element {
  return <span class={`codicon codicon-${name}`} aria-hidden="true" />;
}

export function IconButton(props: {
  icon: string;
  label: string;
  disabled?: boolean;
  onClick(): void;
}): JSX.Element {
  const { icon, label, disabled, onClick } = props;
  return (
    <button class="icon-button" title={label} aria-label={label} disabled={disabled} onClick={onClick}>
      <Icon name={icon} />
    </button>
  );
}

export function Link(props: { title?: string; onClick(): void; children: ComponentChildren }): JSX.Element {
  return (
    <button class="link" title={props.title} onClick={props.onClick}>
      {props.children}
    </button>
  );
}

/** Chooses one of `options` by its place. `none` is the text for choosing nothing, where that is allowed. */
export function Choice(props: {
  label: string;
  none?: string;
  options: string[];
  value: number | undefined;
  onChange(index: number | undefined): void;
}): JSX.Element {
  const { label, none, options, value, onChange } = props;
  return (
    <select
      aria-label={label}
      title={label}
      value={value ?? -1}
      onChange={({ currentTarget }) =>
        onChange(currentTarget.value === '-1' ? undefined : Number(currentTarget.value))
      }
    >
      {none && <option value={-1}>{none}</option>}
      {options.map((option, index) => (
        <option value={index}>{option}</option>
      ))}
    </select>
  );
}

export function Tabs<T extends string>(props: {
  names: readonly T[];
  current: T;
  onChange(name: T): void;
}): JSX.Element {
  const { names, current, onChange } = props;
  const onKeyDown = (event: KeyboardEvent): void => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!by) return;
    event.stopPropagation();
    const index = (names.indexOf(current) + by + names.length) % names.length;
    onChange(names[index]);
    ((event.currentTarget as HTMLElement).children[index] as HTMLElement).focus();
  };
  return (
    <div class="tabs" role="tablist" onKeyDown={onKeyDown}>
      {names.map(name => (
        <button
          role="tab"
          aria-selected={name === current}
          tabIndex={name === current ? 0 : -1}
          onClick={() => onChange(name)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}

/** The inner size of the element that gets the ref. */
export function useSize<T extends HTMLElement>(): [RefObject<T | null>, { width: number; height: number }] {
  const ref = useRef<T>(null);
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const element = ref.current!;
    const observer = new ResizeObserver(() =>
      setSize({ width: element.clientWidth, height: element.clientHeight }),
    );
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [ref, size];
}

export const classes = (...names: (string | false | undefined)[]): string => names.filter(Boolean).join(' ');
