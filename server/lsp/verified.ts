import { isSetting } from '../../language/generated/ast';
import type { Scenario } from '../../language/generated/ast';
import type { Analysis } from '../../language/project';
import type { ScenarioInfo } from '../messages/language-server';

/** The kind of the scenario's `verify` item, its own or an inherited one. Its own counts even while it has errors. */
export function verifiesOf({ declarations }: Analysis, { name, items }: Scenario): ScenarioInfo['verifies'] {
  const own = items.filter(isSetting).findLast(({ group }) => group === 'verify');
  const lowered = declarations
    .filter(each => each.kind === 'scenario')
    .find(each => each.name === name?.text);
  if (!own && !lowered?.spec.verify) return undefined;
  return (own ? own.kind?.text : lowered?.spec.verify?.kind) === 'networks' ? 'networks' : 'network';
}
