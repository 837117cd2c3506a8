import { copyFileSync, existsSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { barChart, cdfChart, lineChart, timeChart } from '../../server/experiments/drawing/charts';
import { withMargin } from '../../server/experiments/drawing/digits';
import { linearScale } from '../../server/experiments/drawing/scales';
import { svgOf } from '../../server/experiments/drawing/svg';
import { widthOf } from '../../server/experiments/drawing/text';
import { outdatedIn } from '../../server/experiments/outdated';
import { filesOf } from '../../server/experiments/report';
import { escaped } from '../../server/experiments/report/latex';
import { studyOf } from '../../server/experiments/runner';
import { wordsOf } from '../../server/experiments/words';
import { FUZZ } from '../language/mutations';
import { copyOfReleased } from '../release/fixtures';
import { compile, hopstep, scratch } from '../support';

const fileWith = (items: string, scenario = '') => `
  protocol P { param WAIT = 1s counter routeErrors }
  protocol Q extends P {}
  scenario S { param NODES = 4 param RATE = 2/s param FAST = true protocol P nodes NODES
    movement scatter(width: NODES * 50m, height: 100m) ${scenario} run 4s }
  experiment E { scenario S seeds 1..3 ${items} }`;

/** The report of runs that gave what `resultsOf` says. */
function report(items: string, resultsOf = _job => ({}), scenario = '') {
  const study = studyOf(compile(fileWith(items, scenario)).experiments[0]);
  const blank = { fingerprint: '0', drops: {}, counters: {}, delivered: 1 };
  const made = filesOf(
    study,
    study.jobs.map(job => ({ format: 1, results: { ...blank, ...resultsOf(job) } })),
  );
  const textsOf = (name: string) =>
    made.drawings.get(`plots/${name}`).elements.flatMap(({ text }) => text ?? []);
  return { ...made, textsOf };
}

const ticksOf = (values: number[], quantity = {}, fromZero = false) =>
  linearScale(values, { title: '', ...quantity }, fromZero)
    .ticks.map(({ text }) => text)
    .join(' ');

describe('ranges and digits', () => {
  test('suit the data', () => {
    expect(ticksOf([98.4, 99.6])).toBe('98.4 98.6 98.8 99.0 99.2 99.4 99.6');
    expect(ticksOf([-20, 160], { floor: 0, ceiling: 100 })).toBe('0 20 40 60 80 100');
    expect(ticksOf([98.4, 99.6], {}, true)).toBe('0 20 40 60 80 100');
    expect(ticksOf([0.2, 1.7], { whole: true })).toBe('0 1 2');
    expect(ticksOf([0.3, 0.1 + 0.2])).toBe('0.00 0.05 0.10 0.15 0.20 0.25 0.30');
    expect(ticksOf([-3, 1])).toBe('−3 −2 −1 0 1');
  });

  test.each([
    [99.9, 0.114, '99.90 ± 0.11'],
    [12345.6, 432, '12350 ± 430'],
    [1.2345, 0.0996, '1.23 ± 0.10'],
    [-0.001, 2, '0.0 ± 2.0'],
    [99.9987, 0, '99.9987 ± 0'],
  ])('%d ± %d is %s', (mean, margin, text) => expect(withMargin(mean, margin)).toBe(text));

  test('any data and any names stay on the page', () => {
    const number = fc.oneof(fc.constant(0), fc.integer(), fc.double({ min: -1e18, max: 1e18, noNaN: true }));
    const value = fc.option(
      fc
        .tuple(number, number)
        .map(([mean, by]) => ({ mean, low: mean - Math.abs(by), high: mean + Math.abs(by) })),
      { nil: {} },
    );
    const text = fc.string({ unit: 'binary', maxLength: 80, size: 'max' });
    const series = fc.array(
      fc.record({ name: text, values: fc.array(value, { minLength: 3, maxLength: 3 }) }),
      { minLength: 1, maxLength: 14 },
    );
    fc.assert(
      fc.property(series, text, (series, title) => {
        const chart = { heading: title, quantity: { title }, series };
        for (const drawing of [
          lineChart(chart, [1, 1000, 10], { title }),
          barChart(chart, [title, 'b', 'c'], title),
          timeChart(chart, [1, 2, 3], title),
          cdfChart(chart, [0, 50, 100]),
        ]) {
          expect(svgOf(drawing).replace(/>[^<]*</g, '><')).not.toMatch(/NaN|Infinity/);
          const outside = drawing.elements.filter(({ text, x, y, anchor, angle }) => {
            if (text === undefined || angle) return false;
            const left = x - widthOf(text) * ({ middle: 0.5, end: 1 }[anchor] ?? 0);
            return left < 0 || left + widthOf(text) > drawing.width || y < 6 || y > drawing.height;
          });
          expect(outside).toEqual([]);
        }
      }),
      { ...FUZZ, numRuns: 40 },
    );
  });
});

describe('a report', () => {
  test('names things in words, in units that suit the data or that the title asks for', () => {
    const { textsOf, files } = report(
      'vary NODES in 4, 8 measure pdr, meanDelay, throughput, routeErrors measure meanDelay as slow "Latency (s)"',
      ({ seed, point }) => ({
        pdr: [0.984, 0.996][point[0]] + (seed - 2) / 1000,
        meanDelay: 0.02,
        throughput: 64_000,
        counters: { routeErrors: 2 },
        measures: { slow: { values: [0.02] } },
      }),
    );
    expect(textsOf('pdr').join('|')).toBe(
      'P|Packet delivery ratio (%)|98.0|98.5|99.0|99.5|100.0|4|8|Number of nodes',
    );
    expect(textsOf('meanDelay')).toEqual(expect.arrayContaining(['Mean end-to-end delay (ms)', '20']));
    expect(textsOf('slow')).toEqual(expect.arrayContaining(['Latency (s)', '0.020']));
    expect(textsOf('throughput')).toContain('Throughput (kb/s)');
    expect(textsOf('routeErrors').slice(1, 5)).toEqual(['Route errors', '0', '1', '2']);
    expect(files.get('summary.tex')).toContain('8 & 99.60 $\\pm$ 0.25 \\\\');
    expect(['MAX_SPEED', 'sentRREQs', 'sentRREQ', 'rtsThreshold'].map(wordsOf)).toEqual([
      'maximum speed',
      'sent RREQs',
      'sent RREQ',
      'RTS threshold',
    ]);
  });

  test('writes the values on bars, and tells no value from zero', () => {
    const { textsOf } = report('compare P, Q, Q as R measure pdr', ({ contender }) => ({
      pdr: [0.984, 0.996][contender],
    }));
    expect(textsOf('pdr').join(' ')).toBe('Packet delivery ratio (%) 0 20 40 60 80 100 P Q R 98.4 99.6 ×');
  });

  test('has a heat map for each protocol, with each mean in its own cell', () => {
    const { drawings } = report(
      'compare P, Q vary NODES in 8, 4 vary RATE in 1/s, 3/s measure sent',
      ({ point, contender }) => ({
        sent: 101 + 100 * contender + 10 * point[0] + point[1],
      }),
    );
    expect([...drawings.keys()].join(' ')).toBe(
      'plots/sent-1 plots/sent-2 plots/sent-map-1 plots/sent-map-2',
    );
    const at = (text: string) => drawings.get('plots/sent-map-2').elements.find(each => each.text === text);
    for (const [mean, nodes, rate] of [
      ['201', '8', '1'],
      ['212', '4', '3'],
    ]) {
      expect(at(mean).x).toBeCloseTo(at(nodes).x);
      expect(at(mean).y).toBeCloseTo(at(rate).y);
    }
  });

  test('plots measures over time, as a CDF, and by node', () => {
    const measures = {
      alive: { keys: [2, 4], values: [4, 3] },
      delay: { keys: [0, 25, 50, 75, 100], values: [0.001, 0.002, 0.004, 0.01, 2] },
      load: { keys: ['n0', 'n1'], values: [5, 7] },
    };
    const { textsOf } = report(
      'vary RATE in 1/s, 3/s measure nodes.count as alive "Nodes alive" every 2s measure delays as delay measure sent as load for each node n',
      () => ({ measures }),
    );
    expect(textsOf('alive')).toEqual(expect.arrayContaining(['1/s', '3/s', 'Nodes alive', 'Time (s)']));
    expect(textsOf('delay').slice(-5)).toEqual([
      '1',
      '10',
      '100',
      '1000',
      'End-to-end delay (ms), log scale',
    ]);
    expect(textsOf('load').slice(-7)).toEqual(['n0', 'n1', 'Node', '5', '7', '5', '7']);
  });

  test('describes the set-up that was really used', () => {
    const scenario =
      'medium wifi(range: 100m) role odd of 25 percent runs Q traffic random(flows: 1, rate: RATE, destinations: n2, avoiding: odd) warmup 1s';
    const { files, page } = report('compare P(WAIT: 2s) as Slow vary NODES in 4, 8', undefined, scenario);
    const latex = files.get('setup.tex').replaceAll('\\raggedright ', '');
    for (const text of [
      'We simulated Slow (P(WAIT: 2s))',
      'The number of nodes was 4 or 8, and the simulated time 4 s. The figures leave out a warm-up of 1 s.',
      'Medium: IEEE 802.11 DCF (range: 100 m; data rate: 2 Mb/s).',
      'width: 200 m or 400 m',
      'destinations: n2; avoiding: odd',
      'Role odd: drawn by the seed (share: 25\\%; protocol: Q).',
      'Sense range & 220 m',
      // Pt h⁴ / d⁴ at 100 m, and not the default that `range` replaces.
      'Receive threshold & 14.26806 nW',
      'Runs of each setting & 3 seeds (1 to 3)',
    ])
      expect(latex).toContain(text);
    expect(page([])).toContain('The number of nodes was 4 or 8');
  });

  test("keeps the author's text as text, and prints no character that the font lacks", () => {
    expect(escaped('[a]_b & 5% \\input{x}\n$#^~--')).toBe(
      '{[}a{]}\\_b \\& 5\\% \\textbackslash{}input\\{x\\} \\$\\#\\textasciicircum{}\\textasciitilde{}-{}-',
    );
    const { files, drawings, shortfalls } = report(
      'measure sent as a "<b>Ω & я" measure sent as b "延迟" measure sent as A',
    );
    expect(files.get('plots/a.svg')).toContain('>&lt;b>Ω &amp; я<');
    expect(files.get('plots/b.svg')).toContain('>延迟<');
    expect([...drawings.keys()]).toEqual(['plots/a', 'plots/A_']);
    expect(shortfalls.join()).toMatch(/of b have no PDF or PNG.* lacks 延 迟/);
  });
});

describe('the files of plots', () => {
  test('are PDF and PNG too, are the same each time, and give way when the study changes', () => {
    const folder = scratch({ 'e.hop': fileWith('measure sent, dropped') });
    const plot = (name: string, out = 'out') => join(folder, out, 'plots', name);
    const run = (out: string) =>
      expect(hopstep(['experiment', 'e.hop', '--out', out], folder).status).toBe(0);
    vi.stubEnv('HOPSTEP_SVG_ONLY', '');
    onTestFinished(() => void vi.unstubAllEnvs());
    run('out');
    const [pdf, png] = ['sent.pdf', 'sent.png'].map(name => readFileSync(plot(name)));
    expect(pdf.toString('latin1')).toMatch(/^%PDF[^]*\/MediaBox \[0 0 241 /);
    expect(pdf.includes('/FontFile2')).toBe(true);
    expect([png.readUInt32BE(16), png.readUInt32BE(png.indexOf('pHYs') + 4)]).toEqual([1004, 11811]);

    copyFileSync(plot('dropped.svg'), plot('mine.svg'));
    const written = statSync(plot('sent.svg')).mtimeMs;
    writeFileSync(plot('sent.pdf'), 'damaged');
    writeFileSync(plot('sent.png'), readFileSync(plot('dropped.png')));
    writeFileSync(join(folder, 'e.hop'), fileWith('measure sent'));
    run('out');
    expect([readFileSync(plot('sent.pdf')).equals(pdf), readFileSync(plot('sent.png')).equals(png)]).toEqual([
      true,
      true,
    ]);
    expect(statSync(plot('sent.svg')).mtimeMs).toBe(written);
    expect(readdirSync(plot(''))).toEqual(['mine.svg', 'sent.pdf', 'sent.png', 'sent.svg']);
    expect(existsSync(plot('dropped.pdf', 'out/earlier/outdated'))).toBe(true);
  });

  test('of the first release are known to be ours', () => {
    const current = new Set(['runs.csv', 'summary.csv', 'differences.csv', 'plots/pdr.svg']);
    expect(outdatedIn(copyOfReleased('stored/whole'), current)).toEqual(['plots/offered.svg']);
  });
});
