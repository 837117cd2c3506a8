import type { JSX } from 'preact';
import type { Point } from '../server/messages/panel';

const HEAD = 7;

/** The point `distance` along the way from one point to another; a negative distance counts from the far end. */
export function along(from: Point, to: Point, distance: number): Point {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const share = (distance < 0 ? length + distance : distance) / length;
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

/** A line with a head, both in the current colour. */
export function Arrow({ points, class: name = '' }: { points: Point[]; class?: string }): JSX.Element {
  const [before, tip] = points.slice(-2);
  const base = along(before, tip, -HEAD);
  const [dx, dy] = [(tip.y - base.y) / 2, (base.x - tip.x) / 2];
  const text = (corners: Point[]): string => corners.map(({ x, y }) => `${x},${y}`).join(' ');
  return (
    <g class={`arrow ${name}`}>
      <polyline points={text([...points.slice(0, -1), base])} />
      <polygon points={text([tip, { x: base.x + dx, y: base.y + dy }, { x: base.x - dx, y: base.y - dy }])} />
    </g>
  );
}
