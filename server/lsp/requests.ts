import type { Connection } from 'vscode-languageserver';
import type { Project } from '../../language/project';
import { compileTarget, findExperiment } from '../compiler/target';
import type { Requests } from '../messages/language-server';

type Answers = {
  [M in keyof Requests]: (
    params: Requests[M]['params'],
  ) => Requests[M]['result'] | Promise<Requests[M]['result']>;
};

export function answersFor(project: Project): Answers {
  return {
    'hopstep/compile': target => compileTarget(project, target),
    'hopstep/experiment': target => findExperiment(project, target),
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
        };
      }),
  };
}

export function addRequests(connection: Connection, project: Project): void {
  for (const [method, answer] of Object.entries(answersFor(project)))
    connection.onRequest(method, params => answer(params));
}
