import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runAblation } from '../../server/ablation/run';
import { compileAblation } from '../../server/compiler/ablation';
import { MAIN, compile, hopstep, project, scratch } from '../support';

function ablationOf(text: string, target = {}) {
  compile(text);
  const compiled = compileAblation(project, { uri: MAIN, scenario: 'S', ...target });
  if ('problem' in compiled) throw new Error(compiled.problem);
  return compiled.ablation;
}

const ablate = async (text: string, measures: string[], target = {}) =>
  (await runAblation({ ablation: ablationOf(text, target), measures, seedCount: 3 }, { threads: 1 }))!;

const effectsOf = ({ parts }, measure = 'score') =>
  parts.filter(part => part.measure === measure).map(({ name, kind, effect }) => [name, kind, effect]);

const reasonsOf = ({ unranked }) => Object.fromEntries(unranked.map(({ name, reason }) => [name, reason]));

/** One packet from A to B, so that each effect on `score` is known exactly. */
const BASE = `
  protocol Base {
    param BONUS = 0
    counter score
    packet Ping size 4B {}
    function worth(): int = 1
    action extra() {}
    rule greet on originate data: Data { broadcast Ping() \n continue }
    rule pass on originate data: Data { send data to data.destination }
    rule first on receive data: Data { count score by worth() + BONUS \n extra() \n continue }
    rule second on receive data: Data { count score by 20 \n continue }
    rule third on receive data: Data { count score by 300 \n continue }
    rule take on receive data: Data { deliver data }
  }`;
const on = (protocol: string) =>
  `\nscenario S { protocol ${protocol} \n links { A - B } \n flow A -> B at 1/s from 1s \n run 1.5s }`;

describe('the parts of a variant', () => {
  test('each kind has its own effect, with minus without, furthest from zero first', async () => {
    const result = await ablate(
      `${BASE} protocol V extends Base {
        param OWN = 1000
        override param BONUS = 7
        extend packet Ping size + 9B {}
        override function worth(): int = super() + 2
        override action extra() { count score by 50 }
        override rule second on receive data: Data { count score by 25 \n continue }
        remove rule third
        rule more before take on receive data: Data { count score by OWN \n continue }
      }${on('V(OWN: 1100)')}`,
      ['score', 'controlBytes'],
    );
    expect(effectsOf(result)).toEqual([
      ['more', 'added rule', 1100],
      ['third', 'removed rule', -300],
      ['OWN', 'given parameter', 100],
      ['extra', 'overridden action', 50],
      ['BONUS', 'overridden parameter', 7],
      ['second', 'overridden rule', 5],
      ['worth', 'overridden function', 2],
      ['Ping', 'packet size', 0],
    ]);
    expect(effectsOf(result, 'controlBytes')[0]).toEqual(['Ping', 'packet size', 9]);
    expect(result.whole[0]).toMatchObject({ with: 1185, without: 321, effect: 864 });
    expect(result.notes.join()).toContain('Every seed gave the same run');
  });

  const LEVELS = `${BASE}
    protocol Middle extends Base { override function worth(): int = super() * 3 }
    protocol Mixin extends Base { override function worth(): int = super() + 10 }
    protocol V extends Middle, Mixin { override function worth(): int = super() * 2 }${on('V')}`;

  test("a mixin's parts count, and super skips the part that is undone", async () => {
    const result = await ablate(LEVELS, ['score']);
    expect(result.against).toBe('Middle');
    expect(effectsOf(result).map(([name, , effect]) => [name, effect])).toEqual([
      ['Mixin.worth', 26 - 6],
      ['V.worth', 26 - 13],
    ]);
  });

  test('an older base adds the parts in between', async () => {
    const result = await ablate(LEVELS, ['score'], { against: 'Base' });
    expect(effectsOf(result).at(-1)).toEqual(['Middle.worth', 'overridden function', 26 - 22]);
    expect(() => ablationOf(LEVELS, { against: 'V' })).toThrow('Choose from: Base, Middle, Mixin.');
  });

  test('rules that are placed by the undone one stay where they are', () => {
    const { variant, parts } = ablationOf(`${BASE} protocol V extends Base {
      rule anchor before second on receive data: Data { continue }
      rule early before anchor on receive data: Data { continue }
      rule late after anchor on receive data: Data { continue }
    }${on('V')}`);
    const order = ({ manifest }) => manifest.rules.map(({ name }) => name);
    expect(parts).toHaveLength(3);
    for (const part of parts)
      expect(order(part.without)).toEqual(order(variant).filter(name => name !== part.name));
  });

  test('a rule that is moved, or removed and written anew, goes back to its place', () => {
    const { base, parts } = ablationOf(`${BASE}
      protocol V extends Base { override rule third before first on receive data: Data { continue } }${on('V')}`);
    const again = ablationOf(`${BASE}
      protocol V extends Base { remove rule first \n rule first on receive data: Data { continue } }${on('V')}`);
    const rules = ({ manifest }) => manifest.rules.map(({ name, origin }) => `${origin}.${name}`);
    expect([...parts, ...again.parts].map(part => rules(part.without))).toEqual([rules(base), rules(base)]);
  });

  test('a part without a say is listed with the reason', async () => {
    const result = await ablate(
      `${BASE} protocol Middle extends Base {
        override function worth(): int = 5
        rule gone before take on receive data: Data { count score by 40 \n continue }
      }
      protocol V extends Middle {
        override param BONUS = 7
        override function worth(): int = 6
        remove rule gone
      }${on('V(BONUS: 1)')}`,
      ['score'],
      { against: 'Base' },
    );
    expect(reasonsOf(result)).toEqual({
      'Middle.worth': 'It has no say. V overrides it again.',
      'Middle.gone': 'It has no say. V removes it.',
      BONUS: 'It has no say. The run gives it a value, which Base gets too.',
    });
    expect(effectsOf(result).map(([name, , effect]) => [name, effect])).toEqual([
      ['V.gone', -40],
      ['V.worth', 1],
    ]);
  });

  test('a part that cannot be undone alone is listed with the reason, and not ranked', async () => {
    const result = await ablate(
      `${BASE} protocol Middle extends Base {
        function left(): int = right()
        function right(): int = 1
        function divisor(): int = 0
      }
      protocol V extends Middle {
        override function left(): int = 2
        override function right(): int = left()
        override function divisor(): int = 1
        override function worth(): int = 8 % divisor()
        rule rescue before swallow on receive data: Data { deliver data }
        rule swallow before take on receive data: Data {}
      }${on('V')}`,
      ['score'],
    );
    expect(reasonsOf(result)).toEqual({
      left: expect.stringMatching(/cannot be undone alone.*no recursion/),
      divisor: expect.stringMatching(/cannot be undone alone.*fails on seed 1.*zero/),
      rescue: expect.stringMatching(/cannot be undone alone.*swallow let 1 data packet vanish/),
    });
    expect(result.parts.map(({ name }) => name).sort()).toEqual(['right', 'swallow', 'worth']);
  });

  test('a delay is not compared with a run that delivered nothing', async () => {
    const result = await ablate(
      `${BASE} protocol Middle extends Base { remove rule take }
       protocol V extends Middle { rule keep on receive data: Data { deliver data } }${on('V')}`,
      ['meanDelay', 'pdr'],
    );
    expect(result.unranked).toMatchObject([{ name: 'keep', measure: 'meanDelay' }]);
    expect(result.parts).toMatchObject([{ name: 'keep', measure: 'pdr', effect: 1 }]);
  });
});

describe('hopstep ablate', () => {
  const PLANTED = `import "hopstep/aodv"
    protocol Harmless extends Aodv {
      counter heard
      rule note before dropDuplicateRequest on receive rq: RREQ { count heard \n continue }
      rule dice before forwardData on receive data: Data { if random() >= 0 { continue } \n drop data because "never" }
    }
    protocol Planted extends Harmless {
      param SHARE = 0.0
      rule spill before forwardData on receive data: Data { if random() >= SHARE { continue } \n drop data because "spilt" }
    }
    protocol Failing extends Aodv { rule eat before forwardData on receive data: Data {} }
    scenario S {
      protocol Harmless
      medium ideal(loss: 0.05)
      links { A - B - C - D }
      flow A -> D at 10/s from 1s
      run 10s
    }`;
  const call = (args: string, folder = scratch({ 'p.hop': PLANTED })) =>
    hopstep(['ablate', 'p.hop', '--jobs', '1', ...args.split(' ')], folder);

  test('ranks a planted harmful rule first, and draws it', () => {
    const folder = scratch({ 'p.hop': PLANTED.replace('SHARE = 0.0', 'SHARE = 0.3') });
    const { status, stdout } = call(
      '--protocol Planted --against Aodv --measure pdr --seed 5 --json --plot e.svg',
      folder,
    );
    const { parts, seeds } = JSON.parse(stdout);
    expect([status, seeds[0], seeds.length]).toEqual([0, 5, 10]);
    expect(parts[0]).toMatchObject({
      name: 'spill',
      measure: 'pdr',
      place: expect.stringMatching(/^p\.hop:11:/),
    });
    expect(parts[0].high).toBeLessThan(-0.2);
    expect(parts[0].low).toBeLessThan(parts[0].effect);
    expect(parts.slice(1).map(({ low, high }) => low <= 0 && high >= 0)).toEqual([true, true]);
    expect(readFileSync(join(folder, 'e.svg'), 'utf8')).toMatch(/^<svg.*spill \(added rule\)/s);
  });

  test('finds no effect where there is none', () => {
    const { status, stdout } = call('--measure pdr');
    expect(status).toBe(0);
    expect(stdout).toContain('effect = with the part minus without it');
    expect(stdout).toMatch(/note +added rule +0 +0 to 0 +no change on any seed/);
    expect(stdout).not.toMatch(/raises|lowers/);
  });

  test('takes --set for a parameter that only the variant has', () => {
    const { parts, whole } = JSON.parse(
      call('--protocol Planted --set SHARE=1.0 --measure pdr --seeds 3 --json').stdout,
    );
    expect(parts.map(({ name, with: pdr }) => [name, pdr]).sort()).toEqual([
      ['SHARE', 0],
      ['spill', 0],
    ]);
    expect(whole[0].without).toBeGreaterThan(0.5);
  });

  test.each([
    ['--seeds 2', 2, 'from 3 to'],
    ['--measure pdf', 2, 'Did you mean pdr?'],
    ['--protocol Direct', 2, 'Direct extends no protocol'],
    ['--set NOPE=1', 2, 'NOPE'],
    ['--plot p.hop', 2, 'ends in .svg'],
    ['--protocol Failing --plot e.svg', 1, 'Failing itself fails on seed 1'],
  ])('refuses %s', (args, expected, message) => {
    const folder = scratch({ 'p.hop': PLANTED });
    const { status, stdout, stderr } = call(args, folder);
    expect(stderr).toContain(message);
    expect([status, stdout, existsSync(join(folder, 'e.svg'))]).toEqual([expected, '', false]);
  });
});
