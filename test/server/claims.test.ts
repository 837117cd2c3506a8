import { readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { areSoundClaims } from '../../language/scenario/claims';
import { format } from '../../language/syntax/format';
import { filesOf } from '../../server/experiments/report';
import { judgeClaims, verdictOn } from '../../server/experiments/report/claims';
import { studyOf } from '../../server/experiments/runner';
import { FUZZ } from '../language/mutations';
import { analyse, compile, hopstep, scratch } from '../support';

const NOT_REPRODUCED = 'not reproduced in this set-up';

const textWith = (claims: string) => `protocol P {
    param N = 1
    param EXTRA = 0
    counter ticks
    rule tick on start { count ticks by 10 * N + EXTRA }
}
scenario S {
    param PAUSE = 0s
    protocol P
    links { A }
    run 1s
}
experiment E {
    scenario S
    compare P, P(EXTRA: 2) as More
    vary N in 1, 4
    vary PAUSE in 0s, 1s
    seeds 1..3
    measure ticks, meanDelay
    ${claims}
}
`;
const studyWith = (claims: string) => studyOf(compile(textWith(claims)).experiments[0]);
const runsOf = (study, resultsOf) =>
  study.jobs.map(job => ({ format: 1, results: { drops: {}, counters: {}, ...resultsOf(job) } }));

test.each([
  ['>', undefined, 1, 2, 'holds'],
  ['>', undefined, 0, 2, NOT_REPRODUCED],
  ['>', 0.2, 8, 25, 'holds'],
  ['>', 0.2, 30, 40, 'holds'],
  ['>', 0.2, 2, 9, 'same direction'],
  ['>', 0.2, -5, 30, 'undecided'],
  ['>', 0.2, -5, 9, NOT_REPRODUCED],
  ['>', 0.2, -30, -25, NOT_REPRODUCED],
  ['<', 0.2, -25, -8, 'holds'],
  ['<', 0.2, -9, -2, 'same direction'],
  ['<', 0.2, 8, 25, NOT_REPRODUCED],
  ['==', 0.05, 1, 4, 'holds'],
  ['==', 0.05, -9, 4, 'undecided'],
  ['==', 0.05, -9, -6, NOT_REPRODUCED],
] as const)('%s by %s, measured as %i to %i of 100: %s', (relation, size, low, high, verdict) => {
  expect(verdictOn({ relation, size }, low, high, 100)).toBe(verdict);
});

describe('judging', () => {
  test('averages each seed over the pooled values before it takes the interval', () => {
    const study = studyWith('claim "" ticks of More > P where PAUSE in 1000ms over N');
    const runs = runsOf(study, ({ contender, seed, point: [n, pause] }) => ({
      counters: { ticks: 100 * seed + contender * (pause ? seed * (1 + 2 * n) : -50) },
    }));
    const [only, ...others] = judgeClaims(study, runs);
    expect(others).toEqual([]);
    // The differences are 2, 4 and 6, and Student's factor for three values is 4.303.
    expect(only).toMatchObject({ n: 3, mean: 4, base: 200, seen: 'no significant difference' });
    expect(only.high).toBeCloseTo(4 + (4.3027 * 2) / Math.sqrt(3), 3);
  });

  test('says which seeds have no value, and needs two that have', () => {
    const study = studyWith('claim "" meanDelay of More < P where PAUSE in 0s');
    const runs = runsOf(study, ({ contender, seed, point: [n] }) => ({
      delivered: contender && seed <= n + 1 ? 0 : 1,
      meanDelay: 2 - contender,
    }));
    expect(judgeClaims(study, runs)).toMatchObject([
      { n: 2, verdict: 'holds', note: '1 of 3 seeds left out, in which a run has no meanDelay' },
      { verdict: 'not judged', note: '2 of 3 seeds left out, in which a run has no meanDelay' },
    ]);
  });

  test('stored claims that are damaged are refused, or else judged without a crash', () => {
    const study = studyWith('claim "a" ticks of More > P by 5% where N in 4 over PAUSE');
    const runs = runsOf(study, ({ seed }) => ({ counters: { ticks: seed } }));
    const [claim] = study.claims!;
    const odd = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.integer({ min: -1, max: 3 }));
    const axes = fc.array(
      fc.oneof(odd, fc.record({ places: fc.array(odd, { maxLength: 2 }), pooled: fc.boolean() })),
      { maxLength: 3 },
    );
    fc.assert(
      fc.property(fc.constantFrom(...Object.keys(claim)), fc.oneof(odd, axes), (key, value) => {
        const claims = [{ ...claim, [key]: value }];
        if (areSoundClaims(claims, 2, [2, 2]))
          expect(filesOf({ ...study, measures: [], claims }, runs).verdicts.join()).not.toMatch(
            /NaN|undefined/,
          );
      }),
      FUZZ,
    );
    expect(
      [[claim], [null], [{ ...claim, against: 2 }]].map(each => areSoundClaims(each as never, 2, [2, 2])),
    ).toEqual([true, false, false]);
  });
});

test('verdicts go to the terminal, the report and claims.csv, and a merge judges again', () => {
  const claim = 'claim "=<b>" ticks of More > P by 10% over PAUSE';
  const folder = scratch({ 'study.hop': textWith(claim) });
  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  const experiment = () => hopstep(['experiment', 'study.hop', '--out', 'out', '--jobs', '1'], folder);
  const { status, stdout } = experiment();
  expect(status).toBe(0);
  expect(stdout.split('\n').slice(0, 3)).toEqual([
    '=<b>: ticks of More > P by 10%',
    '  N = 1; mean over PAUSE = 0s, 1s: holds, +20% (+20% to +20%)',
    '  N = 4; mean over PAUSE = 0s, 1s: same direction, +5% (+5% to +5%)',
  ]);
  expect(read('out/claims.csv').split('\n')[1]).toBe(
    `'=<b>,ticks,More,P,higher,0.1,"N = 1; mean over PAUSE = 0s, 1s",3,2,2,2,0.2,0.2,0.2,holds,higher,`,
  );
  expect(read('out/report.html')).toMatch(/=&lt;b>: ticks of More[^]*same direction/);

  rmSync(join(folder, 'out/runs', `${JSON.parse(read('out/experiment.json')).jobs[0].id}.json`));
  expect(hopstep(['merge', 'out', '--out', 'merged'], folder).stdout).toMatch(
    /N = 1.*: not judged \(1 of its 12 runs failed or are missing\)\n.*N = 4.*: same direction/,
  );

  writeFileSync(join(folder, 'study.hop'), textWith(''));
  expect(experiment().stderr).toContain('23 from before');
  expect(read('out/claims.csv')).toBe('');
});

test.each([
  ['pdr of More > P', 'pdr', "E has no measure 'pdr'"],
  ['ticks of Mor > P', 'Mor', "E has no protocol 'Mor'"],
  ['ticks of More > More', 'More', 'two different protocols'],
  ['ticks of More == P', 'P', "'within 2%'"],
  ['ticks of More > P within 2%', 'within 2%', "write 'by'"],
  ['ticks of More > P by 0%', 'by 0%', 'above zero'],
  ['ticks of More > P by 2s%', 'by 2s%', 'plain percentage'],
  ['ticks of More > P where N in 2', '2', 'N is varied over 1, 4'],
  ['ticks of More > P where N in 1, 1', '1', 'given twice'],
  ['ticks of More > P where N in 1 where N in 4', 'N', 'given twice'],
  ['ticks of More > P over EXTRA', 'EXTRA', "E has no parameter 'EXTRA'"],
])('claim "" %s is refused at %s', (claim, place, message) => {
  const text = textWith(`claim "" ${claim}`);
  const found = analyse(text)
    .diagnostics.filter(({ severity }) => severity === 'error')
    .map(({ message, span: { range } }) => [
      text.split('\n')[range.start.line].slice(range.start.character, range.end.character),
      message,
    ]);
  expect(found).toEqual([[place, expect.stringContaining(message)]]);
});

test("a claim's words are still names", () => {
  const { experiments } = compile(`protocol claim {
      param where = 1
      counter of
      var over = 0
      rule within on start { let claim = where over += claim count of by over }
    }
    scenario over { protocol claim links { within } run 1s }
    experiment of {
      scenario over
      compare claim, claim as over
      vary where in 1, 2
      seeds 1
      measure of
      claim "" of of over == claim within 1% where where in 2 over where
    }`);
  expect(experiments[0].claims).toEqual([
    {
      text: '',
      measure: 'of',
      contender: 1,
      against: 0,
      relation: '==',
      size: 0.01,
      axes: [{ places: [1], pooled: true }],
    },
  ]);
});

test('the formatter keeps a percentage whole', () => {
  const text = textWith('claim "a"  ticks of More>P by 5 % where N in 1,4 over N,PAUSE');
  expect(format(analyse(text).parsed, text)).toContain(
    'claim "a" ticks of More > P by 5% where N in 1, 4 over N, PAUSE\n',
  );
});

test.each(readdirSync('examples/papers'))('%s judges its claims on ten seeds or more', file => {
  const { experiments } = compile(readFileSync(join('examples/papers', file), 'utf8'));
  expect(experiments.map(({ seeds, claims }) => seeds.length >= 10 && !!claims)).toEqual(
    experiments.map(() => true),
  );
  expect(experiments).not.toEqual([]);
});
