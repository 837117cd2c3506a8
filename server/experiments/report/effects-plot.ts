// An ablation's ranked effects with their intervals, one panel for each measure.

import { SIGN_CONVENTION, excludesZero } from '../../messages/ablation';
import type { AblationResult, Effect } from '../../messages/ablation';
import { COLUMN, LINE_HEIGHT, line } from '../drawing/drawing';
import type { Drawing, Element } from '../drawing/drawing';
import { framed } from '../drawing/frame';
import { inset, linearScale, namedScale } from '../drawing/scales';
import { colourOf, dot } from '../drawing/style';
import { svgOf } from '../drawing/svg';
import { widest, wrapped } from '../drawing/text';
import { measureDisplay } from './display';

const [ROW, MARGIN, LONGEST_LABEL] = [11, 2, 250];
const UNCLEAR = '#767676';

type Row = Effect & { label: string; colour: string };

function rowsOf({ whole, parts, protocol, against }: AblationResult, measure: string): Row[] {
  return [
    ...whole.map(effect => ({ ...effect, label: `${protocol} minus ${against}`, colour: 'black' })),
    ...parts.map(part => ({
      ...part,
      label: `${part.name} (${part.kind})`,
      colour: excludesZero(part) ? colourOf(0) : UNCLEAR,
    })),
  ].filter(row => row.measure === measure);
}

function panelOf(ranked: Row[], top: number, width: number): Drawing {
  const rows = ranked.toReversed();
  const ends = rows.flatMap(({ low, high }) => [low, high]);
  const { title, size, whole } = measureDisplay(rows[0].measure, ends);
  const quantity = { title: `${title.replace('(%)', '(percentage points)')}: effect`, whole };
  const x = inset(
    linearScale(ends.some(end => end !== 0) ? ends.map(end => end / size) : [-1, 1], quantity, true, 5),
    0.03,
  );
  const y = namedScale(
    rows.map(({ label }) => label),
    '',
  );
  return framed({ x, y, top, width, height: rows.length * ROW, grid: 'x' }, ({ at }) => [
    line([at(0, -1), at(0, rows.length)]),
    ...rows.flatMap((row, place) => [
      line([at(row.low / size, place), at(row.high / size, place)], { stroke: row.colour, width: 0.9 }),
      dot(at(row.effect / size, place), {
        stroke: row.colour,
        width: 0.6,
        fill: excludesZero(row) ? row.colour : 'white',
      }),
    ]),
  ]);
}

/** One column wide, unless the parts' names need more. */
export function effectsDrawing(result: AblationResult): Drawing {
  const panels = result.measures.map(measure => rowsOf(result, measure)).filter(rows => rows.length > 0);
  const width = Math.max(
    COLUMN,
    Math.ceil(2 * Math.min(LONGEST_LABEL, widest(panels.flat().map(({ label }) => label)))),
  );
  const elements: Element[] = [];
  let height = 0;
  const write = (note: string): void => {
    for (const text of wrapped(note, width - 2 * MARGIN))
      elements.push({ text, x: MARGIN, y: (height += LINE_HEIGHT) });
  };
  write(`${result.protocol} in ${result.scenario}, ${result.seeds.length} seeds: ${SIGN_CONVENTION}.`);
  write('Lines are 95% intervals. A hollow dot means that the interval includes zero.');
  for (const rows of panels) {
    const panel = panelOf(rows, height + 4, width);
    elements.push(...panel.elements);
    height = panel.height;
  }
  for (const { name, kind, measure } of result.unranked)
    write(`Not ranked${measure ? ` for ${measure}` : ''}: ${name} (${kind})`);
  return { width, height: height + 4, elements };
}

export const effectsPlot = (result: AblationResult): string => svgOf(effectsDrawing(result));
