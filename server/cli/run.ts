import { timeText } from '../../language/runtime/value-text';
import { nodeName } from '../../language/scenario/scenario';
import { pathOf } from '../files';
import { Pcap } from '../formats/pcap';
import { traceRun } from '../formats/trace';
import type { EventTracer } from '../formats/trace/event-tracer';
import { isScript } from '../messages/script-name';
import { OverviewTracer } from '../overview/overview-tracer';
import { dataFilesOf } from '../runs/data-files';
import { UsageError } from '../runs/errors';
import { programOf, specOfFiles } from '../runs/plain-program';
import { planRun } from '../runs/plan';
import type { Plan } from '../runs/plan';
import { run } from '../runs/run';
import { partsText } from '../simulator/core/run-fault';
import type { Tracer } from '../simulator/core/tracer';
import type { Simulation } from '../simulator/simulation';
import { chooseRun } from './choose-run';
import type { RunChoice } from './choose-run';
import { inputFiles, resolveProtocol } from './inputs';
import { findingText, isClosedPipe, print, warn } from './output';
import { keepOutputs, openOutputs } from './run-outputs';
import { printOutcome } from './run-summary';
import { StepFilter } from './step-filter';
import type { StepFlags } from './step-filter';
import { StepPrinter } from './step-printer';
import { traceOptionsOf } from './trace-flags';
import type { TraceFlags } from './trace-flags';

export interface RunFlags extends RunChoice, StepFlags, TraceFlags {
  json?: boolean;
  overview?: boolean;
  movement?: string;
  traffic?: string[];
  pcap?: string;
}

const BIT_RATE_NOTE =
  "--movement runs at 2Mb/s, and a script that sets no rate at ns-2's 1Mb/s. For that, add --set dataRate=1Mb/s.";

async function planOf(path: string | undefined, flags: RunFlags): Promise<Plan> {
  const { movement, traffic, duration, seed, set: settings } = flags;
  if (path === undefined) {
    if (!flags.protocol || !movement || !traffic || !duration || flags.scenario) {
      throw new UsageError(
        'Name a .hop file with a scenario or an ns-2 script, or give --protocol, --movement, --traffic and --duration.',
      );
    }
    const program = programOf(
      specOfFiles(movement, traffic, duration),
      await resolveProtocol(flags.protocol),
    );
    return planRun(program, { seed, settings, oracles: flags.oracle });
  }
  if (movement || traffic || (duration && !isScript(path))) {
    throw new UsageError(
      'A scenario names its own movement, traffic and length. Leave out the file, or those flags.',
    );
  }
  const { program, options, study } = await chooseRun(path, flags);
  const plan = planRun(program, options);
  if (!study) return plan;
  const written = [flags.trace && '--trace', flags.nam && '--nam'].filter(flag => flag !== undefined);
  (await import('./script')).noteSkipped(study, written);
  return { ...plan, trace: study.trace, animation: study.animation };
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
  const options = traceOptionsOf(flags);
  const plan = await planOf(path, flags);
  // With --json, standard output holds the one object and nothing else.
  const tell = flags.json ? warn : print;
  for (const warning of plan.warnings) warn(findingText(warning, 'warning'));
  const filter = new StepFilter(plan, flags);
  const [trace, pcap, nam] = openOutputs([flags.trace, flags.pcap, flags.nam], () => [
    ...inputFiles(),
    ...dataFilesOf(plan.spec).flatMap(uri => pathOf(uri) ?? []),
  ]);
  const logs = plan.protocols.some(({ compiled }) => compiled.manifest.logs);
  let steps: StepPrinter | undefined;
  let events: EventTracer | undefined;
  let capture: Pcap | undefined;
  let overview: OverviewTracer | undefined;
  const outcome = run(plan, {
    tracers: simulation =>
      [
        flags.steps
          ? (steps = new StepPrinter(simulation, tell, filter, flags))
          : logs && logPrinter(simulation),
        (events = traceRun(plan, simulation, { trace, nam, options, label: flags.traceLabel })),
        pcap && (capture = new Pcap(simulation, pcap)),
        (flags.overview || !flags.json) && (overview = new OverviewTracer(simulation)),
      ].filter(tracer => !!tracer),
  });
  steps?.handled();
  if (!outcome.fault) events?.end();
  for (const refusal of capture?.refusals.values() ?? [])
    warn(`warning: ${refusal} The capture has such packets as text.`);
  if (filter.narrows && steps?.count === 0) warn('No step passes the filters.');
  const outputs = [trace, pcap, nam].filter(output => output !== undefined);
  for (const output of outputs) output.flush();
  const keep = (): Promise<void> => keepOutputs(outputs, outcome.fault !== undefined);
  let status: number;
  try {
    status = printOutcome(plan, outcome, flags, overview);
    if (flags.movement && !flags.set?.some(([name]) => name === 'dataRate')) tell(`note: ${BIT_RATE_NOTE}`);
  } catch (error) {
    // With `| head` the reader has all that it wants, and the run's files are whole.
    if (isClosedPipe(error)) await keep();
    throw error;
  }
  await keep();
  return status;
}
