import type { CodeLens } from 'vscode-languageserver';
import type { Analysis } from '../../language/project';
import { COMMANDS } from '../messages/language-server';

/** From the syntax tree, so that the lenses stay in place while the file has errors. */
export function codeLenses({ uri, parsed }: Analysis): CodeLens[] {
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
    ];
  });
}
