import { expect, onTestFinished, test } from 'vitest';
import { libraryUri } from '../../language/library';
import { FIRST_NAMES } from '../../language/library-names';
import { introducedBy } from '../../language/lowered/later-members';
import { Project } from '../../language/project';
import { compileAnalysis } from '../../server/compiler';
import { libraryFiles, readText } from '../../server/files';
import { planRun } from '../../server/runs/plan';
import { failuresOf, run } from '../../server/runs/run';
import { MAIN, project } from '../support';

const bundled = () => libraryFiles().flatMap(file => project.analyse(libraryUri(file))!.declarations);

/** Compiles a file against a library whose Aodv has gained these members, and this field in its request. */
function compileAfter(gained: string, text: string, field = '') {
  const aodv = readText(libraryUri('aodv'))!
    .replace(/}\s*$/, `${gained}}`)
    .replace(/packet RREQ .*{/, `$& ${field}`)
    .replace('ignore 11 bits', field ? `11 bits ${field.split(':')[0]}` : '$&');
  const read = uri => (uri === MAIN ? text : uri === libraryUri('aodv') ? aodv : readText(uri));
  const compiled = compileAnalysis(new Project({ read, libraryFiles }).analyse(MAIN)!);
  expect(compiled.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return compiled;
}

test('every bundled protocol has its first names', () => {
  expect(Object.keys(FIRST_NAMES).sort()).toEqual(
    bundled()
      .map(({ name }) => name)
      .sort(),
  );
});

test("a variant keeps a name that the library gains, and the library's code keeps its own member", () => {
  const { programs, diagnostics } = compileAfter(
    `param WEIGHT = 2
    counter looks
    function score(): int = WEIGHT
    rule peek before noteRequestSender on receive rq: RREQ { count looks by score() * rq.cost continue }`,
    `import "hopstep/aomdv"
    protocol Mine extends Aodv {
      param WEIGHT = 1s
      var score = 0s
      counter looks
      extend packet RREQ { cost: time = 7s }
      rule peek before noteRequestSender on receive rq: RREQ { score += WEIGHT + rq.cost count looks continue }
    }
    protocol Mixed extends Mine, Aomdv {}
    scenario S {
      protocol Mine(WEIGHT: 3s)
      links { S - D }
      at 1s send S -> D
      run 2s
      expect delivered == 1 && D.score == 10s && counted(looks) == 1 && counted(looks_Aodv) == 10
      expect fired peek once
    }
    scenario AmongOthers extends S { protocol Aodv at S expect D.score == 10s && counted(looks_Aodv) == 10 }
    scenario AsMixin extends S { protocol Mixed expect D.score == 8s && counted(looks_Aodv) == 10 }`,
    'cost: int = 5',
  );
  expect(programs.flatMap(program => failuresOf(run(planRun(program), { invariants: true })))).toEqual([]);
  expect(diagnostics.map(({ code }) => code)).toEqual(Array(5).fill('hidden-member'));
});

test('with every one of its names taken by a variant, a library protocol runs as before', () => {
  const first = { ...FIRST_NAMES };
  onTestFinished(() => void Object.assign(FIRST_NAMES, first));
  const layers = bundled()
    .find(({ name }) => name === 'RbAomdv')!
    .layers.slice(1);
  const keys = layers.flatMap(introducedBy).map(([key]) => key);
  const owners = new Map(
    layers.flatMap(({ members }) => members.filter(each => !each.extend).map(each => [each.name, each])),
  );
  const extension = (key: string) => {
    const [name, part] = key.split('.');
    const owner = owners.get(name);
    if (!owner || owner.kind === 'record')
      return `extend ${owner?.packet === false ? 'record' : 'packet'} ${name} { ${part}: int? }`;
    return `extend machine ${name} { var ${part} = 0 }`;
  };
  const figures = (mixins: string[]) => {
    const { programs } = compileAfter(
      '',
      `import "hopstep/rb-aomdv"
      ${mixins.map((members, index) => `protocol M${index} extends RbAomdv { ${members} }`).join('\n')}
      protocol Mine extends ${mixins.map((_, index) => `M${index}`).join(', ')} {}
      scenario S {
        protocol Mine
        nodes 12
        movement waypoint(width: 900m, height: 400m, maxSpeed: 30m/s)
        traffic random(flows: 4, rate: 4/s)
        run 30s
      }`,
    );
    const outcome = run(planRun(programs[0]), { invariants: true });
    const { delivered, meanDelay, controlBytes, rules } = outcome.results!;
    return [failuresOf(outcome), delivered, meanDelay, controlBytes, Object.values(rules)];
  };
  const plain = figures(['']);
  for (const { name } of layers) FIRST_NAMES[name] = '';
  expect(
    figures([
      keys
        .filter(key => !key.includes('.'))
        .map(key => `var ${key} = 0`)
        .join('\n'),
    ]),
  ).toEqual(plain);
  expect(figures(keys.filter(key => key.includes('.')).map(extension))).toEqual(plain);
});
