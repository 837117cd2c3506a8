// The `wire` and `layout` declarations of one protocol.

import type * as ast from '../../generated/ast';
import type { Expr } from '../../lowered/code';
import { memberOf, packetsOf } from '../../lowered/declarations';
import type { Layer, Layout, LayoutRow, Protocol, WireDeclaration } from '../../lowered/declarations';
import { expressionKey } from '../../lowered/expression-key';
import { applyLayouts } from '../../lowered/flatten';
import { carriedFields, unplaced, wireFormatOf } from '../../lowered/wire';
import { leadingRows } from '../../runtime/layouts/format';
import { INT, recordType } from '../../types/types';
import { checkAs } from '../expressions';
import { Scope } from '../scope';
import type { Surroundings } from '../scope';
import { checkBlock } from './blocks';
import { RowChecker, enterPacket } from './rows';
import { sizeProblem } from './sizes';

const FORMS = ['header', 'other', 'extension'] as const;

const newScope = (surroundings: Surroundings): Scope => new Scope(surroundings, 'constant', 'a layout');

function checkNumber(node: ast.Expression, most: number, what: string, surroundings: Surroundings): Expr {
  const value = checkAs(node, INT, newScope(surroundings));
  if (value.kind === 'literal' && !(Number(value.value) >= 1 && Number(value.value) <= most))
    surroundings.file.report('invalid-layout', value.span, `${what} is from 1 to ${most}.`);
  return value;
}

function checkWire(node: ast.Wire, surroundings: Surroundings): WireDeclaration | undefined {
  const { file, protocol } = surroundings;
  const wire: WireDeclaration = { port: checkNumber(node.port, 0xffff, 'A UDP port', surroundings) };
  const hasHeader = node.forms.some(({ name }) => name.text === 'header');
  const results = node.forms.map(form => {
    const [kind, span] = [FORMS.find(each => each === form.name.text), file.span(form.name)];
    if (!kind || wire[kind]) {
      file.report(
        'invalid-layout',
        span,
        "A wire has at most one each of 'header', 'other' and 'extension'.",
      );
      return false;
    }
    const scope = newScope(surroundings);
    const packets = [
      memberOf(protocol, 'record', 'Packet')!,
      ...(kind === 'header' ? packetsOf(protocol).slice(1) : []),
    ];
    const checker = new RowChecker(scope);
    // A header's field belongs to every packet that has one of that name.
    const rows = form.rows.flatMap(row => {
      const name = row.$type === 'FieldRow' && row.value.$type === 'Identifier' ? row.value.name.text : '';
      const packet = packets.find(({ fields }) => fields.some(field => field.name === name)) ?? packets[0];
      return checker.check([row], enterPacket(scope, packet.name, packet.fields, span));
    });
    wire[kind] = rows.map(({ row }) => row);
    return (
      checker.isComplete && checkBlock({ kind, rows, span, isLast: kind === 'other' && !hasHeader }, file)
    );
  });
  return results.every(Boolean) ? wire : undefined;
}

function checkLayout(
  node: ast.Layout,
  wire: WireDeclaration,
  surroundings: Surroundings,
): Layout | undefined {
  const { file, protocol } = surroundings;
  const span = file.span(node.name);
  const complaint = `There is no routing packet '${node.name.text}' to lay out.`;
  const packet = file.resolve(node.name, packetsOf(protocol).slice(1), complaint);
  if (!packet) return undefined;
  const ttl = node.ttl && checkNumber(node.ttl, 0xff, 'A TTL', surroundings);
  const scope = newScope(surroundings);
  const checker = new RowChecker(scope);
  const checked = checker.check(node.rows, enterPacket(scope, packet.name, packet.fields, span));
  const isLast = !wire.header && !wire.extension;
  if (!checker.isComplete || !checkBlock({ kind: 'layout', rows: checked, span, isLast }, file))
    return undefined;

  const rows = checked.map(({ row }) => row);
  const all = [...(wire.header ?? []), ...rows];
  const missing = unplaced(all, recordType(packet.name), protocol).map(path => `'${path.join('.')}'`);
  const problem =
    missing.length > 0
      ? `This layout leaves out ${missing.join(', ')}. Give each a line.`
      : sizeProblem(all, packet, protocol);
  if (problem) file.report('invalid-layout', span, problem);
  return { record: packet.name, ttl, rows, span };
}

/** The constants by which a reader knows the layout. */
function marksOf(rows: LayoutRow[]): string[] {
  return leadingRows(rows).flatMap(([row, offset]) =>
    row.kind === 'constant' && row.isChecked
      ? `${offset} ${JSON.stringify(row.coding)} ${row.value ? expressionKey(row.value) : 'sender'}`
      : [],
  );
}

/** What is wrong with the format as a whole, with the layout that it concerns, if any. */
function problemsOf(protocol: Protocol): [problem: string, layout?: Layout][] {
  const wire = protocol.wire!;
  const layouts = [...wire.layouts.values()];
  const problems: [string, Layout?][] = [];
  const shared = wire.header?.flatMap(row =>
    row.kind === 'number' && row.place.kind === 'field' ? row.place.name : [],
  );
  for (const packet of packetsOf(protocol).slice(1)) {
    const layout = layouts.find(({ record }) => record === packet.name);
    const [added] = layout ? carriedFields(packet, layout, wire, protocol) : [];
    if (!layout && !wire.other)
      problems.push([`${packet.name} has no layout, and the wire has no 'other'. Add one of them.`]);
    if (added && !wire.extension && added.origin !== packet.origin)
      problems.push([
        `The layout of ${packet.name} lacks '${added.name}', and the wire has no 'extension'. Write the layout again.`,
      ]);
    const clash =
      layout && packet.fields.find(({ name, type }) => shared?.includes(name) && type.kind !== 'int');
    if (clash)
      problems.push([
        `The header has '${clash.name}' as an int, but in ${packet.name} it is not one.`,
        layout,
      ]);
  }
  layouts.forEach((layout, index) => {
    const marks = marksOf(layout.rows);
    const earlier = layouts
      .slice(0, index)
      .find(({ rows }) => marksOf(rows).every(mark => marks.includes(mark)));
    if (earlier)
      problems.push([
        `Every ${layout.record} would be read as ${earlier.record}. Tell them apart by a constant, or put the layout with more constants first.`,
        layout,
      ]);
  });
  if (wire.extension && wireFormatOf(protocol)!.room < 1)
    problems.push(["The 'length' of an extension leaves no room for fields."]);
  return problems;
}

/** Runs when the packets' sizes are known. `protocol` has `layer` as its last. */
export function checkLayouts(node: ast.Protocol, layer: Layer, surroundings: Surroundings): void {
  const { file, protocol } = surroundings;
  const [first, ...more] = node.members.filter(member => member.$type === 'Wire');
  for (const extra of more)
    file.report('repeated-name', file.span(extra.port), "This protocol already has a 'wire'.");
  layer.wire = first && checkWire(first, surroundings);
  if (first && !layer.wire) return;
  const wire = layer.wire ?? protocol.wire;
  let isComplete = true;
  for (const member of node.members.filter(each => each.$type === 'Layout')) {
    const span = file.span(member.name);
    if (!wire)
      file.report('invalid-layout', span, "A layout needs a UDP port. Add 'wire port … {}' to the protocol.");
    else if (layer.layouts?.some(({ record }) => record === member.name.text))
      file.report('repeated-name', span, `${member.name.text} already has a layout here.`);
    else {
      const layout = checkLayout(member, wire, surroundings);
      if (layout) (layer.layouts ??= []).push(layout);
      else isComplete = false;
    }
  }
  if (!wire || !isComplete) return;
  applyLayouts(protocol, layer);
  for (const [problem, layout] of problemsOf(protocol))
    file.report(
      'invalid-layout',
      layout && layer.layouts?.includes(layout) ? layout.span : protocol.span,
      problem,
    );
}
