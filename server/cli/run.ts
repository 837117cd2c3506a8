import { nodeName } from '../../language/runtime/scenario';
import { timeText } from '../../language/runtime/value-text';
import { NANOSECONDS } from '../../language/runtime/value-types';
import { UsageError } from '../runs/errors';
import { planRun } from '../runs/plan';
import type { Plan } from '../runs/plan';
import type { Results } from '../runs/results';
import { failuresOf, run } from '../runs/run';
import { partsText } from '../simulator/run-fault';
import type { Simulation } from '../simulator/simulation';
import type { Tracer } from '../simulator/tracer';
import { compileOrThrow, pick, resolveProtocol } from './inputs';
import { EXIT, columns, findingText, print, warn } from './output';
import { StepPrinter } from './step-printer';

export interface RunFlags {
  scenario?: string;
  protocol?: string;
  seed?: number;
  set?: [string, string][];
  steps?: boolean;
  json?: boolean;
}

async function planOf(path: string | undefined, flags: RunFlags): Promise<Plan> {
  if (path === undefined) throw new UsageError('Name a .hop file with a scenario.');
  const { programs, protocols } = await compileOrThrow(path);
  const name = flags.scenario ?? programs[0]?.scenario.name;
  const program = pick(programs, ({ scenario }) => scenario.name, name, 'scenario', path, '--scenario');
  if (!flags.scenario && programs.length > 1)
    warn(`Running ${name}, the first scenario of ${path}. Choose another with --scenario.`);
  const protocol =
    flags.protocol === undefined ? undefined : await resolveProtocol(flags.protocol, protocols);
  return planRun(program, { protocol, seed: flags.seed, settings: flags.set });
}

function logPrinter({ spec, hosts, world }: Simulation): Tracer {
  return {
    logged: (node, site, values) =>
      warn(
        `${timeText(world.now)} ${nodeName(spec, node)}: ${partsText(values, site, spec, hosts[node].manifest)}`,
      ),
  };
}

export async function runCommand(path: string | undefined, flags: RunFlags): Promise<number> {
  const plan = await planOf(path, flags);
  // With --json, standard output holds the one object and nothing else.
  const tell = flags.json ? warn : print;
  let steps: StepPrinter | undefined;
  const logs = plan.protocols.some(({ compiled }) => compiled.code.includes('$h.log('));
  const outcome = run(plan, {
    tracers: simulation =>
      flags.steps ? [(steps = new StepPrinter(simulation, tell))] : logs ? [logPrinter(simulation)] : [],
  });
  steps?.handled();
  if (outcome.results)
    print(
      flags.json ? JSON.stringify(outcome.results) : `${flags.steps ? '\n' : ''}${summary(outcome.results)}`,
    );
  const met = outcome.verdicts.filter(({ passed }) => passed).length;
  if (outcome.verdicts.length > 0 && !flags.json)
    print(`${met} of ${plan.spec.expectations.length} expectations hold`);
  const failures = failuresOf(outcome);
  for (const failure of failures) warn(findingText(failure));
  return failures.length > 0 ? EXIT.failed : EXIT.done;
}

function summary(results: Results): string {
  const time = (seconds: number): string => timeText(Number((seconds * NANOSECONDS).toPrecision(4)));
  const listed = (counts: [string, number][]): string =>
    counts.length > 0 ? ` (${counts.map(([name, count]) => `${name} ${count}`).join(', ')})` : '';
  const control = Object.entries(results.transmissions).filter(([type]) => type !== 'Data');
  const rows = [
    ['sent', `${results.sent}`],
    ['delivered', `${results.delivered} (${(100 * results.pdr).toFixed(1)}%)`],
    ['dropped', `${results.dropped}${listed(Object.entries(results.drops))}`],
    ['held', `${results.held}`],
    [
      'delay',
      `mean ${time(results.meanDelay)}, median ${time(results.medianDelay)}, 95% ${time(results.p95Delay)}`,
    ],
    ['control', `${results.controlPackets} packets${listed(control)}, ${results.controlBytes}B`],
    ...(results.energyUsed > 0
      ? [
          [
            'energy',
            `${results.energyUsed.toPrecision(4)}J used, ${results.deadNodes} dead, lifetime ${time(results.lifetime)}`,
          ],
        ]
      : []),
    ['fingerprint', results.fingerprint],
  ];
  return `${results.scenario} under ${results.protocol}, seed ${results.seed}, ${time(results.duration)}\n${columns(rows, '  ')}`;
}
