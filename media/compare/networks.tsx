import { select } from 'd3-selection';
import { zoom, zoomIdentity } from 'd3-zoom';
import type { ZoomTransform } from 'd3-zoom';
import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { SIDES } from '../../server/messages/compare';
import type { Side } from '../../server/messages/compare';
import { IconButton, Link, useSize } from '../controls';
import { NetworkDrawing } from '../panel/network-drawing';
import { seconds, send } from './model';
import type { Shown } from './model';

interface Props {
  shown: Shown;
  side: Side;
  transform: ZoomTransform;
  setTransform(transform: ZoomTransform): void;
}

function StepLine({ shown: { info, view }, side }: Pick<Props, 'shown' | 'side'>): JSX.Element {
  const { row, rule } = view.sides[side];
  if (!row) return <div class="side-step muted">No step so far.</div>;
  return (
    <div class="side-step" role="status" data-now={row.time === view.time}>
      {row.time !== view.time && <span class="muted">Last, at {seconds(row.time)}:</span>}
      {row.node >= 0 && <span class="badge">{info.run.nodes[row.node]}</span>}
      {rule ? (
        <Link onClick={() => send({ kind: 'reveal', span: rule })}>{row.title}</Link>
      ) : (
        <strong>{row.title}</strong>
      )}
      <span>{row.event}</span>
      {row.deeds && <span class={row.drops ? 'dropping' : 'muted'}>→ {row.deeds}</span>}
    </div>
  );
}

function Run({ shown, side, transform, setTransform }: Props): JSX.Element {
  const { info, view } = shown;
  const { row, network } = view.sides[side];
  const name = info.names[side];
  const [ref, { width, height }] = useSize<HTMLDivElement>();
  const zooming = useMemo(
    () =>
      zoom<HTMLDivElement, unknown>()
        .scaleExtent([1, 40])
        .on('zoom', event => setTransform(event.transform)),
    [],
  );
  const canvas = (): ReturnType<typeof select<HTMLDivElement, unknown>> => select(ref.current!);
  useEffect(() => void canvas().call(zooming).on('dblclick.zoom', null), []);
  // The two networks zoom together.
  useEffect(() => zooming.transform(canvas(), transform), [transform]);
  const move = (by: number) => () => send({ kind: 'move', side, by });
  return (
    <section class={`pane side side-${side}`} aria-label={name}>
      <header>
        <h2>{name}</h2>
        <IconButton icon="chevron-left" label={`Previous step under ${name}`} onClick={move(-1)} />
        <IconButton icon="chevron-right" label={`Next step under ${name}`} onClick={move(1)} />
        <IconButton icon="zoom-in" label="Zoom in" onClick={() => zooming.scaleBy(canvas(), 1.4)} />
        <IconButton
          icon="zoom-out"
          label="Fit the networks"
          disabled={transform === zoomIdentity}
          onClick={() => setTransform(zoomIdentity)}
        />
      </header>
      <div class="canvas" ref={ref}>
        <NetworkDrawing
          info={info.run}
          network={network}
          acting={row?.time === view.time ? row.node : undefined}
          zoom={transform}
          width={width}
          height={height}
        />
      </div>
      <StepLine shown={shown} side={side} />
    </section>
  );
}

export function Networks(shown: Shown): JSX.Element {
  const [transform, setTransform] = useState(zoomIdentity);
  return (
    <div class="pair networks">
      {SIDES.map(side => (
        <Run shown={shown} side={side} transform={transform} setTransform={setTransform} />
      ))}
    </div>
  );
}
