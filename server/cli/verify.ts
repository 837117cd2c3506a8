import { dirname } from 'node:path';
import { BOUNDS } from '../../language/scenario/bounds';
import { buildScenario } from '../../language/scenario/scenario';
import type { Program } from '../../language/scenario/scenario';
import { placeText } from '../files';
import { verifyProgressText } from '../messages/verify';
import type { FoundViolation, Verification } from '../messages/verify';
import { changeFiles } from '../output/change-files';
import { UsageError, isSystemError, systemErrorText } from '../runs/errors';
import { networksOf, problemOf } from '../verify/problem';
import type { Question } from '../verify/problem';
import { summariesOf } from '../verify/report';
import { counterexampleFile } from '../verify/save';
import { SearchThreads } from '../verify/threads';
import type { RunChoice } from './choose-run';
import { compileOrThrow, pick, resolveProtocol } from './inputs';
import { EXIT, columns, findingText, print, warn } from './output';
import { ProgressLine } from './progress-line';
import { STOP_SIGNALS } from './signals';
import { verificationText } from './verification-text';

export type VerifyFlags = Omit<RunChoice, 'scenario'> &
  Question['bounds'] & {
    scenario?: string[];
    json?: boolean;
    jobs?: number;
    shard?: Verification['shard'];
    timeLimit?: number;
    maxStates?: number;
    first?: boolean;
    out?: string;
  };

const CANCELLED = 'it was cancelled';
const BOUND_FLAGS = Object.keys(BOUNDS.networks.options) as (keyof Question['bounds'])[];

async function programsOf(path: string, names: string[] | undefined): Promise<Program[]> {
  const { programs } = await compileOrThrow(path);
  const named = (name: string | undefined): Program =>
    pick(programs, ({ scenario }) => scenario.name, name, 'scenario', path, '--scenario');
  if (names) return [...new Set(names)].map(named);
  const marked = programs.filter(({ scenario }) => buildScenario(scenario, {}).spec.verify);
  if (marked.length > 0) return marked;
  const first = named(programs[0]?.scenario.name);
  if (programs.length > 1)
    warn(`Verifying ${first.scenario.name}, the first scenario of ${path}. Choose another with --scenario.`);
  return [first];
}

/** The counterexample's file, or why there is none. */
function save(
  verification: Verification,
  violation: FoundViolation,
  folder: string,
): { file?: string; unsaved?: string } {
  try {
    const { path, text, isNew } = counterexampleFile(verification, violation, folder);
    if (isNew) changeFiles([[path, text]]);
    return { file: path };
  } catch (error) {
    if (!isSystemError(error)) throw error;
    return { unsaved: systemErrorText(error) };
  }
}

type Saved = Omit<Verification, 'violations'> & { violations: (FoundViolation & ReturnType<typeof save>)[] };

function printVerification(verification: Saved): void {
  const places = verification.violations.map(({ file, unsaved }) =>
    file ? `is in ${file}` : `was not saved. ${unsaved}`,
  );
  print(verificationText(verification, places));
}

function printSummaries(all: Verification[]): void {
  for (const { protocol, scenarios, networks, passing } of summariesOf(all)) {
    print(`\nOf ${networks} networks, these pass under ${protocol} in ${scenarios.join(', ')}:`);
    const share = (count: number): string => `${((100 * count) / networks).toFixed(1)}%`.padStart(6);
    print(
      columns(
        passing.map(each => [each.property, share(each.networks), `(${each.networks})`]),
        '  ',
      ),
    );
  }
}

function jsonOf(all: Saved[]): object {
  const violationsOf = ({ scenario, violations }: Saved): object[] =>
    violations.map(({ span, items, ...rest }) => ({
      scenario,
      ...rest,
      place: span && placeText(span),
      lines: items,
    }));
  return {
    states: all.reduce((sum, { states }) => sum + states, 0),
    complete: all.every(({ complete }) => complete),
    violations: all.flatMap(violationsOf),
    scenarios: all.map(each => ({
      ...each,
      duration: each.duration / 1e9,
      sources: undefined,
      violations: undefined,
    })),
    summaries: summariesOf(all),
  };
}

export async function verifyCommand(path: string, flags: VerifyFlags): Promise<number> {
  const programs = await programsOf(path, flags.scenario);
  const protocol = flags.protocol === undefined ? undefined : await resolveProtocol(flags.protocol, path);
  if (protocol?.create)
    throw new UsageError('A search needs the .hop source of a protocol, not an exported folder.');
  const options = { protocol, seed: flags.seed, settings: flags.set, oracles: flags.oracle };
  const bounds = Object.fromEntries(
    BOUND_FLAGS.flatMap(name => (flags[name] === undefined ? [] : [[name, flags[name]]])),
  );
  const questions = programs.map((program): Question => ({ program, options, bounds }));
  // A refusal comes before any long search.
  for (const problem of questions.map(problemOf)) {
    networksOf(problem);
    for (const warning of problem.plan.warnings) warn(findingText(warning, 'warning'));
  }

  const stopper = new AbortController();
  for (const signal of STOP_SIGNALS) process.on(signal, () => stopper.abort(CANCELLED));
  if (flags.timeLimit)
    setTimeout(
      () => stopper.abort(`the time limit of ${flags.timeLimit} s was reached`),
      1000 * flags.timeLimit,
    ).unref();
  const threads = new SearchThreads(flags.jobs);
  const all: Saved[] = [];
  try {
    for (const question of questions) {
      const line = new ProgressLine(question.program.scenario.name);
      const verification = await threads.verify(question, {
        shard: flags.shard,
        mostStates: flags.maxStates,
        stopsAtFirst: flags.first,
        signal: stopper.signal,
        onProgress: progress => line.show(verifyProgressText(progress)),
      });
      line.clear();
      const folder = flags.out ?? dirname(path);
      all.push({
        ...verification,
        violations: verification.violations.map(each => ({ ...each, ...save(verification, each, folder) })),
      });
      if (!flags.json) printVerification(all.at(-1)!);
    }
  } finally {
    await threads.close();
  }
  if (flags.json) print(JSON.stringify(jsonOf(all), null, 2));
  else printSummaries(all);
  if (stopper.signal.reason === CANCELLED) return EXIT.cancelled;
  if (all.some(({ violations }) => violations.length > 0)) return EXIT.failed;
  return all.every(({ complete }) => complete) ? EXIT.done : EXIT.incomplete;
}
