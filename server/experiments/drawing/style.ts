// What tells one series from another. Colour is never the only sign, so a plot can be printed in grey.

import { OUTLINE, line, polygon, rectangle, rounded, through } from './drawing';
import type { Box, Paint, Path, Point } from './drawing';

/** Okabe and Ito's colours, which most colour-blind readers can tell apart. */
const COLOURS = ['#0072B2', '#D55E00', '#009E73', '#000000', '#CC79A7', '#E69F00', '#56B4E9'];
/** Pale enough for a black interval to show on them. */
const TINTS = ['#73B1D5', '#F7DFCC', '#A6DDCE', '#EEEEEE', '#DEA8C6', '#F6DDA6', '#DDF0FB'];
const DASHES = [undefined, [4, 2], [1, 1.5], [5, 1.5, 1, 1.5], [8, 2], [2.5, 3]];
/** Undefined is a circle. */
const MARKERS: (Point[] | undefined)[] = [
  undefined,
  [
    [-1.9, -1.9],
    [1.9, -1.9],
    [1.9, 1.9],
    [-1.9, 1.9],
  ],
  [
    [0, -2.7],
    [2.4, 1.6],
    [-2.4, 1.6],
  ],
  [
    [0, -2.7],
    [2.3, 0],
    [0, 2.7],
    [-2.3, 0],
  ],
  [
    [0, 2.7],
    [2.4, -1.6],
    [-2.4, -1.6],
  ],
];
/** The slopes of the lines that hatch a bar. */
const HATCHES = [[], [-1], [1], [], [-1, 1], [0], [0, 1], [0, -1]];
const HATCH_GAP = 3.5;

export const GRID: Paint = { stroke: '#DDDDDD', width: 0.3 };

const nth = <T>(list: T[], series: number): T => list[series % list.length];

export const colourOf = (series: number): string => nth(COLOURS, series);

export const penOf = (series: number): Paint => ({
  stroke: colourOf(series),
  width: 0.9,
  dash: nth(DASHES, series),
});

export function dot([x, y]: Point, paint: Paint, radius = 2): Path {
  const half = (across: number): string => `a${radius} ${radius} 0 1 0 ${across} 0`;
  return { path: `M${rounded(x - radius)} ${rounded(y)}${half(2 * radius)}${half(-2 * radius)}Z`, ...paint };
}

/** Every other one is hollow. */
export function marker(series: number, [x, y]: Point, size = 1): Path {
  const paint = { stroke: colourOf(series), width: 0.6, fill: series % 2 ? 'white' : colourOf(series) };
  const corners = nth(MARKERS, series)?.map(([dx, dy]): Point => [x + size * dx, y + size * dy]);
  return corners ? polygon(corners, paint) : dot([x, y], paint, 2 * size);
}

/** Parallel lines, cut at the box's edges. */
function hatching({ left, top, right, bottom }: Box, slope: number): string {
  const width = right - left;
  let path = '';
  for (let y = bottom + width - HATCH_GAP / 2; y > top - width; y -= HATCH_GAP) {
    const [a, b] =
      slope === 0 ? [0, y > top && y < bottom ? width : 0] : [(top - y) / slope, (bottom - y) / slope];
    const [from, to] = [Math.max(0, Math.min(a, b)), Math.min(width, Math.max(a, b))];
    if (from < to) path += through([from, to].map(across => [left + across, y + slope * across]));
  }
  return path;
}

export function bar(series: number, box: Box): Path[] {
  const path = nth(HATCHES, series)
    .map(slope => hatching(box, slope))
    .join('');
  return [
    rectangle(box, { fill: nth(TINTS, series) }),
    ...(path ? [{ path, stroke: colourOf(series), width: 0.4 }] : []),
    rectangle(box, OUTLINE),
  ];
}

/** A series' sign in a legend, around this point. */
export type Key = (series: number, centre: Point) => Path[];
export const KEY_WIDTH = 20;

export const KEYS = {
  line: (series, [x, y]) => [
    line(
      [
        [x - KEY_WIDTH / 2, y],
        [x + KEY_WIDTH / 2, y],
      ],
      penOf(series),
    ),
    marker(series, [x, y]),
  ],
  point: (series, [x, y]) => [marker(series, [x + 7, y])],
  bar: (series, [x, y]) =>
    bar(series, { left: x - 4, top: y - 3.5, right: x + KEY_WIDTH / 2, bottom: y + 3.5 }),
} satisfies Record<string, Key>;

/** From pale yellow to dark blue, and darker all the way. */
const RAMP = [
  [255, 252, 214],
  [150, 210, 186],
  [46, 140, 186],
  [14, 38, 102],
];

export function shadeOf(share: number): string {
  const place = Math.min(1, Math.max(0, share)) * (RAMP.length - 1);
  const below = Math.min(RAMP.length - 2, Math.floor(place));
  const channels = RAMP[below].map((from, channel) =>
    Math.round(from + (RAMP[below + 1][channel] - from) * (place - below)),
  );
  return `#${Buffer.from(channels).toString('hex')}`;
}
