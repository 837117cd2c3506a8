/** In a text, «this» marks the range of its one diagnostic. With `nearMiss` in that place, it has none;
 * a `//` there also takes out the rest of the line. */
export interface Case {
  code: string;
  text: string;
  nearMiss: string;
  message?: string;
  others?: Record<string, string>;
}

const protocol = (members: string) => `protocol P {\n${members}\n}`;
const body = (statements: string, members = '') =>
  protocol(`${members}\nrule r on start {\n${statements}\n}`);
const variant = (members: string, base = 'Aodv') =>
  `import "hopstep/rb-aomdv"\nprotocol V extends ${base} {\n${members}\n}`;
const scenario = (items: string) =>
  `import "hopstep/aodv"\nscenario S { param RATE = 1/s protocol Aodv links { A - B } run 5s\n${items}\n}`;
const experiment = (items: string) =>
  `${scenario('flow A -> B at RATE')}\nexperiment E { scenario S seeds 1..2\n${items}\n}`;
const PAIR = 'record R { a: int, b: int }';
const HI = 'packet Hi size 1B {}';

const table: [
  code: string,
  text: string,
  nearMiss: string,
  message?: string,
  others?: Record<string, string>,
][] = [
  ['syntax', body('if 1 «=» 2 {}'), '==', "Expected '{', but found '='. To compare two values, write '=='."],
  ['syntax', protocol('param X = 500 «ms»'), '', 'Write a unit without a space: 500ms.'],
  ['syntax', protocol('param «when» = 1'), 'at', 'That word is reserved'],
  ['syntax', protocol('rule r «{»}'), 'on start {', "Expected 'on', but found '{'."],
  ['syntax', protocol('rule r on start { log 1 + «}»'), '1 }', "Expected a value, but found '}'."],
  ['syntax', protocol('rule r on start { let ids: set<int> = «{» log ids }'), '[]', 'in square brackets'],
  [
    'stray-character',
    body('log 1 «≤» 2'),
    '<=',
    "The character '≤' (U+2264) is not part of the language. Write '<=' instead.",
  ],
  ['stray-character', body('log 3 «−» 2'), '-', '(U+2212)'],
  ['too-large', body(`log ${'('.repeat(98)}«(»1${')'.repeat(98)}`), '-', 'Brackets nest more than 100'],
  [
    'unknown-import',
    'import «"hopstep/aodw"» protocol V extends Aodv {}',
    '"hopstep/aodv"',
    "Did you mean 'hopstep/aodv'?",
  ],
  [
    'unknown-file',
    scenario('traffic file(«"nowhere.tcl"»)'),
    JSON.stringify(`${process.cwd()}/examples/ns2/traffic.tcl`),
  ],
  [
    'broken-import',
    'import «"./bad"»',
    '"./good"',
    'the first in line 2',
    { 'bad.hop': 'protocol B {\nvar x = y }', 'good.hop': '' },
  ],
  [
    'cyclic-import',
    'import «"./back"»',
    '"./good"',
    'circle of imports',
    { 'back.hop': 'import "./main"', 'good.hop': '' },
  ],
  ['cyclic-extends', 'protocol A extends B {} protocol B extends «A» {} protocol C {}', 'C'],
  [
    'unknown-name',
    body('«CONFIRM» = 1 log CONFIRMED', 'var CONFIRMED = 0'),
    'CONFIRMED',
    "'CONFIRM' is not declared. Did you mean 'CONFIRMED'?",
  ],
  ['unknown-name', 'protocol B {} protocol V extends «Aomdv» {}', 'B', 'Add: import "hopstep/aomdv"'],
  [
    'unknown-name',
    variant('rule r before sendRequest on requestDue(t) when «ring» > 3 {}'),
    'Discovery[t].ring',
    "'ring' belongs to Discovery",
  ],
  ['unknown-name', scenario('flow A -> «C» at 1/s'), 'B', "There is no node 'C'."],
  [
    'unknown-name',
    scenario('protocol Aodv(«USE_HELO»: true) at B'),
    'USE_HELLO',
    "Did you mean 'USE_HELLO'?",
  ],
  ['unknown-name', scenario('expect fired «sendDate»'), 'sendData'],
  ['unknown-name', experiment('vary «RAET» in 1/s'), 'RATE'],
  ['unknown-name', experiment('measure «delay»'), 'meanDelay'],
  ['repeated-name', variant('param «TTL_START» = 3'), 'MY_TTL', "Write 'override' before it"],
  ['wrong-kind', body('log «t»', 'timer t'), 't.running', "'t' is a timer, not a value."],
  ['unknown-unit', protocol('param X = «5sec»'), '5s', "There is no unit 'sec'."],
  ['type-mismatch', body('let n: int = «7 / 2» log n'), 'floor(7 / 2)', 'Use floor(), ceil() or round().'],
  [
    'unit-mismatch',
    variant('function wait(ttl: int): time = «DATA_WAIT + ttl» + NODE_TRAVERSAL_TIME', 'RbAomdv'),
    'DATA_WAIT + ttl * 1ms',
    'Cannot add a time and an int. Multiply the int by a time.',
  ],
  ['unit-mismatch', variant('override param HELLO_INTERVAL = «2»'), '2s', 'Give it a unit, as in 2s.'],
  ['invalid-type', protocol('table t[n: node]: «Data»'), 'int', "Keep data in a 'buffer'."],
  ['unchecked-optional', body('log «t[self]» + 1', 'table t[n: node]: int'), '(t[self] ?? 0)'],
  [
    'unchecked-optional',
    body('if x != none { clear() log «x» + 1 }', 'var x: int? = 1 action clear() { x = none }'),
    '(x ?? 0)',
  ],
  ['unchecked-optional', body('var x: int? = 1 for n in 1..2 { log «x» + 1 x = none }'), '(x ?? 0)'],
  ['missing-field', body('log «R(a: 1)»', PAIR), 'R(a: 1, b: 2)', "R needs a value for 'b'."],
  ['unknown-field', body('log R(a: 1, «c»: 2)', PAIR), 'b'],
  ['repeated-field', body('log R(a: 1, «a»: 2)', PAIR), 'b'],
  [
    'missing-default',
    variant('function f(r: Route): int = r.cost\nextend record Route { «cost»: int }'),
    'cost: int = 0 } //',
  ],
  ['wrong-arguments', body('log «min(1)»'), 'min(1, 2)', 'min(a, b) takes 2 values, not 1.'],
  ['not-assignable', body('var y = 1 log y «X» = 2', 'param X = 1'), 'y'],
  [
    'missing-return',
    protocol('function «f»(n: int): int { if n > 0 { return 1 } }'),
    'f(n: int): int { if n > 0 { return 1 } else { return 2 } } //',
  ],
  [
    'recursion',
    protocol('function «f»(): int = g() function g(): int = f()'),
    'f(): int = 1 function h',
    'f → g → f',
  ],
  [
    'effect-not-allowed',
    protocol('rule r on start when «random()» < 0.5 {}'),
    'now / 1s',
    "A guard cannot draw a random number. Move it into the rule's body.",
  ],
  [
    'effect-not-allowed',
    protocol('var n = 0 function f(): int { var m = 0 «n» = 1 return n + m }'),
    'm',
    "Declare 'f' as an 'action'",
  ],
  ['not-constant', protocol('param X = «now»'), '1s'],
  ['foreign-state', protocol('var n = 0 rule r on receive d: Data when «d.sender.n» > 0 { deliver d }'), 'n'],
  ['misplaced', protocol('action a() { «continue» }'), 'return'],
  [
    'nothing-inherited',
    variant('override rule «sendDate» on start {}'),
    'startHello',
    "There is no rule 'sendDate' to override. Did you mean 'sendData'?",
  ],
  ['nothing-inherited', variant('rule r before «nothing» on start { continue }'), 'startHello'],
  [
    'changed-signature',
    variant('override function «nextRing»(ring: int): bool = true'),
    'nextRing(ring: int): int = 1 function other',
    'function nextRing(ring: int): int',
  ],
  [
    'incomplete-scenario',
    'protocol P {} scenario «S» { protocol P links { A } }',
    'S extends T {} scenario T { protocol P links { A } run 1s } //',
  ],
  ['impossible-value', scenario('flow A -> B at «-4/s»'), '4/s'],
  ['impossible-value', scenario('at «6s» break A - B'), '5s', '6s is after the end of the run at 5s.'],
  ['impossible-value', experiment('vary RATE in 1/s, «0/s»'), '2/s'],
  [
    'unrelated-protocols',
    `${scenario('protocol «Other» at B')} protocol Other {} protocol Kin extends Aodv {}`,
    'Kin',
  ],

  [
    'shadowed-rule',
    variant('rule «mine» on originate data: Data { continue }'),
    'mine before sendData',
    "'waitForRoute' always takes its event first",
  ],
  [
    'shadowed-rule',
    protocol(
      'rule a on receive d: Data when d.hops > 1 { deliver d }\nrule «b» on receive e: Data when e.ttl > 2 && e.hops > 1 { deliver e }',
    ),
    'b before a',
  ],
  [
    'shadowed-rule',
    variant('rule «mine» before receiveHello on receive h: HELLO {}'),
    'mine before receiveHello on receive h: HELLO when h.seq > 3 {} //',
    "'receiveHello' never fires",
  ],
  [
    'unreached-state',
    protocol('machine M { states A, «B» }'),
    'B } rule x on start in M: A -> B { continue } rule y on start in M: B -> A {',
  ],
  [
    'dead-end-state',
    protocol('rule x on start in M: A -> B {} machine M { states A, «B» }'),
    'B } rule y on start in M: B -> A {',
  ],
  [
    'unhandled-packet',
    body('broadcast Hi()', 'packet «Hi» size 1B {}'),
    'Hi size 1B {} rule h on receive hi: Hi {} //',
  ],
  [
    'unsent-packet',
    protocol('rule h on receive hi: Hi {}\npacket «Hi» size 1B {}'),
    `${HI.slice(7)} rule s on start { broadcast Hi() } //`,
  ],
  ['unhandled-timer', body('start t after 1s', 'timer «t»'), 't rule ring on timer t {}'],
  [
    'unstarted-timer',
    protocol('rule ring on timer t {} timer «t»'),
    't rule go on start { start t after 1s }',
  ],
  ['unpaired-event', body('raise e()', 'event «e»()'), 'e() rule take on e() {} //'],
  ['never-read', body('n += 1', 'var «n» = 0'), 'n = 0 function f(): int = n //'],
  [
    'never-read',
    body('log R(a: 1).a', 'record R { a: int, «b»: int = 0 }'),
    'b: int = 0 } function f(r: R): int = r.b //',
  ],
  [
    'vanishing-data',
    protocol('rule «r» on receive d: Data { if d.hops > 1 { deliver d } }'),
    'r on receive d: Data { if d.hops > 1 { deliver d } else { continue } } //',
    "reaches the end with 'd' still in hand",
  ],
  [
    'vanishing-data',
    variant('override action «hold»(data: Data) { if now > 1s { return }\nsuper(data) }'),
    'hold(data: Data) { //',
    'returns in line 3',
  ],
  [
    'vanishing-data',
    body('for «d» in b.release(self) { log d.id }', 'buffer b'),
    'd in b.release(self) { send d with () to self } //',
  ],
];

export const CASES: Case[] = table.map(([code, text, nearMiss, message, others]) => ({
  code,
  text,
  nearMiss,
  message,
  others,
}));
