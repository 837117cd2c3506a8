import type { Command } from 'commander';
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
}

/** Declares the flags of `RunChoice`. */
export function withRunChoice(command: Command): Command {
  return command
    .option('--scenario <name>', 'which scenario (default: the first)')
    .option(
      '--protocol <protocol>',
      'run this instead: a bundled name, FILE.hop, FILE.hop#Name or an exported folder',
    )
    .option('--seed <number>', "the random seed (default: the scenario's, or 1)", wholeNumber(0, 2 ** 32 - 1))
    .option(
      '--set <name=value>',
      'set a parameter of the scenario or the protocol; may be repeated',
      setting,
    );
}

export interface ChosenRun {
  program: Parameters<typeof planRun>[0];
  options: NonNullable<Parameters<typeof planRun>[1]>;
}

/** Compiles the file, and gives what `planRun` takes. */
export async function chooseRun(path: string, flags: RunChoice): Promise<ChosenRun> {
  const { programs } = await compileOrThrow(path);
  const name = flags.scenario ?? programs[0]?.scenario.name;
  const program = pick(programs, ({ scenario }) => scenario.name, name, 'scenario', path, '--scenario');
  if (!flags.scenario && programs.length > 1)
    warn(`Running ${name}, the first scenario of ${path}. Choose another with --scenario.`);
  const protocol = flags.protocol === undefined ? undefined : await resolveProtocol(flags.protocol, path);
  return { program, options: { protocol, seed: flags.seed, settings: flags.set } };
}

export async function planChosenRun(path: string, flags: RunChoice): Promise<Plan> {
  const { program, options } = await chooseRun(path, flags);
  return planRun(program, options);
}
