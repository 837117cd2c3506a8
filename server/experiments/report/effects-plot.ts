// An ablation's ranked effects with their intervals, one panel for each measure.

import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { SIGN_CONVENTION, excludesZero, numberText } from '../../messages/ablation';
import type { AblationResult, Effect } from '../../messages/ablation';
import { figureLabel } from './units';

const [PLOT_WIDTH, ROW, LINE, LETTER, TOP, BOTTOM] = [440, 22, 18, 7.2, 10, 48];
const [CLEAR, UNCLEAR] = ['#0072B2', '#767676'];
const SVG = 'http://www.w3.org/2000/svg';

type Row = Effect & { label: string; colour: string };

function rowsOf({ whole, parts, protocol, against }: AblationResult, measure: string): Row[] {
  return [
    ...whole.map(effect => ({ ...effect, label: `${protocol} minus ${against}`, colour: 'black' })),
    ...parts.map(part => ({
      ...part,
      label: `${part.name} (${part.kind})`,
      colour: excludesZero(part) ? CLEAR : UNCLEAR,
    })),
  ].filter(row => row.measure === measure);
}

function panelOf(document: Document, rows: Row[], marginLeft: number): Element {
  const ends = rows.flatMap(({ low, high }) => [low, high]);
  const panel = Plot.plot({
    document,
    width: marginLeft + PLOT_WIDTH,
    height: TOP + rows.length * ROW + BOTTOM,
    marginLeft,
    marginRight: 30,
    marginTop: TOP,
    marginBottom: BOTTOM,
    x: {
      label: `Effect on ${figureLabel(rows[0].measure)}`,
      labelAnchor: 'center',
      labelArrow: 'none',
      labelOffset: 38,
      domain: ends.some(end => end !== 0) ? [Math.min(0, ...ends), Math.max(0, ...ends)] : [-1, 1],
      inset: 12,
      grid: true,
      ticks: 6,
      tickFormat: numberText,
    },
    y: { type: 'point', label: null, domain: rows.map(({ label }) => label), tickSize: 0 },
    color: { type: 'identity' },
    marks: [
      Plot.frame({ strokeWidth: 0.75 }),
      Plot.ruleX([0]),
      Plot.ruleY(rows, { y: 'label', x1: 'low', x2: 'high', stroke: 'colour', strokeWidth: 1.5 }),
      Plot.dot(rows, {
        y: 'label',
        x: 'effect',
        r: 4,
        stroke: 'colour',
        fill: (row: Row) => (excludesZero(row) ? row.colour : 'white'),
      }),
    ],
  });
  panel.querySelector('style')?.remove();
  for (const name of ['font-size', 'font-family']) panel.removeAttribute(name);
  return panel;
}

export function effectsPlot(result: AblationResult): string {
  const { document } = parseHTML('<html></html>');
  const panels = result.measures.map(measure => rowsOf(result, measure)).filter(rows => rows.length > 0);
  const marginLeft = Math.ceil(20 + LETTER * Math.max(20, ...panels.flat().map(({ label }) => label.length)));
  const root = document.createElementNS(SVG, 'svg');
  const add = (name: string, attributes: Record<string, string | number>): Element => {
    const element = root.appendChild(document.createElementNS(SVG, name));
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
    return element;
  };
  let [width, height] = [marginLeft + PLOT_WIDTH, 0];
  const write = (text: string): void => {
    height += LINE;
    width = Math.max(width, Math.ceil(20 + 0.9 * LETTER * text.length));
    add('text', { x: 10, y: height }).textContent = text;
  };
  add('rect', { width: '100%', height: '100%', fill: 'white' });
  write(`${result.protocol} in ${result.scenario}, ${result.seeds.length} seeds: ${SIGN_CONVENTION}.`);
  write('Lines are 95% intervals. A hollow dot means that the interval includes zero.');
  for (const rows of panels) {
    const panel = panelOf(document, rows, marginLeft);
    add('g', { transform: `translate(0,${height})` }).appendChild(panel);
    height += Number(panel.getAttribute('height'));
  }
  for (const { name, kind, measure } of result.unranked)
    write(`Not ranked${measure ? ` for ${measure}` : ''}: ${name} (${kind})`);
  const attributes = {
    xmlns: SVG,
    width,
    height: height + 10,
    viewBox: `0 0 ${width} ${height + 10}`,
    color: 'black',
    'font-size': 13,
    'font-family': 'Helvetica, Arial, sans-serif',
  };
  for (const [name, value] of Object.entries(attributes)) root.setAttribute(name, String(value));
  return root.outerHTML;
}
