import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { pointsOf } from '../../../language/scenario/experiment';
import type { Study } from '../store';
import type { Summary } from './statistics';
import { axisLabel, axisValue, figureLabel, pointText } from './units';

export interface Figure {
  measure: string;
  file: string;
  caption: string;
  svg: string;
}

/** Okabe and Ito's colours, which most colour-blind readers can tell apart. The symbols do it in print. */
const COLOURS = ['#0072B2', '#D55E00', '#009E73', '#CC79A7', '#E69F00', '#56B4E9', '#000000'];
const SYMBOLS = ['circle', 'square', 'triangle', 'diamond', 'star', 'cross', 'wye'] as const;
const [WIDTH, HEIGHT, LEGEND_ROW, MARGIN] = [480, 300, 17, 68];
const MOST_FIGURES_OF_A_MEASURE = 24;

/** Marks that make a legend inside the picture, and the rows that it takes. */
function legendOf(labels: string[]): { rows: number; marks(top: number): Plot.Markish[] } {
  let [x, row] = [0, 0];
  const places = labels.map(label => {
    const width = 28 + 7.5 * label.length;
    if (x > 0 && x + width > WIDTH - MARGIN) [x, row] = [0, row + 1];
    x += width;
    return { dx: x - width + 6, row };
  });
  return {
    rows: row + 1,
    marks: top =>
      places.flatMap(({ dx, row }, index) => {
        const place = { frameAnchor: 'top-left', dy: 12 + row * LEGEND_ROW - top } as const;
        return [
          Plot.dot([0], {
            ...place,
            dx,
            r: 4,
            fill: COLOURS[index % COLOURS.length],
            symbol: SYMBOLS[index % SYMBOLS.length],
          }),
          Plot.text([labels[index]], { ...place, dx: dx + 9, lineAnchor: 'middle' }),
        ];
      }),
  };
}

function draw({ axes: [axis], labels }: Study, measure: string, summaries: Summary[]): string {
  const xs = axis ? axis.values.map((_, place) => axisValue(axis, place)) : labels;
  const numeric = typeof xs[0] === 'number' && xs.length > 1;
  const legend = legendOf(axis ? labels : []);
  const marginTop = 14 + legend.rows * LEGEND_ROW;
  const series = labels.flatMap((_, contender): Plot.Markish[] => {
    const data = summaries
      .filter(each => each.contender === contender)
      .map(each => ({ ...each, x: xs[axis ? each.point[0] : contender] }));
    const colour = COLOURS[contender % COLOURS.length];
    // Side by side, so that the intervals do not hide each other.
    const place = { x: 'x', dx: axis ? (contender - (labels.length - 1) / 2) * (numeric ? 4 : 12) : 0 };
    return [
      numeric && Plot.line(data, { ...place, y: 'mean', stroke: colour, sort: 'x' }),
      Plot.ruleX(
        data.filter(each => each.low !== undefined),
        { ...place, y1: each => Math.max(0, each.low), y2: 'high', stroke: colour, marker: 'tick' },
      ),
      Plot.dot(data, {
        ...place,
        y: 'mean',
        r: 4,
        fill: colour,
        symbol: SYMBOLS[contender % SYMBOLS.length],
      }),
    ].filter(mark => mark !== false);
  });
  const plot = Plot.plot({
    document: parseHTML('<html></html>').document,
    width: WIDTH,
    height: HEIGHT + marginTop,
    marginTop,
    marginLeft: MARGIN,
    marginBottom: 44,
    x: {
      label: axis ? axisLabel(axis) : null,
      labelAnchor: 'center',
      labelArrow: 'none',
      ...(numeric
        ? { inset: 20, ticks: xs.length <= 10 ? (xs as number[]) : 8 }
        : { type: 'point', domain: xs }),
    },
    y: {
      label: figureLabel(measure),
      labelAnchor: 'center',
      labelArrow: 'none',
      grid: true,
      zero: true,
      nice: true,
    },
    marks: [Plot.frame({ strokeWidth: 0.75 }), ...series, ...legend.marks(marginTop)],
  });
  plot.querySelector('style')?.remove();
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    color: 'black',
    'font-size': '13',
    'font-family': 'Helvetica, Arial, sans-serif',
  };
  for (const [name, value] of Object.entries(attributes)) plot.setAttribute(name, value);
  return plot.outerHTML;
}

/** The first axis runs across each plot, and each setting of the others gets a plot of its own. */
export function figuresOf(study: Study, summaries: Summary[]): Figure[] {
  const others = study.axes.slice(1);
  return study.measures.flatMap(measure =>
    pointsOf(others)
      .slice(0, MOST_FIGURES_OF_A_MEASURE)
      .map(rest => ({
        measure,
        file: `${[measure, ...rest.map(place => place + 1)].join('-')}.svg`,
        caption: pointText(others, rest),
        svg: draw(
          study,
          measure,
          summaries.filter(each => each.measure === measure && each.point.slice(1).join() === rest.join()),
        ),
      })),
  );
}
