import type { Connection } from 'vscode-languageserver';
import { libraryUri } from '../../language/library';
import { membersOf, transitionOf } from '../../language/lowered/declarations';
import type { Protocol } from '../../language/lowered/declarations';
import type { Project } from '../../language/project';
import { compileAblation } from '../compiler/ablation';
import { compileComparison } from '../compiler/comparison';
import { exportProtocol } from '../compiler/export-protocol';
import { importScript, reviewScript } from '../compiler/scripts';
import { firstParagraph, protocolsIn, starterOf, startingPoints } from '../compiler/starters';
import { compileTarget, findExperiment } from '../compiler/target';
import type { Declaration, Requests } from '../messages/language-server';
import { exportScenario } from './export-scenario';
import { baseOf, effectiveText, overridables } from './variants';
import { verifiesOf } from './verified';

type Answers = {
  [M in keyof Requests]: (
    params: Requests[M]['params'],
  ) => Requests[M]['result'] | Promise<Requests[M]['result']>;
};

export function answersFor(project: Project): Answers {
  const withProtocol = <T>({ uri, name }: Declaration, work: (protocol: Protocol) => T): T | null => {
    const protocol = protocolsIn(project, uri).find(each => each.name === name);
    return protocol ? work(protocol) : null;
  };
  return {
    'hopstep/compile': target => compileTarget(project, target),
    'hopstep/comparison': target => compileComparison(project, target),
    'hopstep/experiment': target => findExperiment(project, target),
    'hopstep/ablation': target => compileAblation(project, target),
    'hopstep/export': order => exportProtocol(project, order),
    'hopstep/exportScenario': order => exportScenario(project, order),
    'hopstep/script': reviewScript,
    'hopstep/import': target => importScript(project, target),
    'hopstep/scenarios': ({ uri }) =>
      (project.analyse(uri)?.parsed.value.declarations ?? []).flatMap(node => {
        if (node.$type !== 'Scenario' || !node.name?.$cstNode) return [];
        const expectations = node.items.filter(
          item => (item.$type === 'Timed' ? item.happening : item)?.$type === 'Expect',
        );
        return {
          name: node.name.text,
          span: { uri, range: node.$cstNode!.range },
          expectations: expectations.length,
          verifies: verifiesOf(project.analyse(uri)!, node),
        };
      }),
    'hopstep/protocols': ({ uri }) =>
      (uri ? [uri] : project.sources.libraryFiles().map(libraryUri))
        .flatMap(file => protocolsIn(project, file))
        .map(({ name, doc, span }) => ({ name, summary: firstParagraph(doc), span, uri: span.uri })),
    'hopstep/startingPoints': () => startingPoints(project),
    'hopstep/starter': ({ base, ...variant }) => starterOf(project, base, variant) ?? null,
    'hopstep/overridables': target => withProtocol(target, protocol => overridables(project, protocol)),
    'hopstep/effective': target =>
      withProtocol(target, protocol => {
        const base = baseOf(protocol);
        return {
          text: effectiveText(project, protocol),
          base: base.name ? { name: base.name, text: effectiveText(project, base) } : undefined,
        };
      }),
    'hopstep/diagrams': async target => {
      const { layOutMachines } = await import('../layout');
      return withProtocol(target, protocol =>
        layOutMachines({
          machines: membersOf(protocol, 'machine')
            .filter(({ states }) => states.length > 0)
            .map(({ name, states }) => ({ name, states: [...new Set(states.map(state => state.name))] })),
          rules: protocol.rules.map(rule => ({ name: rule.name, transition: transitionOf(rule) })),
        }),
      );
    },
  };
}

export function addRequests(connection: Connection, project: Project): void {
  for (const [method, answer] of Object.entries(answersFor(project)))
    connection.onRequest(method, params => answer(params));
}
