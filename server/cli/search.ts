import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { libraryFileOf } from '../../language/library';
import type { Finding } from '../../language/runtime/source';
import { buildScenario } from '../../language/scenario/scenario';
import type { CompiledFile } from '../compiler';
import { changeFiles } from '../output/change-files';
import { isTaken } from '../output/paths';
import { isSystemError, systemErrorText } from '../runs/errors';
import { choiceText } from '../runs/plan';
import type { Chosen } from '../runs/plan';
import { fileOf } from '../verify/scenario-text';
import { uninterrupted } from './signals';

/** The protocols that a file declares or runs, but not those that it expects to break an invariant. */
export function subjectsOf({ protocols, programs }: CompiledFile): Chosen[] {
  const uses = programs.map(program => {
    const { spec } = buildScenario(program.scenario, {});
    const [{ key, params }] = spec.protocols;
    const broken = spec.expectations.some(
      expectation => expectation.kind === 'violated' && !expectation.negated,
    );
    return { chosen: { compiled: program.protocols[key], params }, broken };
  });
  const isUsed = (compiled: Chosen['compiled']): boolean =>
    uses.some(({ chosen }) => chosen.compiled === compiled);
  const unused = protocols.filter(compiled => !isUsed(compiled)).map(compiled => ({ compiled, params: {} }));
  return [...unused, ...uses.filter(({ broken }) => !broken).map(({ chosen }) => chosen)];
}

/** Writes a failure as a scenario beside the file, in a file of a new name. */
export async function searchAndSave(chosen: Chosen, path: string, tries: number): Promise<Finding[]> {
  const found = (await import('../search')).search(chosen, tries);
  if (!found) return [];
  const { name } = chosen.compiled.manifest;
  const stem = join(dirname(path), `${libraryFileOf(name)}-failure`);
  let target = `${stem}.hop`;
  for (let count = 2; isTaken(target); count++) target = `${stem}-${count}.hop`;
  const items = [`protocol ${choiceText(chosen)}`, ...found.items];
  const text = fileOf(`${name}Failure`, found.failure.message, items, [pathToFileURL(path).href], target);
  // A failure that cannot be saved is still told.
  const saved = await uninterrupted(() => changeFiles([[target, text]])).then(
    () => `a scenario that shows it is in ${target}`,
    error => {
      if (!isSystemError(error)) throw error;
      return `a scenario that shows it was not saved. ${systemErrorText(error)}`;
    },
  );
  return [{ ...found.failure, message: `${found.failure.message}; ${saved}` }];
}
