// Files that were written against the release go on working.

import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compileAnalysis } from '../../server/compiler';
import { uriOf } from '../../server/files';
import { planRun } from '../../server/runs/plan';
import { failuresOf, run } from '../../server/runs/run';
import { analyse, project } from '../support';
import { gone, released, releasedJson } from './fixtures';
import { outlineOf } from './outlines';

const FILES = ['examples', 'manual'].flatMap(folder =>
  readdirSync(released(folder), { recursive: true, encoding: 'utf8' })
    .filter(name => name.endsWith('.hop'))
    .map(name => `${folder}/${name}`),
);

test.each(FILES)('%s compiles, and its expectations hold', name => {
  const { diagnostics, programs } = compileAnalysis(project.analyse(uriOf(released(name)))!);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  for (const program of programs) {
    const plan = planRun(program);
    if (program.scenario.expectations > 0) expect(failuresOf(run(plan, { invariants: true }))).toEqual([]);
  }
});

test("the manual's fragments parse", () => {
  for (const text of releasedJson('manual/fragments.json'))
    expect(
      analyse(text).diagnostics.filter(({ code }) => code === 'syntax'),
      text,
    ).toEqual([]);
});

describe('the library', () => {
  const { imports, protocols } = releasedJson('library.json');
  const visibleFrom = (file: string) =>
    analyse(`import "hopstep/${file}"`).visible.filter(declared => declared.kind === 'protocol');

  test.each(Object.keys(imports))('importing %s gives the same protocols', file => {
    expect(
      gone(
        imports[file],
        visibleFrom(file).map(({ name }) => name),
      ),
    ).toEqual([]);
  });

  test.each(Object.keys(protocols))('%s keeps its members, defaults and order of rules', name => {
    const file = Object.keys(imports).find(each => imports[each].includes(name))!;
    const [before, now] = [protocols[name], outlineOf(visibleFrom(file).find(each => each.name === name)!)];
    for (const part of ['lineage', 'members', 'rules']) expect(gone(before[part], now[part])).toEqual([]);

    // A new field without a default would break every call of the constructor.
    const isOld = (field: string) =>
      before.members.some(line => line.startsWith(`field ${field.split('.')[0]}.`));
    expect(gone(now.required.filter(isOld), before.required)).toEqual([]);

    // Order shows only among the rules that one event is offered to.
    for (const trigger of new Set<string>(before.rules.map(rule => rule.replace(/^\S+/, '')))) {
      const anyPacket = trigger.replace(/(receive|overhear|failure) .*/, '$1 Packet');
      const offered = before.rules.filter(rule => rule.endsWith(trigger) || rule.endsWith(anyPacket));
      expect(now.rules.filter(rule => offered.includes(rule))).toEqual(offered);
    }
  });
});
