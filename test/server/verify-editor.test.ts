import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { compileTarget } from '../../server/compiler/target';
import { codeLenses } from '../../server/lsp/code-lenses';
import { completions } from '../../server/lsp/completion';
import { answersFor } from '../../server/lsp/requests';
import { boundsItem, parseBounds } from '../../server/messages/verify-editor';
import { answerTo } from '../../server/verify-editor/answer';
import { MAIN, analyse, compile, hopstep, project, scratch, simulate } from '../support';

const TEXT = `import "hopstep/direct"
scenario Pair {
    protocol Direct
    links { A - B }
    at 0s send A -> B
    run 1s
    expect delivered == 1
    verify network(losses: 1)
}
`;

function orderOf(text: string, bounds = {}) {
  const folder = scratch({ 'pair.hop': text });
  const { run } = compileTarget(project, { uri: pathToFileURL(join(folder, 'pair.hop')).href });
  return { folder, order: { run, bounds, unsaved: [] as string[] } };
}

test('the editor says what the command says, and spares a file that has unsaved changes', async () => {
  const { folder, order } = orderOf(TEXT);
  const { answer } = await answerTo(order, {});
  const [{ file }] = answer.violations;
  const command = hopstep(['verify', join(folder, 'pair.hop'), '--jobs', '1']);
  expect([`${answer.text}\n`, command.status]).toEqual([command.stdout, 1]);
  expect(readdirSync(folder)).toHaveLength(2);

  const again = await answerTo({ ...order, unsaved: [file] }, {});
  expect(again.answer.violations[0].file).not.toBe(file);
  expect(readFileSync(again.answer.violations[0].file, 'utf8')).toContain('miss Data from A at B');
});

test('an untitled document gets a scenario to append, and no file', async () => {
  const { folder, order } = orderOf(TEXT);
  order.run.target.uri = 'untitled:Untitled-1';
  const { answer } = await answerTo(order, {});
  expect(readdirSync(folder)).toEqual(['pair.hop']);
  expect(simulate(TEXT + answer.violations[0].declaration).failures).toEqual([answer.violations[0].message]);
});

test('Cancel reaches a case that is under way, and the answer says what was covered', async () => {
  const text = `import "hopstep/aodv"
    scenario Big {
      protocol Aodv
      links { A - B - C - D - A }
      at 0s send A -> C
      at 0s send B -> D
      run 20s
    }`;
  const stopper = new AbortController();
  const { answer } = await answerTo(orderOf(text, { losses: 3, repeats: 3, late: 3 }).order, {
    signal: stopper.signal,
    onProgress: ({ states }) => states > 1 && stopper.abort('it was cancelled'),
  });
  expect(answer.complete).toBe(false);
  expect(answer.text).toMatch(/incomplete.*stopped +it was cancelled.*0 of 1 case, [1-9][\d,]* states/s);
});

test('a refusal has its line', async () => {
  const ending = await answerTo(orderOf(TEXT.replace('expect', 'at 1s expect')).order, {});
  expect(ending).toMatchObject({ kind: 'refused', findings: [{ span: { range: { start: { line: 6 } } } }] });
});

test('a scenario that has or inherits bounds gets the lens, and is listed as such', async () => {
  const analysis = analyse(
    `import "./pair.hop"
    scenario Heir extends Pair {}
    scenario All { protocol Direct run 1s verify networks(nodes: 2) }
    scenario Plain { protocol Direct links { A } run 1s }`,
    { 'pair.hop': TEXT },
  );
  const lenses = codeLenses(analysis).filter(({ command }) => command!.command === 'hopstep.verify');
  expect(lenses.map(({ command }) => command!.arguments![0].scenario)).toEqual(['Heir', 'All']);
  const infos = await answersFor(project)['hopstep/scenarios']({ uri: MAIN });
  expect(infos.map(({ verifies }) => verifies)).toEqual(['network', 'networks', undefined]);
});

test.each([
  ['', 'verify network'],
  [' changes : 1,losses: 2, ', 'verify network(losses: 2, changes: 1)'],
  ['packets: 1, nodes: 3', 'verify networks(nodes: 3, packets: 1)'],
])('the bounds "%s" become an item', (typed, item) => {
  expect(boundsItem(parseBounds(typed) as object)).toBe(item);
  compile(TEXT.replace('verify network(losses: 1)', item));
});

test.each([
  'losses',
  'losses: -1',
  'losses: 1.5',
  'losses: 16',
  'nodes: 0',
  'constructor: 1',
  'late: 1, late: 2',
])('the bounds "%s" are refused', typed => expect(parseBounds(typed)).toBeTypeOf('string'));

test.each([
  ['at 0s ', 'miss'],
  ['at 0s repeat Data ', 'from'],
  ['at 0s failure Data to B ', 'at'],
  ['at 0s receive Data from A at B ', 'skipping'],
  ['always ', 'expect'],
  ['always expect sent < 2 ', 'as'],
  ['verify ', 'networks'],
  ['verify network(', 'losses'],
  ['', 'draws'],
])('"%s" is completed with %s', (line, word) => {
  const analysis = analyse(TEXT.replace('    verify network(losses: 1)', line));
  const offered = completions(project, analysis, { line: 7, character: line.length });
  expect(offered.map(({ label }) => label)).toContain(word);
});
