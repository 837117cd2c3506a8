import type * as ast from '../generated/ast';
import { builtIn } from '../lowered/built-in-layer';
import type { Experiment } from '../lowered/experiment';
import type { Scalar } from '../runtime/host';
import type { Claim } from '../scenario/claims';
import type { Definition, FileContext } from './file-context';

/** What the other items of an experiment have settled. */
export interface ClaimContext {
  experiment: Experiment;
  file: FileContext;
  /** What the names in those items stand for, so that a claim's names lead to the same places. */
  named: Definition[];
  /** Reads a value of a varied parameter. */
  valueOf(axis: string, written: ast.Expression): Scalar | undefined;
}

const ROLES = {
  measure: { kinds: ['builtInValue', 'counter'], item: 'measure' },
  protocol: { kinds: ['protocol'], item: 'compare' },
  parameter: { kinds: ['local', 'param'], item: 'vary' },
};

/** The place of a name among `names`, which one of the experiment's other items lists. */
function placeOf(
  name: ast.Name,
  names: string[],
  role: keyof typeof ROLES,
  { experiment, file, named }: ClaimContext,
): number | undefined {
  const { kinds, item } = ROLES[role];
  const candidates = names.map(
    (each): Definition =>
      named.find(known => known.name === each && kinds.includes(known.kind)) ?? {
        kind: 'setting',
        ...builtIn(each, `A ${role} of ${experiment.name}.`),
        signature: each,
      },
  );
  const complaint = `${experiment.name} has no ${role} '${name.text}'. A claim can use what '${item}' lists.`;
  const found = file.resolve(name, candidates, complaint);
  return found && candidates.indexOf(found);
}

function checkSize(
  { relation, size }: ast.StudyClaim,
  against: ast.Name,
  file: FileContext,
): number | undefined {
  if (!size) {
    if (relation === '==')
      file.report(
        'missing-field',
        file.span(against),
        "Runs cannot show that two means are exactly equal. Say how near is enough, as in 'within 2%'.",
      );
    return undefined;
  }
  const word = relation === '==' ? 'within' : 'by';
  if (size.word !== word)
    file.report('wrong-arguments', file.span(size), `After '${relation}', write '${word}'.`);
  // The digits are shifted as text, so that 62.71% is 0.6271 to the last bit.
  const share = /^[\d.]+$/.test(size.percent) ? Number(`${size.percent}e-2`) : NaN;
  if (!(share > 0 && share < Infinity))
    file.report(
      'impossible-value',
      file.span(size),
      `Give a plain percentage above zero, as in '${word} 5%'.`,
    );
  return share;
}

function checkAxes(node: ast.StudyClaim, context: ClaimContext): Claim['axes'] {
  const { experiment, file } = context;
  const names = experiment.axes.map(({ name }) => name);
  const axes = experiment.axes.map(({ values }) => ({ places: [...values.keys()], pooled: false }));
  const repeated = (part: ast.Name | ast.Expression): void =>
    file.report('repeated-field', file.span(part), `'${file.text(part)}' is given twice. Remove one.`);
  const restricted = new Set<number>();
  for (const { name, values } of node.restrictions) {
    const axis = placeOf(name, names, 'parameter', context);
    if (axis === undefined) continue;
    if (restricted.has(axis)) repeated(name);
    restricted.add(axis);
    const tried = experiment.axes[axis].values;
    const places: number[] = (axes[axis].places = []);
    for (const written of values) {
      const value = context.valueOf(name.text, written);
      if (value === undefined) continue;
      const place = tried.findIndex(each => each.value === value);
      if (place < 0)
        file.report(
          'impossible-value',
          file.span(written),
          `No run has this value. ${name.text} is varied over ${tried.map(({ text }) => text).join(', ')}.`,
        );
      else if (places.includes(place)) repeated(written);
      else places.push(place);
    }
  }
  for (const name of node.pooled) {
    const axis = placeOf(name, names, 'parameter', context);
    if (axis === undefined) continue;
    if (axes[axis].pooled) repeated(name);
    axes[axis].pooled = true;
  }
  return axes;
}

export function checkClaim(node: ast.StudyClaim, context: ClaimContext): Claim | undefined {
  const { experiment, file } = context;
  const labels = experiment.contenders.map(({ label }) => label);
  const measure = placeOf(node.measure, experiment.measures, 'measure', context);
  const contender = placeOf(node.contender, labels, 'protocol', context);
  const against = placeOf(node.against, labels, 'protocol', context);
  const size = checkSize(node, node.against, file);
  const axes = checkAxes(node, context);
  if (measure === undefined || contender === undefined || against === undefined) return undefined;
  if (contender === against)
    file.report('impossible-value', file.span(node.against), 'A claim compares two different protocols.');
  const { relation } = node;
  return { text: node.text.value, measure: node.measure.text, contender, against, relation, size, axes };
}
