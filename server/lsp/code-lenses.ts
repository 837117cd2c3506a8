import type { CodeLens } from 'vscode-languageserver';
import type { Analysis } from '../../language/project';
import { isScenario, isSetting } from '../../language/generated/ast';
import type { Scenario } from '../../language/generated/ast';
import { COMMANDS } from '../messages/language-server';
import { verifiesOf } from './verified';

/** Whether the scenario, or one in this file that it extends, names a medium other than ideal links. */
function isOnRadio(scenario: Scenario, others: Scenario[]): boolean {
  const medium = scenario.items.filter(isSetting).findLast(({ group }) => group === 'medium');
  if (medium) return medium.kind?.text !== 'ideal';
  const base = others.find(({ name }) => scenario.base && name?.text === scenario.base.text);
  return (
    !!base &&
    isOnRadio(
      base,
      others.filter(other => other !== base),
    )
  );
}

/** From the syntax tree, so that the lenses stay in place while the file has errors. */
export function codeLenses(analysis: Analysis): CodeLens[] {
  const { uri, parsed } = analysis;
  return parsed.value.declarations.flatMap(node => {
    const { $type, name } = node;
    const range = name?.$cstNode?.range;
    if (!range) return [];
    const lens = (title: string, command: string, target: object): CodeLens => ({
      range,
      command: { title, command, arguments: [{ uri, ...target }] },
    });
    if ($type === 'Experiment')
      return [lens('$(graph-line) Run experiment', COMMANDS.experiment, { name: name.text })];
    if ($type === 'Protocol') {
      return [
        lens('Effective protocol', COMMANDS.showEffective, { name: name.text }),
        lens('State diagram', COMMANDS.showDiagram, { name: name.text }),
        ...(node.bases.length > 0 ? [lens('Compare', COMMANDS.compare, { name: name.text })] : []),
        ...(node.bases.length > 0 ? [lens('Which part matters', COMMANDS.ablate, { name: name.text })] : []),
      ];
    }
    return [
      lens('$(play) Step', COMMANDS.step, { scenario: name.text }),
      lens('$(debug-alt) Debug', COMMANDS.debug, { scenario: name.text }),
      ...(verifiesOf(analysis, node)
        ? [lens('$(verified) Verify', COMMANDS.verify, { scenario: name.text })]
        : []),
      ...(isOnRadio(node, parsed.value.declarations.filter(isScenario))
        ? [lens('Export to ns-3', COMMANDS.exportScenario, { scenario: name.text })]
        : []),
    ];
  });
}
