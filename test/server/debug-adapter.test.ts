import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratch } from '../support';
import { compiled, connect } from './debug-support';

const FIGURE = { program: 'examples/figure-1.hop', scenario: 'SourceNotTold' };
const [RB, AODV] = ['hopstep:/rb-aomdv.hop', 'hopstep:/aodv.hop'];

function lineOf(uri: string, text: string) {
  const lines = readFileSync(`language/library/${uri.slice(9)}`, 'utf8').split('\n');
  return lines.findIndex(line => line.includes(text)) + 1;
}

async function stoppedAt(path: string, text: string, options = {}) {
  const debug = await connect();
  const breakpoints = [{ line: lineOf(path, text), ...options }];
  const stop = await debug.launch(FIGURE, () =>
    debug.client.setBreakpointsRequest({ source: { path }, breakpoints }),
  );
  return { ...debug, stop };
}

function program(members: string, items = '') {
  const path = join(scratch(), 'my protocol.hop');
  writeFileSync(
    path,
    `protocol P {\n${members}\n}\nscenario S { protocol P links { A - B }\n${items}\nrun 10s }`,
  );
  return { program: path };
}

describe('breakpoints', () => {
  test('without any, it waits at the first firing', async () => {
    expect(await (await connect()).launch(FIGURE)).toMatchObject({
      reason: 'entry',
      names: ['rule startHello', 'start', 'node S at 0s'],
    });
  });

  test("anywhere in a rule's header, one stops when the rule fires", async () => {
    const { stop, panel } = await stoppedAt(RB, 'when confirms < MAX_CONFIRMS');
    expect(stop).toMatchObject({ reason: 'breakpoint', path: RB, line: lineOf(RB, 'rule floodAgain') });
    expect(stop.names).toEqual(['rule floodAgain', 'timer Receiver[S].wait', 'node D at 4.3s']);
    expect(panel.view).toMatchObject({ row: { title: 'floodAgain', time: 4.3e9 } });
  });

  test('a condition picks the node, in an inherited rule', async () => {
    const { stop, evaluate } = await stoppedAt(AODV, 'rule learnReverseRoute', {
      condition: 'self == D && rq.hops > 2',
    });
    expect([stop.names.at(-1), await evaluate('rq.hops')]).toEqual(['node D at 1.66s', '3']);
  });

  test('a hit count counts from the start, whichever way the debugger goes', async () => {
    const { evaluate, go } = await stoppedAt(AODV, 'deliver data', { hitCondition: '%3' });
    const ids = [await evaluate('data.id')];
    for (const command of ['continue', 'reverseContinue', 'continue']) {
      await go(command);
      ids.push(await evaluate('data.id'));
    }
    expect(ids).toEqual(['2', '5', '2', '5']);
    await go('reverseContinue');
    expect((await go('reverseContinue')).reason).toBe('entry');
  });

  test('a logpoint prints and does not stop', async () => {
    const { stop, output } = await stoppedAt(RB, 'confirms += 1', {
      logMessage: 'try {confirms + 1} for {source}',
    });
    expect([stop.reason, output]).toEqual(['end', ['4.3s D: try 1 for S']]);
  });

  test("one in a guard's function names the guard", async () => {
    const { stop, go } = await stoppedAt(AODV, 'return if route != none && route.valid');
    expect(stop.names.slice(0, 2)).toEqual(['activeRoute()', 'guard of sendData']);
    expect((await go('next')).names[0]).toBe('rule waitForRoute');
  });

  test('a bad condition, an overridden rule and an unknown name are not verified, and say why', async () => {
    const { client, launch } = await connect();
    await launch(FIGURE);
    const breakpoints = [
      { line: lineOf(AODV, 'deliver data'), condition: 'data.hops > 1s' },
      { line: lineOf(AODV, 'on expire routes') },
    ];
    const statuses = [
      ...(await client.setBreakpointsRequest({ source: { path: AODV }, breakpoints })).body.breakpoints,
      ...(await client.setFunctionBreakpointsRequest({ breakpoints: [{ name: 'floodAgian' }] })).body
        .breakpoints,
    ];
    expect(statuses.map(({ verified }) => verified)).toEqual([false, false, false]);
    expect(statuses.map(({ message }) => message).join()).toMatch(
      /Cannot compare an int and a time.*overridden.*Did you mean 'floodAgain'/,
    );
  });

  test.each([
    ['keepWaiting', ['rule keepWaiting']],
    ['floodBack', ['floodBack()', 'rule answerByFlooding']],
  ])('a function breakpoint on %s', async (name, names) => {
    const { client, launch } = await connect();
    const stop = await launch(FIGURE, () =>
      client.setFunctionBreakpointsRequest({ breakpoints: [{ name }] }),
    );
    expect([stop.reason, stop.names.slice(0, -2)]).toEqual(['function breakpoint', names]);
  });

  test.each([
    [['This node'], 'seq', 'seq changes from 1 to 2', RB, 'seq += 1'],
    [
      ['Other nodes', 'S', 'routes', '[D]'],
      'nextHop',
      'nextHop changes from B to A',
      'hopstep:/aomdv.hop',
      'route.nextHop = best.nextHop',
    ],
  ])(
    'a data breakpoint in %j stops at the statement that writes %s',
    async ([scope, ...names], name, description, path, text) => {
      const { client, children, go } = await stoppedAt(RB, 'rule keepWaiting');
      await client.setBreakpointsRequest({ source: { path: RB }, breakpoints: [] });
      const { dataId } = (
        await client.dataBreakpointInfoRequest({
          variablesReference: (await children(scope, ...names)).reference,
          name,
        })
      ).body;
      await client.setDataBreakpointsRequest({ breakpoints: [{ dataId: dataId! }] });
      expect(await go('continue')).toMatchObject({
        reason: 'data breakpoint',
        description,
        path,
        line: lineOf(path, text),
      });
    },
  );
});

describe('exceptions', () => {
  const members = `var n = 0 packet Hi size 1B {}
    rule out on originate d: Data { n += 1 broadcast Hi()
      log "sent", n
      drop d because "bored" }
    invariant few { assert n < 2, "n is", n }`;

  test.each([
    ['drop', 'broadcast Hi; drop Data #0 (bored)', 5],
    ['violation', 'invariant few is broken: n is 2 (in rule out, at node A at 1s)', 6],
    ['unhandled', 'No rule took: receive Hi from A', 8],
  ])('the %s filter', async (filter, description, line) => {
    const { client, launch, output } = await connect();
    const settings = { ...program(members, 'flow A -> B at 1/s'), stopOnEntry: false };
    const stop = await launch(settings, () => client.setExceptionBreakpointsRequest({ filters: [filter] }));
    expect(stop).toMatchObject({ reason: 'exception', description, line, path: settings.program });
    expect((await client.exceptionInfoRequest({ threadId: 1 })).body.description).toBe(description);
    expect(output[0]).toBe('0s A: sent 1');
  });

  test('a fault stops at its statement, with the locals', async () => {
    const { launch, values } = await connect();
    const stop = await launch({
      ...program('function f(n: int): real = 1 / n\nrule go on start { log f(1)\nlog f(0) }'),
      stopOnEntry: false,
    });
    expect(stop).toMatchObject({
      reason: 'exception',
      line: 2,
      description: 'division by zero (in rule go, at node A at 0s)',
    });
    expect([stop.names.slice(0, 2), await values('Locals')]).toEqual([['f()', 'rule go'], { n: '0' }]);
  });

  test('a file with errors does not launch', async () => {
    await expect((await connect()).launch(program('var x = y'))).rejects.toThrow("'y' is not declared");
  });
});

describe('stepping', () => {
  test('in, over, out and back, with the state of each moment', async () => {
    const { go, evaluate } = await stoppedAt(RB, 'confirms += 1');
    const visit = async (command: string) => [
      (await go(command)).line,
      await evaluate('[Receiver[S].confirms, seq]'),
    ];
    expect(await visit('next')).toEqual([lineOf(RB, 'confirms += 1') + 1, '[1, 1]']);
    expect(await visit('stepIn')).toEqual([lineOf(RB, 'seq += 1'), '[1, 1]']);
    expect(await visit('next')).toEqual([lineOf(RB, 'requestId += 1'), '[1, 2]']);
    expect(await visit('stepBack')).toEqual([lineOf(RB, 'seq += 1'), '[1, 1]']);
    await go('stepBack');
    expect(await visit('stepBack')).toEqual([lineOf(RB, 'confirms += 1'), '[0, 1]']);
    expect((await go('stepOut')).names.slice(0, 2)).toEqual(['rule hearNeighbour', 'receive RRREQ from D']);
  });

  test('by firing, and restart', async () => {
    const { go, stop } = await stoppedAt(RB, 'rule answerByFlooding');
    expect((await go('previousFiring')).names[0]).toBe('rule learnReverseRoute');
    expect((await go('nextFiring')).names).toEqual(stop.names);
    await go('continue');
    expect((await go('restart')).names).toEqual(stop.names);
  });

  test('pause interrupts a long run', async () => {
    const { client, launch, stopAfter } = await connect();
    await launch(
      program('timer t rule go on start { start t after 1us } rule tick on timer t { start t after 1us }'),
    );
    await client.continueRequest({ threadId: 1 });
    expect(await stopAfter(() => client.pauseRequest({ threadId: 1 }))).toMatchObject({ reason: 'pause' });
  });

  test('the debugger follows the panel, and a rerun returns to the same time', async () => {
    const { session, stopAfter, evaluate, go } = await stoppedAt(RB, 'rule floodAgain');
    const moved = await stopAfter(() => session.obey({ kind: 'goToTime', time: 2.0e9 }));
    expect(moved.names.slice(0, 1).concat(moved.names.at(-1))).toEqual(['rule sendData', 'node S at 2s']);
    const again = await stopAfter(() =>
      session.load(compiled(FIGURE.program, FIGURE.scenario, { settings: [['DATA_WAIT', '1s']] })),
    );
    expect([again.names, await evaluate('DATA_WAIT')]).toEqual([moved.names, '1s']);
    expect((await go('continue')).names.at(-1)).toBe('node D at 5.14s');
  });
});

describe('a step with a breakpoint on its way', () => {
  const MEMBERS = `var n = 0
    action bump() {
      n += 1
      n += 10
    }
    function ready(): bool {
      return n >= 0
    }
    rule go on start when ready() {
      log "begin"
      bump()
      n += 100
    }`;
  const lineWith = (text: string) => MEMBERS.split('\n').findIndex(line => line.includes(text)) + 2;

  /** Stops at `from` in the first node, and then has only the breakpoints at `texts`. */
  async function between(from: string, texts: string[], options = {}) {
    const debug = await connect();
    const settings = program(MEMBERS);
    const breakAt = (all: string[], more = {}) =>
      debug.client.setBreakpointsRequest({
        source: { path: settings.program },
        breakpoints: all.map(text => ({ line: lineWith(text), ...more })),
      });
    await debug.launch(settings, () => breakAt([from]));
    await breakAt(texts, options);
    return debug;
  }

  test.each([
    ['next', '  bump()', 'n += 10', 'A'],
    ['stepOut', 'n += 1', 'n += 10', 'A'],
    ['stepOut', 'log', 'n += 100', 'A'],
    ['stepBack', 'n += 100', 'n += 1', 'A'],
    ['stepBack', 'log', 'rule go', 'A'],
    ['next', 'n += 100', 'return', 'B'],
    ['stepIn', 'n += 100', 'return', 'B'],
  ])('%s from `%s` stops at `%s`', async (command, from, text, node) => {
    const { go } = await between(from, [text]);
    const { reason, line, names } = await go(command);
    expect([reason, line, names.at(-1)]).toEqual(['breakpoint', lineWith(text), `node ${node} at 0s`]);
  });

  test.each([
    ['beyond its goal', 'return', {}],
    ['at its start', '  bump()', {}],
    ['whose condition fails', 'n += 10', { condition: 'n > 1' }],
    ['whose count is not reached', 'n += 10', { hitCondition: '2' }],
  ])('does not stop for one %s', async (_, text, options) => {
    const { go } = await between('  bump()', [text], options);
    expect(await go('next')).toMatchObject({ reason: 'step', line: lineWith('n += 100') });
  });

  test('prints each log and logpoint that it passes, once', async () => {
    const { go, output } = await between('log', ['n += 10'], { logMessage: 'n is {n}' });
    expect(output).toEqual([]);
    await go('next');
    expect(output).toEqual(['0s A: begin']);
    await go('next');
    await go('continue');
    expect(output).toEqual(['0s A: begin', '0s A: n is 1', '0s B: begin', '0s B: n is 1']);
  });

  test('stops for a change of a watched variable in a call', async () => {
    const { client, go } = await between('  bump()', []);
    await client.setDataBreakpointsRequest({ breakpoints: [{ dataId: JSON.stringify([0, 'n']) }] });
    expect(await go('next')).toMatchObject({ reason: 'data breakpoint', line: lineWith('n += 1') });
  });

  test('never goes backwards at the end of the run', async () => {
    const { go } = await between('n += 100', ['n += 100']);
    await go('continue');
    for (const command of ['next', 'continue'])
      expect(await go(command)).toMatchObject({ reason: 'end', line: lineWith('n += 100') });
  });
});

describe('restart', () => {
  test('takes up a changed launch configuration, and keeps the breakpoints', async () => {
    const { client, stopAfter, evaluate, panel, stop } = await stoppedAt(RB, 'rule floodAgain');
    const restart = (changes: object) =>
      stopAfter(() => client.send('restart', { arguments: { ...FIGURE, ...changes } }));
    const again = await restart({ set: { DATA_WAIT: '1s' }, seed: 7 });
    expect([again.line, again.names.at(-1)]).toEqual([stop.line, 'node D at 5.14s']);
    expect([await evaluate('DATA_WAIT'), panel.info.seed]).toEqual(['1s', 7]);
    expect(await restart({ scenario: 'Figure1', stopOnEntry: true })).toMatchObject({ reason: 'entry' });
    expect([await evaluate('DATA_WAIT'), panel.info.scenario]).toEqual(['500ms', 'Figure1']);
  });

  test('with a bad setting says why, and does not go on with the old run', async () => {
    const { client } = await stoppedAt(RB, 'rule floodAgain');
    const ended = client.waitForEvent('terminated');
    await expect(
      client.send('restart', { arguments: { ...FIGURE, set: { DATA_WIAT: '1s' } } }),
    ).rejects.toThrow('DATA_WIAT');
    await ended;
  });
});

describe('the panel in the middle of a rule', () => {
  const cell = (panel, table: string, column: string) => {
    const { columns, rows } = panel.view.node.tables.find(({ name }) => name === table);
    return rows[0].cells[columns.indexOf(column)];
  };

  test('shows the statement that the debugger waits at, and the whole firing once it has gone', async () => {
    const { client, go, values, panel } = await stoppedAt(AODV, 'ring = firstRing');
    const both = async () => [(await values('Locals')).ring, cell(panel, 'Discovery', 'ring')];
    expect(await both()).toEqual(['0', { text: '0' }]);
    expect(panel.view.pausedAt.range.start.line + 1).toBe(lineOf(AODV, 'ring = firstRing'));
    await go('next');
    expect(await both()).toEqual(['1', { text: '1' }]);
    await go('stepBack');
    expect(await both()).toEqual(['0', { text: '0' }]);
    await client.disconnectRequest();
    expect([cell(panel, 'Discovery', 'ring'), panel.view.pausedAt]).toEqual([{ text: '1' }, undefined]);
  });

  test('agrees with Variables whoever moves, in guards and in rules of many statements', async () => {
    const { client, launch, go, values, panel, session, stopAfter } = await connect();
    const settings = program(`var n = 0
      function fine(): bool { return true }
      rule first on start { n += 1 continue }
      rule second on start when fine() { ${'n += 1 '.repeat(70)} }`);
    await launch({ ...settings, stopOnEntry: true }, () =>
      client.setFunctionBreakpointsRequest({ breakpoints: [{ name: 'fine' }] }),
    );
    const seen = new Set();
    for (const move of [
      ...Array(78).fill(() => go('stepIn')),
      ...Array(9).fill(() => go('stepBack')),
      () => stopAfter(() => session.obey({ kind: 'goTo', step: 1 })),
      () => stopAfter(() => session.load(compiled(settings.program))),
    ]) {
      await move();
      const { n } = await values('This node');
      expect(cell(panel, 'variables', 'value').text).toBe(n);
      seen.add(n);
    }
    expect(seen.size).toBe(71);
  });

  test('keeps the keyboard, and has the editor show the new frame', async () => {
    const { client, session, stopAfter, go } = await stoppedAt(RB, 'rule floodAgain');
    const shown = client.waitForEvent('showFrame');
    expect((await stopAfter(() => session.obey({ kind: 'move', by: 1 }))).preserveFocusHint).toBe(true);
    await shown;
    expect((await go('next')).preserveFocusHint).toBe(false);
  });
});

describe('variables and expressions', () => {
  test('show the packet, the locals and every node, with units and names', async () => {
    const { values } = await stoppedAt(RB, 'seq = max(seq, rq.targetSeq)');
    expect(await values('Locals')).toMatchObject({
      source: 'S',
      'Receiver[S]': 'Confirming',
      sourceHops: '4',
    });
    expect(await values('Packet')).toMatchObject({
      '(type)': 'RREQ',
      origin: 'S',
      sender: 'K',
      lastHop: 'B',
    });
    expect(await values('This node', 'routes', '[S]')).toMatchObject({
      nextHop: 'K',
      hops: '4',
      'expires at': '6.94s',
    });
    expect(await values('Other nodes', 'S', 'Discovery')).toEqual({ 'Discovery[D]': 'Searching' });
    expect(await values('Other nodes', 'S', '(timers)')).toMatchObject({
      'Discovery[D].wait': 'rings at 2.2s',
    });
    expect(await values('Parameters')).toMatchObject({ DATA_WAIT: '500ms', DISJOINTNESS: 'NodeDisjoint' });
  });

  test('expressions are typed, see each frame, and have no effects', async () => {
    const { evaluate } = await stoppedAt(RB, 'requestId += 1');
    expect(await evaluate('waitTime(routes[source]?.hops ?? 0) + 1s')).toBe('1.66s');
    expect(await evaluate('[seq, previous(seq), S.waiting.count]')).toBe('[1, 0, 3]');
    expect(await evaluate('routes[S].nextHop')).toBe('K');
    expect(await evaluate('rq.hops + confirms', 2)).toBe('3');
    await expect(evaluate('rq')).rejects.toThrow("'rq' is not declared");
    await expect(evaluate('seq + 1s')).rejects.toThrow('Cannot add an int and a time');
    await expect(evaluate('floodBack(S)')).rejects.toThrow("cannot call the action 'floodBack'");
    await expect(evaluate('random()')).rejects.toThrow('cannot draw a random number');
    await expect(evaluate('1 / (seq - 1)')).rejects.toThrow('division by zero');
    await expect(evaluate('seq = 3')).rejects.toThrow("found '='");
  });
});
