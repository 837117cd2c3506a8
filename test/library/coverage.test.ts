import { readFileSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { RuleInfo } from '../../language/runtime/manifest';
import { planRun } from '../../server/runs/plan';
import { run } from '../../server/runs/run';
import { compile } from '../support';

const filesIn = (folder: string) => readdirSync(folder).map(file => `${folder}/${file}`);
const compileFile = (path: string) => compile(readFileSync(path, 'utf8'));
const fullName = ({ origin, name }: RuleInfo) => `${origin}.${name}`;

test('between them, the scenarios fire every rule of every bundled protocol', () => {
  const unfired = new Set(
    filesIn('language/library')
      .flatMap(path => compileFile(path).protocols)
      .flatMap(({ manifest }) => manifest.rules.map(fullName)),
  );
  expect(unfired).toContain('Dsdv.sendFullDump');

  for (const path of [...filesIn('examples/protocols'), 'examples/figure-1.hop']) {
    for (const program of compileFile(path).programs) {
      run(planRun(program), {
        tracers: ({ hosts }) => [
          { fired: (node, rule) => void unfired.delete(fullName(hosts[node].manifest.rules[rule])) },
        ],
      });
    }
  }
  expect([...unfired]).toEqual([]);
}, 60_000);
