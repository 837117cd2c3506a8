import { InvalidArgumentError } from 'commander';
import type { Command } from 'commander';
import { ORACLES } from '../../language/scenario/oracles';
import type { ScriptRun } from '../ns2/script';
import { isScript } from '../messages/script-name';
import { UsageError } from '../runs/errors';
import { programOf } from '../runs/plain-program';
import { planRun } from '../runs/plan';
import type { Plan } from '../runs/plan';
import { setting, wholeNumber } from './flag-values';
import { compileOrThrow, pick, resolveProtocol } from './inputs';
import { warn } from './output';

/** The flags that choose one run from a file. */
export interface RunChoice {
  scenario?: string;
  protocol?: string;
  seed?: number;
  set?: [string, string][];
  oracle?: string[];
  /** For an ns-2 script: its arguments, and when to end it. */
  args?: string[];
  duration?: number;
}

function oracle(name: string, earlier: string[] = []): string[] {
  if (!Object.hasOwn(ORACLES, name))
    throw new InvalidArgumentError(`There is only: ${Object.keys(ORACLES).join(', ')}.`);
  return [...earlier, name];
}

export const ORACLE_FLAG = [
  '--oracle <name>',
  'grant an oracle, as `oracle positions` does in a scenario',
  oracle,
] as const;

/** Declares the flags of `RunChoice`. */
export function withRunChoice(command: Command, scenario = 'which scenario (default: the first)'): Command {
  return command
    .option('--scenario <name>', scenario)
    .option(
      '--protocol <protocol>',
      'run this instead: a bundled name, FILE.hop, FILE.hop#Name or an exported folder',
    )
    .option(...ORACLE_FLAG)
    .option('--seed <number>', "the random seed (default: the scenario's, or 1)", wholeNumber(0, 2 ** 32 - 1))
    .option(
      '--set <name=value>',
      'set a parameter of the scenario or the protocol, or an option of the medium; may be repeated',
      setting,
    );
}

export interface ChosenRun {
  program: Parameters<typeof planRun>[0];
  options: NonNullable<Parameters<typeof planRun>[1]>;
  /** If it comes from an ns-2 script. */
  study?: ScriptRun;
}

/** Compiles the file, and gives what `planRun` takes. */
export async function chooseRun(path: string, flags: RunChoice): Promise<ChosenRun> {
  if (isScript(path)) {
    const { study, protocol } = await (await import('./script')).loadScript(path, flags);
    return {
      program: programOf(study.spec, protocol),
      options: { settings: flags.set, oracles: flags.oracle },
      study,
    };
  }
  if (flags.args?.length)
    throw new UsageError(`Only an ns-2 script takes arguments, such as '${flags.args[0]}'.`);
  const { programs } = await compileOrThrow(path);
  const name = flags.scenario ?? programs[0]?.scenario.name;
  const program = pick(programs, ({ scenario }) => scenario.name, name, 'scenario', path, '--scenario');
  if (!flags.scenario && programs.length > 1)
    warn(`Running ${name}, the first scenario of ${path}. Choose another with --scenario.`);
  const protocol = flags.protocol === undefined ? undefined : await resolveProtocol(flags.protocol, path);
  return { program, options: { protocol, seed: flags.seed, settings: flags.set, oracles: flags.oracle } };
}

export async function planChosenRun(path: string, flags: RunChoice): Promise<Plan> {
  const { program, options } = await chooseRun(path, flags);
  return planRun(program, options);
}
