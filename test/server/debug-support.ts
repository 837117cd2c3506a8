import { once } from 'node:events';
import { createServer } from 'node:net';
import type { AddressInfo } from 'node:net';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { onTestFinished } from 'vitest';
import { compileRun } from '../../server/compiler';
import { HopDebugAdapter } from '../../server/debug/adapter/adapter';
import { Session } from '../../server/debug/session';
import { uriOf } from '../../server/files';

export function compiled(path: string, scenario?: string, more = {}) {
  const result = compileRun({ uri: uriOf(path), scenario, ...more });
  if ('problem' in result) throw new Error(result.problem);
  return result.run;
}

/** A session, and the latest of each kind of update that its panel would have. */
export function openSession() {
  const panel: Record<string, never> = {};
  const session = new Session(update => (panel[update.kind] = update[update.kind] ?? update));
  onTestFinished(() => session.close());
  return { session, panel };
}

/** A debug client, connected over a local socket to an adapter in this process. */
export async function connect() {
  const { session, panel } = openSession();
  const server = createServer(socket => {
    new HopDebugAdapter(session, ({ program, scenario, seed, set = {} }) =>
      session.load(compiled(program, scenario, { seed, settings: Object.entries(set) }), 0),
    ).start(socket, socket);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const client = new DebugClient('node', '', 'hopstep');
  client.defaultTimeout = 60_000;
  await client.start((server.address() as AddressInfo).port);
  onTestFinished(async () => {
    await client.stop();
    server.close();
  });
  const output: string[] = [];
  client.on('output', event => output.push(event.body.output.trim()));

  const frames = async () => (await client.stackTraceRequest({ threadId: 1 })).body.stackFrames;
  async function stopAfter(action: () => Promise<unknown>) {
    const [{ body }] = await Promise.all([client.waitForEvent('stopped'), action()]);
    const stack = await frames();
    return {
      ...body,
      names: stack.map(frame => frame.name),
      line: stack[0].line,
      path: stack[0].source?.path,
    };
  }
  /** Follows names down from a scope, whose name may be cut short. */
  async function children(scope: string, ...names: string[]) {
    const { scopes } = (await client.scopesRequest({ frameId: 1 })).body;
    let reference = scopes.find(({ name }) => name.startsWith(scope))!.variablesReference;
    const list = async () =>
      (await client.variablesRequest({ variablesReference: reference })).body.variables;
    for (const name of names)
      reference = (await list()).find(variable => variable.name === name)!.variablesReference;
    return { reference, variables: await list() };
  }
  return {
    client,
    session,
    panel,
    output,
    stopAfter,
    children,
    async launch(settings: object, configure: () => Promise<unknown> = async () => undefined) {
      await client.initializeRequest();
      await client.launchRequest(settings);
      await configure();
      return stopAfter(() => client.configurationDoneRequest());
    },
    go: (command: string) => stopAfter(() => client.send(command, { threadId: 1 })),
    evaluate: async (expression: string, frameId = 1) =>
      (await client.evaluateRequest({ expression, frameId })).body.result,
    values: async (scope: string, ...names: string[]) =>
      Object.fromEntries((await children(scope, ...names)).variables.map(({ name, value }) => [name, value])),
  };
}
