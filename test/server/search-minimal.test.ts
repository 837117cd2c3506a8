import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { planRun } from '../../server/runs/plan';
import { failuresOf, run } from '../../server/runs/run';
import { search } from '../../server/search';
import { compile } from '../support';

const KNOWN = readFileSync('examples/protocols/aodv-known-behaviours.hop', 'utf8');
const VARIANTS = `import "hopstep/aodv"\n${KNOWN.slice(KNOWN.indexOf('protocol KeepsOldNumber'), KNOWN.indexOf('/// A routes to D'))}`;

/** The saved text without one of its events, settings, links or nodes. */
function* smallerTexts(items: string[]) {
  const line = items.findIndex(item => item.startsWith('links '));
  const links = [...items[line].matchAll(/[A-G] - [A-G]/g)].map(([link]) => link);
  const nodes = [...new Set(items[line].match(/[A-G]/g))].sort();
  const without = (part: string) => {
    const lacks = (text: string) => !new RegExp(`\\b${part}\\b`).test(text);
    return items.with(line, `links { ${[...nodes, ...links].filter(lacks).join(', ')} }`).filter(lacks);
  };
  for (const part of [...links, ...nodes]) yield without(part);
  for (const [place, item] of items.entries()) {
    if (item.startsWith('at ')) yield items.toSpliced(place, 1);
    for (const [setting] of item.matchAll(/jitter: \w+|loss: [\d.]+/g))
      yield items.with(place, item.replace(setting, setting.startsWith('loss') ? 'loss: 0' : 'jitter: 0s'));
  }
}

test.each(['KeepsOldNumber', 'DeletesLostRoutes'])('the loop of %s is saved with nothing to spare', name => {
  const compiled = compile(VARIANTS).protocols.find(({ manifest }) => manifest.name === name)!;
  const { failure, items } = search({ compiled, params: {} }, 400)!;
  const texts = [items, ...smallerTexts(items)].map(
    (lines, index) => `scenario Found${index} {\nprotocol ${name}\n${lines.join('\n')}\n}\n`,
  );
  const [whole, ...smaller] = compile(VARIANTS + texts.join('')).programs.map(program =>
    failuresOf(run(planRun(program, {}), { invariants: true }))
      .map(({ message }) => message)
      .join(),
  );
  expect(failure.message).toContain('loopFree');
  expect(whole).toContain(failure.message);
  expect(smaller.length).toBeGreaterThan(6);
  smaller.forEach((broken, index) => expect(broken, texts[index + 1]).not.toContain('loopFree is broken'));
});
