// Which plots a study gets, and their names.

import { pointsOf } from '../../../language/scenario/experiment';
import type { Axis, MeasureInfo } from '../../../language/scenario/experiment';
import { barChart, cdfChart, lineChart, timeChart } from '../drawing/charts';
import type { Value } from '../drawing/charts';
import type { Drawing } from '../drawing/drawing';
import { heatMap } from '../drawing/heat-map';
import { linearScale, namedScale } from '../drawing/scales';
import { svgOf } from '../drawing/svg';
import { plotId } from '../outdated';
import type { Study } from '../store';
import type { Curve } from './curves';
import { axisDisplay, axisTexts, axisName, inUnit, settingText } from './display';
import type { Display } from './display';
import type { Summary } from './statistics';

export interface Figure {
  measure: string;
  /** Of its files, without the ending. */
  name: string;
  drawing: Drawing;
  svg: string;
}

/** A drawing, and what follows the measure in its files' names. */
type Drawn = [suffix: (string | number)[], drawing: Drawing];

const MOST_FIGURES_OF_A_KIND = 24;
/** With one protocol, the curves of up to this many values of a parameter share a plot. */
const MOST_CURVES = 6;

const firstPoints = (axes: Axis[]): number[][] => pointsOf(axes).slice(0, MOST_FIGURES_OF_A_KIND);
const numbered = (point: number[]): number[] => point.map(place => place + 1);

/** The first axis runs across each plot, and each setting of the others gets a plot of its own. */
function meanPlots({ axes, labels }: Study, display: Display, summaries: Summary[]): Drawn[] {
  const byPlace = new Map(summaries.map(each => [`${each.point} ${each.contender}`, inUnit(display, each)]));
  const valueAt = (point: number[], contender: number): Value => byPlace.get(`${point} ${contender}`) ?? {};
  if (axes.length === 0) {
    const series = [{ values: labels.map((_, contender) => valueAt([], contender)) }];
    return [[[], barChart({ heading: '', quantity: display, series }, labels, '', true)]];
  }
  const [first, second] = axes.map(axisDisplay);
  const plots = firstPoints(axes.slice(1)).map((rest): Drawn => {
    const series = labels.map((name, contender) => ({
      name,
      values: first.texts.map((_, place) => valueAt([place, ...rest], contender)),
    }));
    const chart = { heading: settingText(axes.slice(1), rest), quantity: display, series };
    const { numbers = [], texts, title } = first;
    const isLine = numbers.length > 1 && new Set(numbers).size === numbers.length;
    return [numbered(rest), isLine ? lineChart(chart, numbers, first) : barChart(chart, texts, title)];
  });
  if (!second || first.texts.length < 2 || second.texts.length < 2) return plots;

  // All maps of a measure have the same shades, so that they can be compared.
  const shades = linearScale(
    [...byPlace.values()].flatMap(({ mean }) => mean ?? []),
    display,
  );
  const [columns, rows] = [first, second].map(({ numbers, texts }) =>
    [...texts.keys()].sort((a, b) => (numbers ? numbers[a] - numbers[b] : 0)),
  );
  const x = namedScale(
    columns.map(place => first.texts[place]),
    first.title,
  );
  const y = namedScale(
    rows.map(place => second.texts[place]),
    second.title,
  );
  const maps = firstPoints(axes.slice(2))
    .flatMap(rest => labels.map((label, contender) => ({ rest, label, contender })))
    .slice(0, MOST_FIGURES_OF_A_KIND)
    .map(({ rest, label, contender }): Drawn => {
      const heading = [label, settingText(axes.slice(2), rest)].filter(Boolean).join('; ');
      const means = columns.map(column => rows.map(row => valueAt([column, row, ...rest], contender).mean));
      return [['map', ...numbered([contender, ...rest])], heatMap(heading, x, y, shades, means)];
    });
  return [...plots, ...maps];
}

function curvePlot(
  { shape }: MeasureInfo,
  heading: string,
  display: Display,
  curves: { name: string; curve?: Curve }[],
): Drawing {
  const keys = [...new Set(curves.flatMap(({ curve }) => curve?.keys ?? []))];
  const numbers = keys.filter(key => typeof key === 'number').sort((a, b) => a - b);
  const isCurve = shape === 'time' || shape === 'distribution';
  const series = curves.map(({ name, curve }) => {
    const byKey = new Map(curve?.keys.map((key, place) => [key, curve.estimates[place]]));
    return { name, values: (isCurve ? numbers : keys).map(key => inUnit(display, byKey.get(key) ?? {})) };
  });
  const chart = { heading, quantity: display, series };
  if (shape === 'time') return timeChart(chart, numbers, 'Time (s)');
  if (shape === 'distribution') return cdfChart(chart, numbers);
  return barChart(chart, keys.length > 0 ? keys.map(String) : [''], shape === 'node' ? 'Node' : 'Flow');
}

/** Each setting gets a plot, with a curve for each protocol. A single protocol has one for each value of the first axis. */
function curvePlots(
  { axes, labels }: Study,
  measure: MeasureInfo,
  display: Display,
  curves: Curve[],
): Drawn[] {
  const byPlace = new Map(curves.map(curve => [`${curve.point} ${curve.contender}`, curve]));
  const shared = labels.length === 1 && axes[0]?.values.length <= MOST_CURVES ? axes[0] : undefined;
  const others = axes.slice(shared ? 1 : 0);
  return firstPoints(others).map(rest => {
    const series = shared
      ? axisTexts(shared).map((name, place) => ({ name, curve: byPlace.get(`${[place, ...rest]} 0`) }))
      : labels.map((name, contender) => ({ name, curve: byPlace.get(`${rest} ${contender}`) }));
    const heading = [settingText(others, rest), shared && `${axisName(shared)}:`].filter(Boolean).join('; ');
    return [numbered(rest), curvePlot(measure, heading, display, series)];
  });
}

export function plotsOf(
  study: Study,
  displays: Map<string, Display>,
  summaries: Summary[],
  curves: Curve[],
): Figure[] {
  const taken = new Set<string>();
  return [...displays].flatMap(([measure, display]) => {
    // Most disks on Windows and macOS take `Delay` and `delay` for one name.
    let stem = measure;
    while (taken.has(stem.toLowerCase())) stem += '_';
    taken.add(stem.toLowerCase());
    const drawn = study.measures.includes(measure)
      ? meanPlots(
          study,
          display,
          summaries.filter(each => each.measure === measure),
        )
      : curvePlots(
          study,
          study.definitions!.find(({ name }) => name === measure)!,
          display,
          curves.filter(each => each.measure.name === measure),
        );
    return drawn.map(([suffix, drawing]) => {
      const name = [stem, ...suffix].join('-');
      return { measure, name, drawing, svg: svgOf(drawing, plotId(name)) };
    });
  });
}
