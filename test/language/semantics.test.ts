import { describe, expect, test } from 'vitest';
import { run } from '../../server/runs/run';
import { planOf, simulate } from '../support';

/** Runs a protocol's members on two linked nodes. */
const runs = (members: string, items = '') =>
  simulate(`protocol P {\n${members}\n}\nscenario S { protocol P links { A - B }\n${items}\nrun 10s }`);

const atA = (body: string, members = '') =>
  runs(`${members}\nrule go on start when address(self) == 0 {\n${body}\n}`);

describe('expressions', () => {
  test.each([
    ['1 + 2 * 3 - 4', '3'],
    ['7 / 2', '3.5'],
    ['-1 % 4', '3'],
    ['1s / 3', '333.3333ms'],
    ['1.5 * 200ms', '300ms'],
    ['3s / 500ms', '6'],
    ['100m / 4s', '25m/s'],
    ['10m/s * 500ms', '5m'],
    ['512B / 2Mb/s', '2.048ms'],
    ['1 / 4/s', '250ms'],
    ['2W * 3s', '6J'],
    ['-30dBm', '0.000001W'],
    ['36km/h', '10m/s'],
    ['sqrt(3m * 3m + 4m * 4m)', '5m'],
    ['distance(Point(x: 0m, y: 3m), Point(x: 4m, y: 0m))', '5m'],
    ['[floor(-1.5), ceil(1.2), round(2.5), abs(-3), min(1, 2), max(1, 2)]', '[-2, 2, 3, 3, 1, 2]'],
    ['if 1 < 2 && !(2 <= 1) then 1 else 2.5', '1'],
    ['(1..5).filter(n => n % 2 == 1).map(n => n * n).sum(n => n)', '35'],
    ['[3, 1, 2, 1].sortBy(n => n).reversed.skip(1).take(2)', '[2, 1]'],
    ['[3, 1, 2, 1].distinct + 1 + 4 - 3', '[1, 2, 4]'],
    ['[1, 2] + [2]', '[1, 2, 2]'],
    ['[1, 2].flatMap(n => [n, n])', '[1, 1, 2, 2]'],
    ['[1, 2][2] ?? [1, 2].last ?? 9', '2'],
    ['[[1, 2].indexOf(2) ?? 9, [1, 2].indexOf(3) ?? 9]', '[1, 9]'],
    ['[-2, 1, 2].maxBy(n => abs(n))', '-2'],
    ['[1].filter(n => n > 1).minBy(n => n)', 'none'],
    ['[1, 2] == [2, 1]', 'false'],
    ['[1, 2].distinct == [2, 1]', 'true'],
    ['[Point(x: 1m, y: 2m)].first?.y', '2m'],
    ['[[[1], [2, 3]]].first?.reversed.flatMap(items => items).count', '3'],
    ['[[[1]]].skip(1).first?.reversed.count', 'none'],
    ['[[[1]].first == [1], [[1]].skip(1).first == [1], [[1]].skip(1).first != [1]]', '[true, false, true]'],
    ['Point(x: 1m, y: 2m) with (y: 5m)', 'Point(x: 1m, y: 5m)'],
  ])('%s is %s', (expression, value) => {
    expect(atA(`log ${expression}`).logs).toEqual([value]);
  });

  test('names that mean something in JavaScript stay names', () => {
    const members = `record constructor { __proto__: int, class: int }
      var __proto__ = 1
      var 路由 = 2
      table toString[new: int]: constructor
      function Math(undefined: int, typeof: int): int = max(undefined, typeof)`;
    const body = `toString[1] = constructor(__proto__: __proto__, class: 路由)
      let Map = toString[1]
      log Map, Math(3, 4), "\${x} */ \\" \`"`;
    expect(atA(body, members).logs).toEqual(['constructor(__proto__: 1, class: 2) 4 ${x} */ " `']);
  });

  test('a local may hide a member or an outer local, and keywords are names too', () => {
    const body =
      'let count = count + 1\nif true { let count = count + 1\nlog count }\nvar ttl = 1\nbroadcast Ping()\nttl = 2\nlog count, ttl';
    expect(atA(body, 'var count = 1 packet Ping size 1B {}').logs).toEqual(['3', '2 2']);
  });

  test("'with' copies the original as it was before the changes are computed", () => {
    const members = 'record R { a: int, b: int } action bump(r: R): int { r.a += 1 return r.a }';
    expect(
      atA('let r = R(a: 1, b: 0) log r with (b: 5) let s = r with (b: bump(r)) log s, r', members).logs,
    ).toEqual(['R(a: 1, b: 5)', 'R(a: 1, b: 2) R(a: 2, b: 0)']);
  });

  test('the limit on work is for each event', () => {
    const members = `var n = 0 timer t
      rule ring on timer t { let xs = 1..10000 for i in 1..3000 { n += xs.find(x => true) ?? 0 } start t after 2s }`;
    const { fault, results } = atA('start t after 1s', members);
    expect([fault, results.rules.ring]).toEqual([undefined, 5]);
  });

  test('fields are computed in the order written', () => {
    const members = 'var n = 0 record R { a: int, b: int } action next(): int { n += 1 return n }';
    expect(atA('let r = R(b: next(), a: next()) log r', members).logs).toEqual(['R(a: 2, b: 1)']);
  });
});

describe('rules', () => {
  test('the first rule whose guard holds takes the event, unless it continues', () => {
    const { logs } = runs(`rule zero on start when address(self) == 1 {}
      rule one on start when false { log 1 }
      rule two on start { log 2 continue }
      rule three on start { log 3 }
      rule four on start { log 4 }`);
    expect(logs).toEqual(['2', '3']);
  });

  test('a variant places, overrides and removes rules, and calls the original function', () => {
    const rule = (name: string, place = '') =>
      `rule ${name} ${place} on start { log "${name}", f() continue }`;
    const { logs } = simulate(`protocol Base { param N = 1 param M = N * 2 function f(): int = M
        ${rule('a')} ${rule('b')} ${rule('c')} }
      protocol Left extends Base { override param N = 5 override function f(): int = super() + 1
        ${rule('x', 'after a')} ${rule('y', 'after a')} remove rule b }
      protocol Right extends Base { override function f(): int = super() * 10
        ${rule('z', 'before a')} override rule c on start { log "new c" } }
      protocol Both extends Left, Right {}
      scenario S { protocol Both links { A } run 1s }`);
    expect(logs).toEqual(['z 110', 'a 110', 'x 110', 'y 110', 'new c']);
  });

  test('each key has its own machine, with its own variables and timer', () => {
    const { logs } = atA(
      'raise poke(1) raise poke(2) raise poke(1)',
      `event poke(n: int)
       machine M[key: int] { states Off, On var pokes = 0 timer rest }
       rule wake on poke(n) in M[n]: Off -> On { start rest after key * 1s continue }
       rule tally on poke(n) in M[n]: On { pokes += 1 }
       rule sleep on timer rest in M: On -> Off { log now, key, pokes, M[2] is On }`,
    );
    expect(logs).toEqual(['1s 1 2 true', '2s 2 1 false']);
  });

  test('a timer rings once, at the time that it was last started for', () => {
    const body =
      'start t[1] after 1s start t[1] after 3s start t[2] after 5s start t[2] after 2s start t[3] after 1s cancel t[3]';
    const { logs } = atA(
      body,
      'timer t[n: int] rule ring on timer t[n] { log now, n, t[n].running, t[1].remaining }',
    );
    expect(logs).toEqual(['2s 2 false 1s', '3s 1 false none']);
  });

  test('an entry expires unless it is kept, and a rule may give it more time', () => {
    const { logs } = atA(
      't[self, 1] = 10 t[self, -2] = 20 keep t[self, -2] for 4s keep t[self, -2] for 1s',
      `table t[n: node, k: int]: int expires after 2s
       rule gone on expire t[n, k] as v { log now, k, v, t.count if now == 2s { expire t[n, k] after 3s } }`,
    );
    expect(logs).toEqual(['2s 1 10 2', '4s -2 20 2', '5s 1 10 1']);
  });

  test('no two nodes share what was sent, and the TTL and size are as given', () => {
    const { logs, results } = atA(
      'let box = Box(n: 1) broadcast Note(boxes: [box, box]) ttl 3 after 1s box.n = 2 broadcast Note(boxes: []) ttl 0',
      `record Box { n: int } packet Note size 4B + 2B * boxes.count { boxes: list<Box> }
       rule read on receive note: Note { log now, note.sender, note.ttl, note.boxes }`,
    );
    expect(logs).toEqual(['1.001s A 3 [Box(n: 1), Box(n: 1)]']);
    expect(results).toMatchObject({ controlPackets: 1, controlBytes: 20 + 8 });
  });

  test('what one listener does to a packet, the next does not see', () => {
    const { logs } = simulate(`protocol P { packet Hi size 1B { n: int }
        rule hi on start when address(self) == 0 { broadcast Hi(n: 1) }
        rule read on receive hi: Hi { hi.n += 1 log hi.n } }
      scenario S { protocol P links { A - B, A - C } run 1s }`);
    expect(logs).toEqual(['2', '2']);
  });

  test("each listener works out an added field's default for itself", () => {
    const { logs } =
      simulate(`protocol Base { packet Hi size 1B {} rule hi on start when address(self) == 0 { broadcast Hi() } }
      protocol More extends Base { extend packet Hi { via: node = self } rule read on receive hi: Hi { log hi.via } }
      scenario S { protocol More protocol Base at A links { A - B, A - C } run 1s }`);
    expect(logs).toEqual(['B', 'C']);
  });

  test('a rule reads the signal in a run that nothing watches', () => {
    const { results } = run(
      planOf(`protocol P { packet Hi size 1B {} counter strong
        rule hi on start { broadcast Hi() after address(self) * 10ms }
        rule read on receive hi: Hi when hi.signal > 1nW { count strong } }
      scenario S { protocol P medium wifi node A at (0m, 0m) node B at (100m, 0m) node C at (340m, 0m) run 1s }`),
    );
    expect(results!.counters.strong).toBe(2);
  });

  test("a packet from a base node gets the defaults of the receiver's added fields", () => {
    const { logs } = simulate(`protocol Base { packet Hi size 1B {} rule hi on start { broadcast Hi() } }
      protocol More extends Base { extend packet Hi { n: int = 7 } rule read on receive hi: Hi { log hi } }
      scenario S { protocol Base protocol More at B links { A - B } run 1s }`);
    expect(logs).toEqual(['Hi(n: 7)']);
  });

  test("'lose … to' makes a link one-way", () => {
    const { logs, results } = simulate(`protocol P { packet Hi size 1B {}
        rule hi on start { broadcast Hi() after 1s }
        rule read on receive hi: Hi { log hi.sender, self }
        rule give on originate data: Data { send data to data.destination } }
      scenario S { protocol P links { A - B, A - C }
        at 0s lose Packet from A to B
        at 2s send A -> B
        run 3s }`);
    expect([logs, results.drops]).toEqual([['A C', 'B A', 'C A'], { 'link loss': 1 }]);
  });

  test('a failed comparison of lists shows both', () => {
    expect(runs('var xs = [1, 2]', 'expect A.xs == [2]').failures).toEqual([
      'expected A.xs == [2], but it was [1, 2] == [2]',
    ]);
  });

  test('a unicast is overheard by other neighbours', () => {
    const { logs } = simulate(`protocol P { packet Hi size 1B {}
        rule hi on originate d: Data { send Hi() to d.destination drop d because "unused" }
        rule snoop on overhear hi: Hi to receiver { log self, hi.sender, receiver } }
      scenario S { protocol P links { C - A - B - D }
        at 0s send A -> B
        run 1s }`);
    expect(logs).toEqual(['C A B']);
  });
});

describe('faults name the rule, the line, the node and the time', () => {
  test.each([
    ['log 1 / (address(self) - 1)', 'division by zero'],
    ['assert self == first, "not", first', 'not A'],
    ['assert self == first', "'self == first' does not hold"],
    ['if self != first { start t after -1s }', 'the delay is negative'],
    ['if self != first { log sqrt(-1) }', 'the result is not a finite number'],
    ['if self != first { log 1..1000000 }', 'a list or set would have more than 15000 items'],
  ])('%s', (statement, reason) => {
    const { fault } = runs(
      `timer t packet Hi size 1B {} rule hi on start { start t after 2s }
       rule greet on timer t when address(self) == 0 { broadcast Hi() }
       rule faulty on receive hi: Hi { let first = hi.sender
         ${statement} }`,
    );
    expect(fault!.message).toBe(`${reason} (in rule faulty, at node B at 2.001s)`);
    expect(fault!.span!.range.start.line).toBe(4);
  });

  test("a fault in a guard's function names the guard's rule", () => {
    const { fault } = runs('function f(n: int): real = 1 / n\nrule guarded on start when f(0) > 1 {}');
    expect(fault!.message).toBe('division by zero (in rule guarded, at node A at 0s)');
  });

  test.each([
    'timer t rule go on start { start t after 1s }\nrule again on timer t { start t after 0s }',
    'timer t event e() rule go on start { start t after 1s } rule ring on timer t { raise e() }\nrule again on e() { raise e() raise e() }',
  ])('a storm at one instant', members => {
    const { fault } = runs(members);
    expect(fault!.message).toMatch(
      /^a storm of events at one instant.*\(in rule again, at node [AB] at 1s\)$/,
    );
    expect(fault!.span!.range.start.line).toBe(2);
  });
});
