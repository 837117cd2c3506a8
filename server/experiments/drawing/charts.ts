// Bars, points, lines and bands.

import { fixedText, magnitudeOf, shortText } from './digits';
import { widest } from './text';
import { line, polygon } from './drawing';
import type { Drawing, Element, Path, Point } from './drawing';
import { AREA_WIDTH, framed } from './frame';
import type { Area, Frame } from './frame';
import { extentOf, inset, linearScale, logScale, namedScale, parameterScale, possible } from './scales';
import type { Quantity, Scale } from './scales';
import { KEYS, bar, colourOf, marker, penOf } from './style';
import type { Key } from './style';

/** A mean and its interval, in the unit of the axis. */
export interface Value {
  mean?: number;
  low?: number;
  high?: number;
}

/** Each series has a value for each of the chart's places. One without a name is not in the legend. */
export interface Chart {
  heading: string;
  quantity: Quantity;
  series: { name?: string; values: Value[] }[];
}

/** Keeps a value at the end of an axis clear of the frame. */
const INSET = 0.03;
const MOST_BARS = 36;
const MARKERS_ON_A_CURVE = 6;

const endsIn = ({ series }: Chart): number[] =>
  series.flatMap(({ values }) =>
    values.flatMap(({ mean, low, high }) => [mean ?? [], low ?? [], high ?? []].flat()),
  );

function frameOf({ heading, series }: Chart, x: Scale, y: Scale, key: Key): Frame {
  const names = series.flatMap(({ name }) => name ?? []);
  return { x, y, heading, grid: 'y', legend: names.length > 0 ? { names, key } : undefined };
}

/** An interval that is cut where no value can lie has no cap there. */
function interval(
  area: Area,
  quantity: Quantity,
  x: number,
  { low, high }: Value,
  stroke: string,
  cap: number,
): Path[] {
  if (low === undefined || high === undefined || low === high) return [];
  const at = (value: number, dx = 0): Point => [x + dx, area.at(0, possible(quantity, value))[1]];
  const caps = [low, high].filter(end => possible(quantity, end) === end);
  return [[at(low), at(high)], ...caps.map(end => [at(end, -cap), at(end, cap)])].map(points =>
    line(points, { stroke, width: 0.6 }),
  );
}

/** The stretches of places that have what `has` asks for. A line does not bridge a gap in the data. */
function stretches(values: Value[], has: keyof Value): number[][] {
  const all: number[][] = [];
  values.forEach((value, place) => {
    if (value[has] === undefined) return;
    if (values[place - 1]?.[has] === undefined) all.push([]);
    all.at(-1)!.push(place);
  });
  return all;
}

/** Markers with intervals. The series stand a little apart, so that their intervals do not hide each other. */
function points(chart: Chart, x: Scale, xs: number[], joined: boolean): Drawing {
  const { series, quantity } = chart;
  const y = inset(linearScale(endsIn(chart), quantity), INSET);
  const room = AREA_WIDTH / xs.length;
  const apart = Math.min(joined ? 1.8 : 5, Math.min(joined ? 10 : Infinity, room / 2) / series.length);
  const size = room < 8 ? 0.6 : 1;
  return framed(frameOf(chart, x, y, joined ? KEYS.line : KEYS.point), area => {
    const layers = series.map(({ values }, index): Element[][] => {
      const at = (place: number): Point => {
        const [across, up] = area.at(xs[place], values[place].mean!);
        return [across + apart * (index - (series.length - 1) / 2), up];
      };
      const present = stretches(values, 'mean');
      return [
        joined ? present.map(places => line(places.map(at), penOf(index))) : [],
        present
          .flat()
          .flatMap(place =>
            interval(area, quantity, at(place)[0], values[place], colourOf(index), Math.min(1.6, room / 6)),
          ),
        present.flat().map(place => marker(index, at(place), size)),
      ];
    });
    return [0, 1, 2].flatMap(layer => layers.flatMap(each => each[layer]));
  });
}

/** `xs` are two or more different values of a parameter, in any order. */
export function lineChart(chart: Chart, xs: number[], across: Quantity): Drawing {
  const order = [...xs.keys()].sort((a, b) => xs[a] - xs[b]);
  const sorted = order.map(place => xs[place]);
  const series = chart.series.map(({ name, values }) => ({
    name,
    values: order.map(place => values[place]),
  }));
  return points({ ...chart, series }, parameterScale(sorted, across, 0.85 * AREA_WIDTH), sorted, true);
}

/** A group of bars for each name, or points where the bars would be too thin. With `eachOwnStyle`, a group is one bar. */
export function barChart(chart: Chart, names: string[], title: string, eachOwnStyle = false): Drawing {
  const { series, quantity } = chart;
  const x = namedScale(names, title);
  if (names.length * series.length > MOST_BARS) return points(chart, x, [...names.keys()], false);
  const scale = linearScale(endsIn(chart), quantity, true);
  const width = Math.min(30, (0.76 * AREA_WIDTH) / names.length / series.length);
  // Bars start at zero, so close values look alike. They are written out where there is room.
  const means = series.flatMap(({ values }) => values.flatMap(({ mean }) => mean ?? []));
  const decimals = Math.max(
    0,
    2 - magnitudeOf(Math.min(quantity.ceiling ? 99 : Infinity, Math.max(...means.map(Math.abs), 0))),
  );
  const textOf = (mean: number): string =>
    means.every(Number.isInteger)
      ? shortText(mean)
      : fixedText(mean, Math.max(decimals, mean && 1 - magnitudeOf(mean)));
  const isWritten = widest(means.map(textOf)) + 1 < width;
  const y = { ...scale, at: (value: number) => scale.at(value) * (isWritten ? 0.91 : 1 - INSET) };
  return framed(frameOf(chart, x, y, KEYS.bar), area => {
    const breadth = Math.min(width, (0.85 * (area.right - area.left)) / names.length / series.length);
    return series.flatMap(({ values }, index) =>
      values.flatMap((value, place): Element[] => {
        const { mean, high = mean } = value;
        const [centre, base] = area.at(place, 0);
        const middle = centre + breadth * (index - (series.length - 1) / 2);
        const above = (text: string, top: number): Element => ({
          text,
          x: middle,
          y: top - 2.5,
          anchor: 'middle',
        });
        // No value must not look like a value of zero.
        if (mean === undefined) return [above('×', base)];
        const end = area.at(place, mean)[1];
        const box = {
          left: middle - breadth / 2,
          right: middle + breadth / 2,
          top: Math.min(base, end),
          bottom: Math.max(base, end),
        };
        return [
          ...bar(eachOwnStyle ? place : index, box),
          ...interval(area, quantity, middle, value, 'black', Math.min(3, breadth / 4)),
          ...(isWritten
            ? [above(textOf(mean), Math.min(base, area.at(place, possible(quantity, high!))[1]))]
            : []),
        ];
      }),
    );
  });
}

/** Lines with a few markers, which stand at other places in each series. Intervals are a band, or lines at the markers. */
function curves(
  { series, quantity }: Chart,
  at: (place: number, value: number) => Point,
  hasBands: boolean,
): Element[] {
  const layers = series.map(({ values }, index): Element[][] => {
    const along = (places: number[], end: keyof Value): Point[] =>
      places.map(place => at(place, possible(quantity, values[place][end]!)));
    const stride = values.length > 2 * MARKERS_ON_A_CURVE ? Math.ceil(values.length / MARKERS_ON_A_CURVE) : 1;
    const isMarked = (place: number): boolean =>
      place % stride === Math.floor((stride * (index + 0.5)) / series.length);
    const present = stretches(values, 'mean');
    const marked = present.flatMap(places => (places.length === 1 ? places : places.filter(isMarked)));
    const intervals = hasBands
      ? stretches(values, 'low')
      : marked.filter(place => values[place].low !== undefined).map(place => [place]);
    return [
      intervals.map(places =>
        places.length === 1
          ? line([...along(places, 'low'), ...along(places, 'high')], { stroke: colourOf(index), width: 0.4 })
          : polygon([...along(places, 'low'), ...along(places, 'high').reverse()], {
              fill: colourOf(index),
              opacity: 0.16,
            }),
      ),
      present.map(places => line(along(places, 'mean'), penOf(index))),
      along(marked, 'mean').map(point => marker(index, point, 0.9)),
    ];
  });
  return [0, 1, 2].flatMap(layer => layers.flatMap(each => each[layer]));
}

export function timeChart(chart: Chart, times: number[], title: string): Drawing {
  // A band that passes a tick by a hair fits in the inset, and needs no further tick.
  const ends = endsIn(chart);
  const [least, most] = extentOf(ends.map(end => possible(chart.quantity, end)));
  const hair = 0.9 * INSET * (most - least);
  const y = inset(linearScale(ends.length > 0 ? [least + hair, most - hair] : [], chart.quantity), INSET);
  const x = linearScale(times, { title }, false, 8);
  return framed(frameOf(chart, x, y, KEYS.line), area =>
    curves(chart, (place, value) => area.at(times[place], value), true),
  );
}

/** The values are the percentiles at `percents`. A long tail gets a logarithmic axis, which leaves room for the rest. */
export function cdfChart(chart: Chart, percents: number[]): Drawing {
  const { quantity, series } = chart;
  const means = series.flatMap(({ values }) => values.flatMap(({ mean }) => mean ?? []));
  const [least, most] = extentOf(means);
  const median = means.toSorted((a, b) => a - b)[means.length >> 1];
  const x =
    least > 0 && most > 20 * median
      ? logScale(means, `${quantity.title}, log scale`)
      : linearScale(means, quantity);
  const y = linearScale([0, 1], { title: 'Cumulative probability' });
  return framed(frameOf(chart, x, inset(y, INSET), KEYS.line), area =>
    curves(chart, (place, value) => area.at(value, percents[place] / 100), false),
  );
}
