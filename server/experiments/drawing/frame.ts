// What surrounds the data: a heading, a legend, and two axes with their titles.

import { COLUMN, LINE_HEIGHT, OUTLINE, TO_BASELINE, line, rectangle } from './drawing';
import type { Box, Drawing, Element, Label, Point } from './drawing';
import { isSpaced } from './scales';
import type { Scale } from './scales';
import { GRID, KEY_WIDTH } from './style';
import type { Key } from './style';
import { shortened, widest, widthOf, wrapped } from './text';

export interface Frame {
  x: Scale;
  y: Scale;
  heading?: string;
  legend?: { names: string[]; key: Key };
  grid?: 'x' | 'y';
  /** Where it begins, below others in the same picture. */
  top?: number;
  width?: number;
  /** Of the area of the data. */
  height?: number;
  /** Kept free to the right of that area. */
  aside?: number;
}

/** Where values lie on the page. One beyond an axis is put on its end. */
export interface Area extends Box {
  at(x: number, y: number): Point;
}

export const AREA_HEIGHT = 126;
/** Roughly, for choices that come before the margins are known. */
export const AREA_WIDTH = 190;
const [EDGE, TICK, GAP] = [2, 2.5, 4.5];
const SLANT = { angle: -40, across: 0.77, down: 0.65, longest: 110 };

/** In columns, centred over the data where they fit there. */
function legendOf(
  { names, key }: NonNullable<Frame['legend']>,
  top: number,
  centre: number,
  width: number,
): { elements: Element[]; height: number } {
  const texts = names.map(name => shortened(name, width - KEY_WIDTH - 12));
  const widthsFor = (count: number): number[] =>
    Array.from(
      { length: count },
      (_, column) => KEY_WIDTH + 9 + widest(texts.filter((_, index) => index % count === column)),
    );
  const sum = (widths: number[]): number => widths.reduce((a, b) => a + b, 0);
  let count = Math.min(8, texts.length);
  while (count > 1 && sum(widthsFor(count)) > width) count--;
  const rows = Math.ceil(texts.length / count);
  if (sum(widthsFor(Math.ceil(texts.length / rows))) <= width) count = Math.ceil(texts.length / rows);
  const widths = widthsFor(count);
  const left = Math.max(EDGE, Math.min(centre - sum(widths) / 2 + 3, width - sum(widths) + 3));
  const elements = texts.flatMap((text, series): Element[] => {
    const x = left + sum(widths.slice(0, series % count));
    const y = top + LINE_HEIGHT * (0.5 + Math.floor(series / count));
    return [...key(series, [x + KEY_WIDTH / 2, y]), { text, x: x + KEY_WIDTH + 3, y: y + TO_BASELINE }];
  });
  return { elements, height: rows * LINE_HEIGHT };
}

/** Every so many of the ticks, so that each has `room`. */
function thinned({ ticks, at }: Scale, length: number, room: number): Scale['ticks'] {
  const span = length * Math.abs(at(ticks.at(-1)!.value) - at(ticks[0].value));
  const needed = ticks.length < 2 ? 1 : (room * (ticks.length - 1)) / span;
  const stride = [1, 2, 5, 10, 20, 50, 100].find(each => each >= needed) ?? Math.ceil(needed);
  return ticks.filter((_, index) => index % stride === 0);
}

export function upright(title: string, x: number, { top, bottom }: Box): Label[] {
  return wrapped(title, bottom - top + 6).map((text, row) => ({
    text,
    x: x + 7 + row * LINE_HEIGHT,
    y: (top + bottom) / 2,
    anchor: 'middle',
    angle: -90,
  }));
}

export function framed(frame: Frame, marks: (area: Area) => Element[]): Drawing {
  const { x, y, heading = '', legend, grid, width = COLUMN, height = AREA_HEIGHT, aside = 0 } = frame;
  const yTicks = thinned(y, height, LINE_HEIGHT - 1).map(tick => ({
    ...tick,
    text: shortened(tick.text, aside ? width / 4 : width / 2),
  }));
  const xTexts = x.ticks.map(({ text }) => text);
  const right = width - EDGE - Math.max(aside, x.named ? 0 : widthOf(xTexts.at(-1)!) / 2);
  let left =
    EDGE +
    wrapped(y.title, height + 6).length * LINE_HEIGHT +
    2 +
    widest(yTicks.map(({ text }) => text)) +
    GAP;
  if (!x.named) left = Math.max(left, EDGE + widthOf(xTexts[0]) / 2);

  // Names slant where they do not fit side by side. Of many names, or of numbers, some are left out instead.
  const slants = x.named && xTexts.length <= 16 && widest(xTexts) + 3 > (right - left) / xTexts.length;
  const xTicks = (
    slants || isSpaced(x, right - left) ? x.ticks : thinned(x, right - left, widest(xTexts) + 5)
  ).map(tick => ({ ...tick, text: shortened(tick.text, SLANT.longest) }));
  if (slants)
    for (const { value, text } of xTicks)
      left = Math.max(
        left,
        (EDGE + 3 + SLANT.across * widthOf(text) - x.at(value) * right) / (1 - x.at(value)),
      );

  const centred = (text: string, top: number): Label[] =>
    wrapped(text, width - 2 * EDGE).map((each, row) => ({
      text: each,
      x: Math.min(Math.max((left + right) / 2, EDGE + widthOf(each) / 2), width - EDGE - widthOf(each) / 2),
      y: top + 7 + row * LINE_HEIGHT,
      anchor: 'middle',
    }));
  const start = EDGE + (frame.top ?? 0);
  const above = centred(heading, start);
  const legendTop = start + above.length * LINE_HEIGHT;
  const keys = legend && legendOf(legend, legendTop, (left + right) / 2, width);
  const top = legendTop + (keys?.height ?? 0) + 4;
  const bottom = top + height;
  const share = (scale: Scale, value: number): number => Math.min(1, Math.max(0, scale.at(value)));
  const across = (value: number): number => left + (right - left) * share(x, value);
  const up = (value: number): number => bottom - height * share(y, value);
  const area: Area = { left, top, right, bottom, at: (a, b) => [across(a), up(b)] };
  const titleTop =
    bottom + GAP + LINE_HEIGHT + (slants ? SLANT.down * widest(xTicks.map(({ text }) => text)) : 0);
  const below = centred(x.title, titleTop);

  const xAxis = xTicks.flatMap(({ value, text }): Element[] => [
    ...(grid === 'x'
      ? [
          line(
            [
              [across(value), top],
              [across(value), bottom],
            ],
            GRID,
          ),
        ]
      : []),
    line([
      [across(value), bottom],
      [across(value), bottom + TICK],
    ]),
    slants
      ? { text, x: across(value) + 2, y: bottom + GAP + 4, anchor: 'end', angle: SLANT.angle }
      : { text, x: across(value), y: bottom + GAP + 6, anchor: 'middle' },
  ]);
  const yAxis = yTicks.flatMap(({ value, text }): Element[] => [
    ...(grid === 'y'
      ? [
          line(
            [
              [left, up(value)],
              [right, up(value)],
            ],
            GRID,
          ),
        ]
      : []),
    line([
      [left - TICK, up(value)],
      [left, up(value)],
    ]),
    { text, x: left - GAP, y: up(value) + TO_BASELINE, anchor: 'end' },
  ]);
  return {
    width,
    height: Math.ceil(titleTop + below.length * LINE_HEIGHT + 1),
    elements: [
      ...above,
      ...(keys?.elements ?? []),
      ...upright(y.title, EDGE, area),
      ...yAxis,
      ...xAxis,
      ...below,
      rectangle(area, OUTLINE),
      ...marks(area),
    ],
  };
}
