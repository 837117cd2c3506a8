import type { Program } from '../../language/runtime/scenario';
import { InputError } from '../runs/errors';
import type { Finding } from '../runs/errors';
import { planRun } from '../runs/plan';
import { failuresOf, run } from '../runs/run';
import { compileOrThrow, hopFilesIn } from './inputs';
import { EXIT, findingText, plural, print } from './output';

function findingsOf(error: unknown): Finding[] {
  if (error instanceof InputError) return error.findings;
  throw error;
}

function testScenario(program: Program): Finding[] {
  try {
    return failuresOf(run(planRun(program), { invariants: true }));
  } catch (error) {
    return findingsOf(error);
  }
}

export async function testCommand(paths: string[]): Promise<number> {
  let [passed, failed] = [0, 0];
  const tell = (name: string, failures: Finding[]): void => {
    print(`${failures.length === 0 ? 'ok  ' : 'FAIL'}  ${name}`);
    for (const failure of failures) print(`      ${findingText(failure)}`);
    if (failures.length === 0) passed++;
    else failed++;
  };
  for (const path of hopFilesIn(paths)) {
    const programs = await compileOrThrow(path).then(
      compiled => compiled.programs,
      error => (tell(path, findingsOf(error)), []),
    );
    for (const program of programs.filter(({ scenario }) => scenario.expectations > 0)) {
      tell(
        `${path}  ${program.scenario.name} (${plural(program.scenario.expectations, 'expectation')})`,
        testScenario(program),
      );
    }
  }
  print(`${passed} passed, ${failed} failed`);
  if (passed + failed === 0)
    throw new InputError([{ message: "No scenario has an 'expect', so nothing was tested." }]);
  return failed > 0 ? EXIT.failed : EXIT.done;
}
