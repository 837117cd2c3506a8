import type { Expr } from '../../lowered/code';
import type { Experiment } from '../../lowered/experiment';
import { Computed } from '../../lowered/scenario';
import type { Scenario } from '../../lowered/scenario';
import { allParts } from '../../lowered/walk';
import type { CompiledExperiment } from '../../scenario/experiment';
import type { CompiledScenario } from '../../scenario/scenario';
import { described } from '../manifest';
import { Sites } from '../sites';
import { Writer } from '../writer';
import { ExpressionWriter } from './expressions';
import { quote } from './names';

function fill(template: unknown, code: ExpressionWriter): string {
  if (template instanceof Computed) return code.plain(template.expr);
  if (Array.isArray(template)) return `[${template.map(item => fill(item, code)).join(', ')}]`;
  if (typeof template === 'string') return quote(template);
  if (typeof template !== 'object' || template === null) return String(template);
  // Computed keys, because a literal `__proto__` would set the prototype.
  return `{ ${Object.entries(template)
    .map(([key, value]) => `[${quote(key)}]: ${fill(value, code)}`)
    .join(', ')} }`;
}

/** The measures that are expressions, if there are any. */
export function compileMeasures({ scenario, expressions }: Experiment): CompiledExperiment['expressions'] {
  if (expressions.length === 0) return undefined;
  const functions = expressions.map(({ expr, protocol, node }) => {
    const code = new ExpressionWriter(protocol, new Sites(), '');
    code.detached = true;
    const params = scenario!.params.map(
      ({ name, local }) => `, ${code.locals.of(local)} = $params.get(${quote(name)})`,
    );
    return `($w, ${node ? code.locals.of(node) : '$each'}, $h = $w.host(0)${params.join('')}) => ${code.write(expr)}`;
  });
  const readsState = (expr: Expr): boolean =>
    allParts([expr]).some(
      part =>
        ('at' in part && part.at) ||
        (part.kind === 'operation' && ['linked', 'hopsBetween'].includes(part.operation)) ||
        part.kind === 'sensor',
    );
  return {
    code: `return [${functions.join(',\n')}];`,
    measures: expressions.map(({ info: { name, type, shape, step, cumulative }, expr }) => ({
      name,
      type,
      shape,
      step,
      cumulative,
      readsState: readsState(expr),
    })),
  };
}

/** The scenario must come from a file without errors. */
export function compileScenario(scenario: Scenario): CompiledScenario {
  const sites = new Sites();
  const out = new Writer();
  const code = new ExpressionWriter(scenario.readable ?? scenario.protocol!, sites, scenario.name);
  code.detached = true;
  for (const { name, local, value } of scenario.params) {
    out.line(`const ${code.locals.of(local)} = $params.get(${quote(name)}) ?? ${code.write(value)};`);
  }
  out.block(
    'return',
    () => {
      const params = scenario.params.map(({ name, local }) => `[${quote(name)}]: ${code.locals.of(local)}`);
      out.line(`params: { ${params.join(', ')} },`);
      out.line(`spec: ${fill(scenario.spec, code)},`);
      out.line('conditions: [');
      for (const tests of scenario.conditions) {
        out.line(`  ($w, $probe, $h = $w.host(0)) => ${tests.map(test => code.probed(test)).join(' && ')},`);
      }
      out.line('],');
    },
    undefined,
    '};',
  );
  return {
    ...described(scenario),
    params: scenario.params.map(param => ({ ...described(param), type: param.type, text: param.text })),
    baselines: scenario.baselines,
    expectations: scenario.spec.expectations.length,
    code: String(out),
    sites: sites.all,
  };
}
