import { nodeName } from '../../language/scenario/scenario';
import { timeText } from '../../language/runtime/value-text';
import { NANOSECONDS } from '../../language/runtime/value-types';
import { pathOf } from '../files';
import { Ns2Trace } from '../formats/ns2-trace';
import { Pcap } from '../formats/pcap';
import { dataFilesOf } from '../runs/data-files';
import { UsageError } from '../runs/errors';
import { notesOn } from '../runs/notes';
import { planNs2Run, planRun } from '../runs/plan';
import type { Plan } from '../runs/plan';
import type { Results } from '../runs/results';
import { failuresOf, run } from '../runs/run';
import type { Outcome } from '../runs/run';
import { partsText } from '../simulator/core/run-fault';
import type { Simulation } from '../simulator/simulation';
import type { Tracer } from '../simulator/core/tracer';
import { compileOrThrow, inputFiles, pick, resolveProtocol } from './inputs';
import { EXIT, columns, findingText, isClosedPipe, print, warn } from './output';
import { keepOutputs, openOutputs } from './run-outputs';
import { StepPrinter } from './step-printer';

export interface RunFlags {
  scenario?: string;
  protocol?: string;
  seed?: number;
  set?: [string, string][];
  steps?: boolean;
  json?: boolean;
  movement?: string;
  traffic?: string;
  duration?: number;
  trace?: string;
  traceLabel?: string;
  pcap?: string;
}

async function planOf(path: string | undefined, flags: RunFlags): Promise<Plan> {
  const { movement, traffic, duration, seed, set: settings } = flags;
  if (path === undefined) {
    if (!flags.protocol || !movement || !traffic || !duration || flags.scenario) {
      throw new UsageError(
        'Name a .hop file with a scenario, or give --protocol, --movement, --traffic and --duration.',
      );
    }
    return planNs2Run(
      { movement, traffic, duration },
      { protocol: await resolveProtocol(flags.protocol), seed, settings },
    );
  }
  if (movement || traffic || duration) {
    throw new UsageError(
      'A scenario names its own movement, traffic and length. Leave out the file, or those flags.',
    );
  }
  const { programs } = await compileOrThrow(path);
  const name = flags.scenario ?? programs[0]?.scenario.name;
  const program = pick(programs, ({ scenario }) => scenario.name, name, 'scenario', path, '--scenario');
  if (!flags.scenario && programs.length > 1)
    warn(`Running ${name}, the first scenario of ${path}. Choose another with --scenario.`);
  const protocol = flags.protocol === undefined ? undefined : await resolveProtocol(flags.protocol, path);
  return planRun(program, { protocol, seed, settings });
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
  for (const warning of plan.warnings) warn(findingText(warning, 'warning'));
  const [trace, pcap] = openOutputs([flags.trace, flags.pcap], () => [
    ...inputFiles(),
    ...dataFilesOf(plan.spec).flatMap(uri => pathOf(uri) ?? []),
  ]);
  const { manifest } = plan.protocols[0].compiled;
  const logs = plan.protocols.some(({ compiled }) => compiled.manifest.logs);
  let steps: StepPrinter | undefined;
  const outcome = run(plan, {
    tracers: simulation =>
      [
        flags.steps ? (steps = new StepPrinter(simulation, tell)) : logs && logPrinter(simulation),
        trace &&
          new Ns2Trace(
            simulation,
            trace,
            flags.traceLabel ?? manifest.name.toUpperCase().replace(/(?<=.)NS2$/, ''),
          ),
        pcap && new Pcap(simulation, pcap),
      ].filter(tracer => !!tracer),
  });
  steps?.handled();
  const outputs = [trace, pcap].filter(output => output !== undefined);
  for (const output of outputs) output.flush();
  const keep = (): Promise<void> => keepOutputs(outputs, outcome.fault !== undefined);
  let status: number;
  try {
    status = printOutcome(plan, outcome, flags);
  } catch (error) {
    // With `| head` the reader has all that it wants, and the run's files are whole.
    if (isClosedPipe(error)) await keep();
    throw error;
  }
  await keep();
  return status;
}

function printOutcome(plan: Plan, outcome: Outcome, flags: RunFlags): number {
  if (outcome.results)
    print(
      flags.json ? JSON.stringify(outcome.results) : `${flags.steps ? '\n' : ''}${summary(outcome.results)}`,
    );
  for (const note of notesOn([outcome.results])) (flags.json ? warn : print)(`note: ${note}`);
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
