import { once } from 'node:events';
import * as vscode from 'vscode';
import { COMMANDS } from '../server/messages/language-server';
import type { RunTarget } from '../server/messages/language-server';
import type { TestOrder, TestReport } from '../server/messages/tests';
import { WorkerProcess } from '../server/messages/worker-process';
import { startDebugging } from './debug-configuration';
import type { LanguageServer } from './language-client';
import { rangeOf } from './spans';
import { VERIFIES, discoverTests, hasTag, ONLY_VERIFIES } from './test-discovery';
import type { Verified, Verifier } from './verifier';

const targetOf = (test: vscode.TestItem): RunTarget => ({ uri: test.uri!.toString(), scenario: test.label });

function chosenTests(
  { include, exclude = [] }: vscode.TestRunRequest,
  controller: vscode.TestController,
): vscode.TestItem[] {
  const itemsOf = (collection: vscode.TestItemCollection): vscode.TestItem[] =>
    [...collection].map(([, item]) => item);
  const leaves = (item: vscode.TestItem): vscode.TestItem[] =>
    exclude.includes(item) ? [] : item.parent ? [item] : itemsOf(item.children).flatMap(leaves);
  return (include ?? itemsOf(controller.items)).flatMap(leaves);
}

/** A failure that lies in a protocol is shown there, and one without a place at the scenario. */
function messageOf({ message, span }: TestReport['failures'][0], test: vscode.TestItem): vscode.TestMessage {
  const location = span
    ? new vscode.Location(vscode.Uri.parse(span.uri), rangeOf(span))
    : new vscode.Location(test.uri!, test.range!);
  return Object.assign(new vscode.TestMessage(message), { location });
}

/** Each rule counts as one statement, covered as often as it fired in all the tests. */
class RuleCoverage extends vscode.FileCoverage {
  readonly details: vscode.FileCoverageDetail[];

  constructor(uri: string, rules: TestReport['rules']) {
    const totals = new Map<number, TestReport['rules'][0]>();
    for (const rule of rules) {
      const { line } = rule.extent.range.start;
      totals.set(line, { ...rule, firings: rule.firings + (totals.get(line)?.firings ?? 0) });
    }
    const count = new vscode.TestCoverageCount(
      [...totals.values()].filter(rule => rule.firings > 0).length,
      totals.size,
    );
    super(vscode.Uri.parse(uri), count, undefined, count);
    this.details = [...totals.values()].flatMap(({ name, firings, extent }) => [
      new vscode.StatementCoverage(firings, rangeOf(extent)),
      new vscode.DeclarationCoverage(name, firings, rangeOf(extent)),
    ]);
  }
}

/** Only a complete search of the present text passes. */
function reportVerified(
  run: vscode.TestRun,
  test: vscode.TestItem,
  verified: Verified,
  duration: number,
): void {
  if (verified.kind === 'refused')
    return run.errored(
      test,
      verified.findings.map(finding => messageOf(finding, test)),
    );
  const { text, complete, isCancelled, isOutdated, violations } = verified;
  run.appendOutput(`${text}\n`.replaceAll('\n', '\r\n'), undefined, test);
  const failures = violations.map(({ message, span, target }) => {
    const page = new vscode.MarkdownString().appendText(message);
    const link = (command: string): string =>
      `command:${command}?${encodeURIComponent(JSON.stringify([target])).replace(/[()]/g, bracket => (bracket === '(' ? '%28' : '%29'))}`;
    if (target)
      page.appendMarkdown(
        `\n\n[Step the counterexample](${link(COMMANDS.step)}) · [Debug it](${link(COMMANDS.debug)})`,
      );
    page.isTrusted = { enabledCommands: [COMMANDS.step, COMMANDS.debug] };
    return Object.assign(messageOf({ message, span }, test), { message: page });
  });
  if (failures.length > 0) run.failed(test, failures, duration);
  else if (complete && !isOutdated) run.passed(test, duration);
  else if (isCancelled) run.skipped(test);
  else run.errored(test, messageOf({ message: text }, test), duration);
}

export function registerTesting(
  extension: vscode.Uri,
  server: LanguageServer,
  verifier: Verifier,
): vscode.Disposable {
  const controller = vscode.tests.createTestController('hopstep', 'Hopstep');
  const script = vscode.Uri.joinPath(extension, 'dist', 'test-worker.cjs').fsPath;

  async function runTests(
    request: vscode.TestRunRequest,
    cancellation: vscode.CancellationToken,
  ): Promise<void> {
    const run = controller.createTestRun(request);
    const tests = chosenTests(request, controller);
    const stopper = new AbortController();
    const rules: TestReport['rules'] = [];
    let worker: WorkerProcess | undefined;
    cancellation.onCancellationRequested(() => stopper.abort());
    tests.forEach(test => run.enqueued(test));
    for (const test of tests) {
      if (stopper.signal.aborted) break;
      const leaveUnverified = (why: string): void => {
        run.appendOutput(`${test.label} ${why}. Run it with the Verify profile.\r\n`, undefined, test);
        run.skipped(test);
      };
      if (hasTag(test, ONLY_VERIFIES)) {
        leaveUnverified('has nothing that one run can check');
        continue;
      }
      run.started(test);
      const start = Date.now();
      try {
        const compiled = await server.request('hopstep/compile', targetOf(test));
        if ('problem' in compiled) {
          run.errored(test, messageOf({ message: compiled.problem, span: compiled.span }, test));
          continue;
        }
        worker ??= new WorkerProcess(script);
        worker.postMessage(compiled.run satisfies TestOrder);
        const [report] = (await once(worker, 'message', { signal: stopper.signal })) as [TestReport];
        rules.push(...report.rules);
        for (const line of report.unchecked ?? []) run.appendOutput(`${line}\r\n`, undefined, test);
        if (report.failures.length === 0 && hasTag(test, VERIFIES))
          leaveUnverified('holds in one order of events, and the others were not tried');
        else if (report.failures.length === 0) run.passed(test, Date.now() - start);
        else
          run.failed(
            test,
            report.failures.map(failure => messageOf(failure, test)),
            Date.now() - start,
          );
      } catch (error) {
        if (!stopper.signal.aborted)
          run.errored(test, messageOf({ message: `The run has crashed: ${(error as Error).message}` }, test));
        void worker?.terminate();
        worker = undefined;
      }
    }
    void worker?.terminate();
    const covered = request.profile?.kind === vscode.TestRunProfileKind.Coverage ? rules : [];
    for (const uri of new Set(covered.map(rule => rule.extent.uri)))
      run.addCoverage(
        new RuleCoverage(
          uri,
          rules.filter(rule => rule.extent.uri === uri),
        ),
      );
    run.end();
  }

  async function verifyTests(
    request: vscode.TestRunRequest,
    cancellation: vscode.CancellationToken,
  ): Promise<void> {
    const run = controller.createTestRun(request);
    const tests = chosenTests(request, controller).filter(test => hasTag(test, VERIFIES));
    tests.forEach(test => run.enqueued(test));
    try {
      for (const test of tests) {
        if (cancellation.isCancellationRequested) break;
        run.started(test);
        const start = Date.now();
        const verified = await verifier.verify(targetOf(test), {}, cancellation);
        reportVerified(run, test, verified, Date.now() - start);
        if (verified.kind === 'done' && verified.isCancelled) break;
      }
    } finally {
      run.end();
    }
  }

  const { Run, Debug, Coverage } = vscode.TestRunProfileKind;
  controller.createRunProfile('Run', Run, runTests, true);
  controller.createRunProfile('Verify', Run, verifyTests, false, VERIFIES);
  controller.createRunProfile('Rule coverage', Coverage, runTests, true).loadDetailedCoverage = async (
    _,
    file,
  ) => (file as RuleCoverage).details;
  // There is one panel, so the first of the chosen tests is debugged.
  controller.createRunProfile(
    'Debug',
    Debug,
    async request => {
      for (const test of chosenTests(request, controller).slice(0, 1)) await startDebugging(targetOf(test));
    },
    true,
  );
  return vscode.Disposable.from(controller, discoverTests(controller, server));
}
