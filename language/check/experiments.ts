import type * as ast from '../generated/ast';
import type { Expr } from '../lowered/code';
import { membersOf } from '../lowered/declarations';
import type { Protocol } from '../lowered/declarations';
import type { Experiment } from '../lowered/experiment';
import { alongside } from '../lowered/flatten';
import { guestsOf } from '../lowered/scenario';
import type { Scenario } from '../lowered/scenario';
import type { Scalar } from '../runtime/host';
import type { Type } from '../runtime/value-types';
import { MOST_RUNS } from '../scenario/experiment';
import type { FigureName } from '../scenario/figures';
import { INT, isError } from '../types/types';
import { checkClaim } from './claims';
import type { Definition, FileContext } from './file-context';
import { FIGURE_NAMES, MeasureChecker, bareMeasure, forExperiment } from './measures';
import { problemWith } from './protocol-choice';
import { ScenarioContext } from './scenario-context';
import { checkLabelled } from './scenario-settings';

const USUAL_MEASURES: FigureName[] = ['pdr', 'meanDelay', 'routingLoad'];

interface Finder {
  protocol(name: ast.Name): Protocol | undefined;
  scenario(name: ast.Name): Scenario | undefined;
}

const settable = (protocol: Protocol): ReturnType<typeof membersOf<'param'>> =>
  membersOf(protocol, 'param').filter(param => !param.constant);

class ExperimentChecker {
  /** For each varied parameter, what reads one of its values. */
  private readonly readers = new Map<string, (written: ast.Expression) => Scalar | undefined>();

  constructor(
    private readonly experiment: Experiment,
    private readonly file: FileContext,
    private readonly find: Finder,
  ) {}

  private context(protocol: Protocol): ScenarioContext {
    const scenario = { ...this.experiment.scenario!, params: [], nodes: [] };
    return new ScenarioContext(scenario, this.file, protocol, this.find.protocol);
  }

  /** Values are written out, so that a table of results can show them as they stand. */
  private literal(expr: Expr): Scalar | undefined {
    const inner = expr.kind === 'operation' && expr.operation === 'convert' ? expr.operands[0] : expr;
    if (inner.kind === 'literal') return inner.value ?? undefined;
    if (!isError(expr.type))
      this.file.report('not-constant', expr.span, 'In an experiment, write the value itself, such as 40/s.');
    return undefined;
  }

  private once(repeated: boolean, node: ast.Expression | ast.Name, advice = 'Remove one.'): boolean {
    if (repeated)
      this.file.report(
        'repeated-field',
        this.file.span(node),
        `'${this.file.text(node)}' is given twice. ${advice}`,
      );
    return !repeated;
  }

  contender(node: ast.Contender): void {
    const { contenders } = this.experiment;
    const found = this.find.protocol(node.name);
    if (!found) return;
    const protocol = alongside(found, guestsOf(this.experiment.scenario!));
    const problem = problemWith(protocol, this.experiment.scenario!);
    if (problem) this.file.report(problem.code, this.file.span(node.name), problem.message);
    const given = checkLabelled(
      node.arguments,
      protocol.name,
      settable(protocol),
      param => param.type,
      this.context(protocol),
    );
    const params = Object.fromEntries(
      [...given].map(([name, { value }]) => [name, this.literal(value.expr) ?? 0]),
    );
    const label = node.label ?? node.name;
    if (
      this.once(
        contenders.some(other => other.label === label.text),
        label,
        "Tell them apart with 'as Name'.",
      )
    ) {
      contenders.push({ label: label.text, protocol, params });
    }
  }

  vary(node: ast.Vary): void {
    const { scenario, contenders, axes, places } = this.experiment;
    const own = scenario!.params.map(({ local }) => local);
    const complaint = `Neither ${scenario!.name} nor a compared protocol has a parameter '${node.name.text}'.`;
    const param = this.file.resolve(
      node.name,
      [...own, ...contenders.flatMap(({ protocol }) => settable(protocol))],
      complaint,
    );
    if (
      !param ||
      !this.once(
        axes.some(({ name }) => name === param.name),
        node.name,
      )
    )
      return;
    const owner =
      contenders.find(({ protocol }) => protocol.members.get(param.name) === param)?.protocol ??
      scenario!.protocol!;
    const axis: Experiment['axes'][0] = { name: param.name, type: param.type, values: [] };
    const read = (written: ast.Expression): Scalar | undefined =>
      this.literal(this.context(owner).value(written, param.type).expr);
    this.readers.set(param.name, read);
    if (node.title) axis.title = node.title.value;
    for (const written of node.values) {
      const value = read(written);
      if (
        value === undefined ||
        !this.once(
          axis.values.some(other => other.value === value),
          written,
        )
      )
        continue;
      axis.values.push({
        text: typeof value === 'string' ? value : this.file.text(written).replace(/[\s()]/g, ''),
        value,
      });
    }
    axes.push(axis);
    places.push(node.values.map(written => this.file.span(written)));
  }

  claim(node: ast.StudyClaim, named: Definition[]): void {
    const { experiment, file, readers } = this;
    const claim = checkClaim(node, {
      experiment,
      file,
      named,
      valueOf: (axis, written) => readers.get(axis)?.(written),
    });
    if (claim) (experiment.claims ??= []).push(claim);
  }

  seeds(node: ast.Expression): void {
    const ends = node.$type === 'Binary' && node.operator === '..' ? [node.left, node.right] : [node];
    const values = ends.map(end => this.constant(end, INT));
    if (values.includes(undefined)) return;
    const [first, last = first] = values as number[];
    if (first < 0 || last < first || last >= 2 ** 32 || last - first >= MOST_RUNS) {
      return this.file.report(
        'impossible-value',
        this.file.span(node),
        `Give rising seeds from 0 to 4294967295, at most ${MOST_RUNS} of them, as in 1..10.`,
      );
    }
    const more = Array.from({ length: last - first + 1 }, (_, index) => first + index);
    if (
      this.once(
        this.experiment.seeds.some(seed => seed >= first && seed <= last),
        node,
      )
    )
      this.experiment.seeds = this.experiment.seeds.concat(more);
  }

  readonly constant = (node: ast.Expression, type: Type): Scalar | undefined =>
    this.literal(this.context(this.experiment.scenario!.protocol!).value(node, type).expr);
}

export function checkExperiment(node: ast.Experiment, find: Finder, file: FileContext): Experiment {
  const heading = file.describe(node, node.name.text);
  const experiment: Experiment = {
    kind: 'experiment',
    ...heading,
    contenders: [],
    axes: [],
    places: [],
    seeds: [],
    measures: [],
    definitions: [],
    expressions: [],
  };
  const checker = new ExperimentChecker(experiment, file, find);
  const measures = new MeasureChecker(experiment, file, find.protocol, checker.constant);
  const lacks = (what: string): void =>
    file.report('incomplete-scenario', heading.span, `${heading.name} needs ${what}.`);
  const [subject, second] = node.items.filter(item => item.$type === 'Subject');
  if (second) file.report('repeated-field', file.span(second), "'scenario' is given twice. Remove one.");
  if (!subject) lacks("a scenario, as in 'scenario Field'");
  experiment.scenario = subject && find.scenario(subject.name);
  if (!experiment.scenario?.protocol) return file.note(node.name, experiment, true);
  const { protocol } = experiment.scenario;
  experiment.scenario = forExperiment(experiment.scenario);

  const compared = node.items.flatMap(item => (item.$type === 'Compare' ? item.contenders : []));
  const errors = file.diagnostics.length;
  const firstName = file.occurrences.length;
  for (const contender of compared) file.tolerant(() => checker.contender(contender));
  if (compared.length === 0) experiment.contenders.push({ label: protocol.name, protocol, params: {} });
  const contendersKnown = file.diagnostics.length === errors;
  for (const item of node.items) {
    file.tolerant(() => {
      if (item.$type === 'Vary' && contendersKnown) checker.vary(item);
      if (item.$type === 'Seeds') item.values.forEach(value => checker.seeds(value));
      if (item.$type === 'Measures' && contendersKnown) item.measures.forEach(each => measures.measure(each));
    });
  }
  if (!node.items.some(item => item.$type === 'Seeds')) lacks("seeds, as in 'seeds 1..10'");

  if (!node.items.some(item => item.$type === 'Measures')) {
    experiment.measures = USUAL_MEASURES;
    experiment.definitions = USUAL_MEASURES.map(bareMeasure);
  }
  const isSound = file.diagnostics.slice(errors).every(({ severity }) => severity !== 'error');
  for (const item of node.items)
    if (item.$type === 'Seeds' && item.most && isSound) file.tolerant(() => measures.precision(item));
  const named = [...file.occurrences.slice(firstName).map(({ definition }) => definition), ...FIGURE_NAMES];
  for (const item of contendersKnown ? node.items : [])
    if (item.$type === 'StudyClaim') file.tolerant(() => checker.claim(item, named));
  const runs = experiment.axes.reduce(
    (count, axis) => count * axis.values.length,
    experiment.contenders.length * (experiment.precision?.most ?? experiment.seeds.length),
  );
  if (runs > MOST_RUNS)
    file.report(
      'impossible-value',
      heading.span,
      `${heading.name} has ${runs} runs, and the limit is ${MOST_RUNS}. Split it.`,
    );
  return file.note(node.name, experiment, true);
}
