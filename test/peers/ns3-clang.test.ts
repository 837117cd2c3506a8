// Clang warns of things that g++ accepts, and ns-3's debug profile makes each warning an error.

import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { GENERATED, Workshop, bundledProtocols, execute, fixtureText, lastProtocolOf } from './ns3-build';
import { requirePackages } from './packages';

const FLAGS = ['-std=c++17', '-fsyntax-only', '-Wall', '-Wpedantic'];
let workshop: Workshop;

beforeAll(() => {
  requirePackages('clang');
  workshop = new Workshop();
});
afterAll(() => workshop?.remove());

/** As one unit, so that ns-3's headers are read once. With #include, Clang would overlook unused names. */
async function expectNoWarning(name: string, sources: string[]) {
  const text = sources.map(source => `#line 1 "${source}"\n${readFileSync(source, 'utf8')}`).join('');
  const folders = sources.flatMap(source => ['-iquote', dirname(source)]);
  const args = [...FLAGS, ...folders, '-I', workshop.path('include'), workshop.write(`${name}.cc`, text)];
  expect(await execute('clang++', args)).toEqual({ failed: false, stdout: '', stderr: '' });
}

test('a whole module compiles without warnings', () =>
  expectNoWarning('whole', workshop.add(bundledProtocols().get('Aodv')!)));

test.each(['odd.hop', 'awkward.hop'])('so does what is generated from %s', file =>
  expectNoWarning(
    file,
    workshop.add(lastProtocolOf(fixtureText(file))).filter(source => GENERATED.test(source)),
  ),
);
