import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { BOUNDS } from '../../language/scenario/bounds';
import { LONGEST_RUN } from '../../language/scenario/problems';
import { version } from '../../package.json';
import { SEEDS, USUAL_MEASURES } from '../messages/ablation';
import { EXPORT_TARGETS } from '../messages/language-server';
import { InputError, UsageError, isSystemError, systemErrorText } from '../runs/errors';
import { checkCommand } from './check';
import { ORACLE_FLAG, withRunChoice } from './choose-run';
import { diffCommand } from './diff';
import { examplesCommand } from './examples';
import { exportCommand } from './export';
import { dataNumber, instant, setting, wholeNumber } from './flag-values';
import { formatCommand } from './format';
import { listCommand } from './list';
import { EXIT, findingText, isClosedPipe, warn, writeErr, writeOut } from './output';
import { runCommand } from './run';
import { withStepFlags } from './step-filter';
import { testCommand } from './test';
import { withTraceFlags } from './trace-flags';

function duration(text: string): number {
  const nanoseconds = Math.round(Number(text.replace(/s$/, '')) * 1e9);
  if (nanoseconds > 0 && nanoseconds <= LONGEST_RUN) return nanoseconds;
  throw new InvalidArgumentError('Give a number of seconds, above 0 and up to 100 days.');
}

function shard(text: string): { index: number; count: number } {
  const [index, count] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Write it as K/N, with K from 1 to N, such as 2/8.');
}

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const RUN_FILE = 'a .hop file with a scenario, or an ns-2 script';
const SCRIPT_ARGUMENTS = ['[arguments...]', "after '--', the arguments of an ns-2 script"] as const;

const program = new Command('hopstep')
  .description('Write, run and test routing protocols for mobile ad hoc networks.')
  .configureOutput({ writeOut, writeErr })
  .version(version)
  .showHelpAfterError('Add --help for the usage.')
  .exitOverride();

function command(name: string, description: string, examples: string[]): Command {
  const lines = examples.map(example => `  hopstep ${name} ${example}`.trimEnd());
  return program
    .command(name)
    .description(description)
    .addHelpText('after', `\nExamples:\n${lines.join('\n')}`);
}

const exiting =
  <A extends unknown[]>(work: (...given: A) => Promise<number>) =>
  async (...given: A): Promise<void> => {
    process.exitCode = await work(...given);
  };

command('check', 'report the errors and warnings in .hop files', ['examples'])
  .argument('<paths...>', 'files or folders')
  .action(exiting(checkCommand));

const runner = withStepFlags(
  withRunChoice(
    command('run', 'run a scenario and print its figures', [
      'examples/figure-1.hop --scenario Figure1 --steps',
      'examples/figure-1.hop --scenario SourceNotTold --set DATA_WAIT=400ms --json',
      'examples/ns2/study.tcl --protocol AomdvNs2 -- 20',
      '--protocol AodvNs2 --movement examples/ns2/movement.tcl --traffic examples/ns2/traffic.tcl --duration 60',
    ]),
  ),
)
  .argument('[file]', RUN_FILE)
  .argument(...SCRIPT_ARGUMENTS)
  .option('--json', 'print the figures as one JSON object')
  .option(
    '--overview',
    'also print in full where packets were lost, where time went and what filled the channel',
  )
  .option('--movement <file>', 'a movement file, in place of a scenario')
  .option('--traffic <file>', 'an ns-2 traffic or activity file, with --movement; may be repeated', repeated)
  .option('--duration <seconds>', 'how long to run, with --movement or a script', duration)
  .option('--pcap <file>', 'write every frame for Wireshark or tshark');
withTraceFlags(runner).action(exiting((path, args, flags) => runCommand(path, { ...flags, args })));

command('import', 'write an ns-2 script as a .hop scenario with its data files', [
  'examples/ns2/study.tcl --out imported',
  'examples/ns2/study.tcl --out imported-20 --protocol AomdvNs2 -- 20',
])
  .argument('<script>', 'an ns-2 script, which ends in .tcl')
  .argument(...SCRIPT_ARGUMENTS)
  .requiredOption('--out <folder>', 'where the files go; no file is replaced')
  .option('--protocol <protocol>', "in place of the script's: a bundled name, FILE.hop or FILE.hop#Name")
  .option(...ORACLE_FLAG)
  .option('--seed <number>', "the random seed (default: the script's, or 1)", wholeNumber(0, 2 ** 32 - 1))
  .option('--duration <seconds>', 'end the run then, if the script has not ended it', duration)
  .action(
    exiting(async (path, args, flags) => (await import('./import')).importCommand(path, { ...flags, args })),
  );

withRunChoice(
  command('why', 'say what became of a data packet, or why a rule did not fire', [
    'examples/figure-1.hop --scenario Figure1 --packet 9',
    'examples/figure-1.hop --scenario Figure1 --rule floodAgain --node D --at 3.5s',
  ]),
)
  .argument('<file>', RUN_FILE)
  .argument(...SCRIPT_ARGUMENTS)
  .option('--packet <number>', "a data packet's hops, fate and causes", dataNumber)
  .option('--rule <name>', 'how often this rule fired, and why it did not')
  .option('--node <name>', 'only at this node, with --rule')
  .option(
    '--at <time>',
    "show the rule's occasion nearest to this time, or the packet as it was then",
    instant,
  )
  .option('--json', 'print the answer as one JSON object')
  .action(exiting(async (path, args, flags) => (await import('./why')).whyCommand(path, { ...flags, args })));

withRunChoice(
  command('diff', 'run a scenario under two protocols, and show where they first act differently', [
    'examples/figure-1.hop --scenario SourceNotTold',
    'examples/figure-1.hop --scenario Figure1 --against Aodv --json',
  ]),
)
  .argument('<file>', RUN_FILE)
  .argument(...SCRIPT_ARGUMENTS)
  .option('--against <protocol>', "the other protocol, named as for --protocol (default: the first's base)")
  .option('--json', 'print the comparison as one JSON object')
  .action(exiting((path, args, flags) => diffCommand(path, { ...flags, args })));

command('test', 'run the scenarios that have expectations, checking invariants', [
  'examples',
  'examples/figure-1.hop --seeds 100',
])
  .argument('<paths...>', 'files or folders')
  .option('--scenario <name>', 'only the scenarios of this name')
  .option(
    '--seeds <count>',
    'also try each protocol on this many random networks, and save a failure as a scenario',
    wholeNumber(1, 1e7),
  )
  .action(exiting(testCommand));

const verifier = command('verify', 'try every order of events on small networks, and save a counterexample', [
  'examples/verify/small-networks.hop --scenario ThreeNodes',
  'examples/verify/small-networks.hop --scenario ThreeNodes --protocol Aomdv --losses 0 --json',
])
  .argument('<file>', 'a .hop file with a scenario')
  .option(
    '--scenario <name>',
    "which scenario; may be repeated (default: all that have 'verify', or else the first)",
    repeated,
  )
  .option('--protocol <protocol>', 'verify this instead: a bundled name, FILE.hop or FILE.hop#Name')
  .option(...ORACLE_FLAG)
  .option(
    '--seed <number>',
    'the seed, for places and roles that the scenario draws',
    wholeNumber(0, 2 ** 32 - 1),
  )
  .option('--set <name=value>', 'set a parameter of the scenario or the protocol; may be repeated', setting);
for (const [name, { doc, most, positive }] of Object.entries(BOUNDS.networks.options)) {
  const help =
    name === 'nodes'
      ? 'search all connected networks of up to this many nodes'
      : doc[0].toLowerCase() + doc.slice(1, -1);
  verifier.option(`--${name} <count>`, help, wholeNumber(positive ? 2 : 0, most!));
}
verifier
  .option('--first', 'stop with the smallest networks that have a violation')
  .option(
    '--time-limit <seconds>',
    'stop after this long, and say what was covered',
    wholeNumber(1, 2_000_000),
  )
  .option(
    '--max-states <count>',
    'give a case up at this many states (default: 15000000)',
    wholeNumber(1, 50_000_000),
  )
  .option('--jobs <count>', 'how many threads (default: one for each core)', wholeNumber(1, 1024))
  .option('--shard <k/n>', 'search only every n-th case, from the k-th on', shard)
  .option('--out <folder>', 'where counterexamples go (default: beside the file); no file is replaced')
  .option('--json', 'print the answer as one JSON object')
  .action(exiting(async (path, flags) => (await import('./verify')).verifyCommand(path, flags)));

command('format', 'set the spacing and indentation of .hop files, and print those that change', [
  '--check examples',
])
  .argument('<paths...>', 'files or folders')
  .option('--check', 'change nothing, and fail if a file would change')
  .action(exiting(formatCommand));

// The next three load late, since the modules that they need take a while.
command('experiment', 'compare protocols over settings and seeds, and write tables, plots and a report', [
  'examples/first-experiment.hop --out results',
  'examples/first-experiment.hop --out shard-1 --shard 1/4 --jobs 1',
])
  .argument('<file>', 'a .hop file with an experiment')
  .requiredOption('--out <folder>', 'where the results go; the runs that it already has are not done again')
  .option('--name <name>', 'which experiment (default: all, each in a folder of its own)')
  .option('--jobs <count>', 'how many runs at once (default: one for each core)', wholeNumber(1, 1024))
  .option('--shard <k/n>', 'do only every n-th run, from the k-th on', shard)
  .action(exiting(async (path, flags) => (await import('./experiment')).experimentCommand(path, flags)));

command('merge', "join shards' results, or write the report of stored results again", [
  'shard-1 --out merged',
])
  .argument('<folders...>', 'folders of results')
  .requiredOption('--out <folder>', 'where the joined results go; it may be one of the folders')
  .action(exiting(async (folders, flags) => (await import('./experiment')).mergeCommand(folders, flags)));

command('ablate', "undo each of a variant's differences in turn, and rank their effects", [
  'examples/which-part.hop --measure pdr --plot effects.svg',
  'examples/which-part.hop --against Aodv --seeds 3 --json',
])
  .argument('<file>', 'a .hop file with a scenario')
  .option('--scenario <name>', 'which scenario (default: the first)')
  .option(
    '--protocol <protocol>',
    "the variant, if not the scenario's: a bundled name, FILE.hop or FILE.hop#Name",
  )
  .option('--against <name>', 'a protocol that the variant is built on (default: the first that it extends)')
  .option(
    '--measure <name>',
    `a figure or a counter; may be repeated (default: ${USUAL_MEASURES.join(', ')})`,
    repeated,
  )
  .option('--seeds <count>', `how many seeds (default: ${SEEDS.usual})`, wholeNumber(SEEDS.least, SEEDS.most))
  .option('--seed <number>', "the first seed (default: the scenario's, or 1)", wholeNumber(0, 2 ** 32 - 1))
  .option('--set <name=value>', 'set a parameter of the scenario or the protocol; may be repeated', setting)
  .option('--jobs <count>', 'how many runs at once (default: one for each core)', wholeNumber(1, 1024))
  .option('--plot <file>', 'draw the effects in an SVG file')
  .option('--json', 'print the effects as one JSON object')
  .action(exiting(async (path, flags) => (await import('./ablate')).ablateCommand(path, flags)));

withRunChoice(
  command('export', 'write a protocol for use outside Hopstep, or a scenario as a program for ns-3', [
    'RbAomdv --target js --out rb-aomdv',
    'RbAomdv --target ns3 --out contrib/hopstep-rb-aomdv',
    'examples/confirm-in-ns3.hop --target ns3 --scenario Field --out contrib/hopstep-field',
    'examples/ns2/study.tcl --target ns3 --out contrib/hopstep-study -- 20',
  ]),
  'write this scenario of the file, with its protocols, as a program for ns-3',
)
  .argument('<source>', 'a bundled name, FILE.hop, FILE.hop#Name, or an ns-2 script')
  .argument(...SCRIPT_ARGUMENTS)
  .addOption(
    new Option('--target <target>', 'what to write')
      .choices(Object.keys(EXPORT_TARGETS))
      .makeOptionMandatory(),
  )
  .requiredOption('--out <folder>', 'where the files go; only those of an earlier export are replaced')
  .option('--duration <seconds>', 'end the run then, if the script has not ended it', duration)
  .action(exiting((source, args, flags) => exportCommand(source, { ...flags, args })));

command('list', "list the bundled protocols, or one protocol's parameters", ['', 'RbAomdv'])
  .argument('[protocol]', 'a bundled name, FILE.hop or FILE.hop#Name')
  .action(exiting(listCommand));

command('new', 'start a variant of a protocol or of a worked example; without a name, list those', [
  'MyRouting --from QRouting',
])
  .argument('[name]', "the new protocol's name")
  .option('--from <protocol>', 'a name from the list, FILE.hop or FILE.hop#Name')
  .option('--out <file>', 'the new file (default: the name in lower case, with .hop)')
  .action(exiting(async (name, flags) => (await import('./new')).newCommand(name, flags)));

command('examples', 'copy the examples, which the other commands here refer to', ['', 'my-examples'])
  .argument('[folder]', 'where they go; no file is replaced', 'examples')
  .action(exiting(examplesCommand));

function tellLast(lines: string[]): void {
  try {
    lines.forEach(warn);
  } catch {
    // Standard error is closed or full, so the status alone must tell.
  }
}

function statusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.misused;
  if (isClosedPipe(error)) return EXIT.unread;
  if (error instanceof InputError) {
    tellLast(error.findings.map(finding => findingText(finding)));
    return EXIT.failed;
  }
  if (!(error instanceof UsageError) && !isSystemError(error)) throw error;
  tellLast([`hopstep: ${error instanceof UsageError ? error.message : systemErrorText(error)}`]);
  return EXIT.misused;
}

export function main(): void {
  program.parseAsync().then(
    // All output is written by now, and V8 need not finish compiling what will never run.
    () => process.exit(),
    error => process.exit(statusOf(error)),
  );
}
