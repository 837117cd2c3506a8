import type { Finding } from '../../language/runtime/source';
import type { Program } from '../../language/scenario/scenario';
import { InputError } from '../runs/errors';
import { notesOn } from '../runs/notes';
import { choiceText, planRun } from '../runs/plan';
import { failuresOf, run } from '../runs/run';
import { compileOrThrow, hopFilesIn } from './inputs';
import { EXIT, findingText, plural, print } from './output';
import { searchAndSave, subjectsOf } from './search';

function findingsOf(error: unknown): Finding[] {
  if (error instanceof InputError) return error.findings;
  throw error;
}

/** The failures, and notes on what was not checked and on what may explain them. */
function testScenario(program: Program): [failures: Finding[], notes?: string[]] {
  try {
    const outcome = run(planRun(program), { invariants: true });
    const failures = failuresOf(outcome);
    return [failures, [...outcome.unchecked, ...(failures.length > 0 ? notesOn([outcome.results]) : [])]];
  } catch (error) {
    return [findingsOf(error)];
  }
}

export async function testCommand(
  paths: string[],
  { seeds, scenario }: { seeds?: number; scenario?: string },
): Promise<number> {
  const searched = new Set<string>();
  let [passed, failed, skipped] = [0, 0, 0];
  const tell = (name: string, failures: Finding[], notes: string[] = []): void => {
    print(`${failures.length === 0 ? 'ok  ' : 'FAIL'}  ${name}`);
    for (const failure of failures) print(`      ${findingText(failure)}`);
    for (const note of notes) print(`      note: ${note}`);
    if (failures.length === 0) passed++;
    else failed++;
  };
  for (const path of hopFilesIn(paths)) {
    const compiled = await compileOrThrow(path).catch(error => tell(path, findingsOf(error)));
    if (!compiled) continue;
    for (const program of compiled.programs) {
      if (scenario !== undefined && program.scenario.name !== scenario) continue;
      if (program.scenario.expectations === 0) {
        print(`skip  ${path}  ${program.scenario.name} (no expectations)`);
        skipped++;
        continue;
      }
      tell(
        `${path}  ${program.scenario.name} (${plural(program.scenario.expectations, 'expectation')})`,
        ...testScenario(program),
      );
    }
    for (const chosen of seeds ? subjectsOf(compiled) : []) {
      const key = `${chosen.compiled.manifest.uri} ${choiceText(chosen)}`;
      if (searched.has(key)) continue;
      searched.add(key);
      tell(
        `${path}  ${choiceText(chosen)} on ${plural(seeds!, 'random network')}`,
        await searchAndSave(chosen, path, seeds!),
      );
    }
  }
  print(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`);
  if (passed + failed === 0)
    throw new InputError([
      {
        message: `No scenario${scenario ? ` named ${scenario}` : ''} has an 'expect', so nothing was tested.`,
      },
    ]);
  return failed > 0 ? EXIT.failed : EXIT.done;
}
