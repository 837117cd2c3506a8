import type * as ast from '../generated/ast';
import { BUILT_IN_LAYER } from '../lowered/built-in-layer';
import type { Layer, Member, Protocol } from '../lowered/declarations';
import { flatten } from '../lowered/flatten';
import { signatureOf } from '../lowered/signature';
import type { Span } from '../runtime/source';
import { checkCycles } from './cycles';
import type { FileContext } from './file-context';
import { checkLayouts } from './layouts';
import { MemberDeclarer } from './members';
import { checkInheritedAssumptions } from './narrowing';
import type { Surroundings } from './scope';
import { checkTrace } from './traces';
import { declaredTypes } from './type-names';

/** With several bases, each layer counts once, in the order of first mention. */
export function checkProtocol(node: ast.Protocol, bases: Protocol[], file: FileContext): Protocol {
  const heading = file.describe(node, node.name.text);
  const inheritedLayers = [...new Set([BUILT_IN_LAYER, ...bases.flatMap(base => base.layers)])];
  const inherited = flatten(heading, inheritedLayers, (code, _, message) =>
    file.report(
      code,
      heading.span,
      `The bases of ${heading.name} do not fit together. ${message.split(/(?<=\.) /)[0]}`,
    ),
  );
  const firstOccurrence = file.occurrences.length;
  const { layer, declarer } = declareLayer(node, inherited, file);
  const protocol = flatten(heading, [...inheritedLayers, layer], (code, span, ...rest) => {
    if (isWithin(span, file.span(node))) file.report(code, span, ...rest);
  });
  file.protocol = protocol;
  for (const occurrence of file.occurrences.slice(firstOccurrence)) occurrence.protocol = protocol;
  noteRuleReferences(node, inherited, protocol, file);

  const pending = new Map([...declarer.values, ...declarer.routines]);
  const surroundings: Surroundings = { file, protocol, settle };
  function settle(member: Member): void {
    const complete = pending.get(member);
    pending.delete(member);
    file.tolerant(() => complete?.(surroundings));
  }
  for (const member of [...pending.keys()]) settle(member);
  for (const complete of declarer.bodies) file.tolerant(() => complete(surroundings));
  // Extensions were merged before their code was checked.
  Object.assign(
    protocol,
    flatten(heading, protocol.layers, () => undefined),
  );

  file.tolerant(() => checkLayouts(node, layer, surroundings));
  for (const member of layer.members) checkOverride(member, inherited, file);
  checkCycles(protocol, file);
  checkInheritedAssumptions(protocol, file);
  file.protocol = undefined;
  return file.note(node.name, protocol, true);
}

function isWithin(inner: Span, outer: Span): boolean {
  const { line } = inner.range.start;
  return inner.uri === outer.uri && line >= outer.range.start.line && line <= outer.range.end.line;
}

function declareLayer(
  node: ast.Protocol,
  inherited: Protocol,
  file: FileContext,
): { layer: Layer; declarer: MemberDeclarer } {
  const types = declaredTypes(inherited);
  const declarer = new MemberDeclarer(file, node.name.text, inherited, types);
  const layer: Layer = {
    name: node.name.text,
    uri: file.uri,
    bases: inherited.layers,
    members: declarer.members,
    removals: [],
  };
  const announced = node.members.map(member =>
    member.$type === 'Struct' || member.$type === 'Enum'
      ? file.tolerant(() => declarer.announce(member))
      : undefined,
  );
  for (const type of announced) if (type && !(type.kind === 'record' && type.extend)) types.push(type);
  node.members.forEach((member, index) =>
    file.tolerant(() => {
      if (member.$type === 'Trace')
        declarer.later('constant', 'a trace', scope => {
          const trace = checkTrace(member, (layer.traces ??= []), scope);
          if (trace) layer.traces.push(trace);
        });
      else if (member.$type === 'Removal')
        layer.removals.push({ kind: member.keyword, name: member.name.text, span: file.span(member.name) });
      else if (member.$type !== 'Wire' && member.$type !== 'Layout')
        declarer.declare(member, announced[index]);
    }),
  );
  return { layer, declarer };
}

/** Flattening has already reported those that name nothing; here they become links and completions. */
function noteRuleReferences(
  node: ast.Protocol,
  inherited: Protocol,
  protocol: Protocol,
  file: FileContext,
): void {
  const link = (name: ast.Name | undefined, from: Protocol, kinds: string[], onlyGap = false): void => {
    if (!name) return;
    const candidates = [...from.members.values()].filter(member => kinds.includes(member.kind));
    const found = candidates.find(member => member.name === name.text);
    if (!found) file.gaps.push({ span: file.span(name), candidates });
    else if (!onlyGap) file.note(name, found);
  };
  for (const member of node.members) {
    if (member.$type === 'Removal') link(member.name, inherited, [member.keyword]);
    if (member.$type === 'Rule') link(member.anchor, protocol, ['rule']);
    if (('override' in member && member.override) || ('extend' in member && member.extend)) {
      const kind =
        member.$type === 'Struct'
          ? 'record'
          : member.$type === 'Routine'
            ? member.keyword
            : member.$type.toLowerCase();
      link(member.name, inherited, [kind], true);
    }
  }
}

function checkOverride(member: Member, inherited: Protocol, file: FileContext): void {
  const original = inherited.members.get(member.name);
  if (!original || !('override' in member) || !member.override) return;
  if (original.kind === 'param' && original.constant) {
    file.report(
      'changed-signature',
      member.span,
      `'${member.name}' is a constant of ${original.origin} and cannot be overridden.`,
    );
  } else if (
    ['param', 'function', 'action'].includes(original.kind) &&
    (original.kind === 'param') === (member.kind === 'param')
  ) {
    const [was, is] = [signatureOf(original, false), signatureOf(member, false)];
    if (was === is || is.includes('error')) return;
    const message = `An override keeps the signature that it has in ${original.origin}: ${signatureOf(original)}.`;
    file.report('changed-signature', member.span, message);
  }
}
