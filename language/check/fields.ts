import type * as ast from '../generated/ast';
import { invalid, newLocal, readLocal } from '../lowered/build';
import { memberOf } from '../lowered/declarations';
import type * as lowered from '../lowered/declarations';
import { SIZE, recordType } from '../types/types';
import { checkAs } from './expressions';
import type { Scope } from './scope';
import { checkStorable } from './type-names';
import type { MemberDeclarer } from './members';

/** Declares a record's fields, and a packet's size. */
export function declareFields(node: ast.Struct, record: lowered.Struct, declarer: MemberDeclarer): void {
  const { file } = declarer;
  for (const fieldNode of node.fields) {
    const type = declarer.type(fieldNode.type);
    checkStorable(type, fieldNode.type, file);
    const field: lowered.Field = {
      kind: 'field',
      ...declarer.describe(fieldNode),
      type,
      builtIn: false,
      added: node.extend,
    };
    record.fields.push(file.note(fieldNode.name, field, true));
    const initial = fieldNode.value;
    if (initial) {
      field.value = invalid(field.span);
      declarer.later('initial', 'a default', scope => (field.value = checkAs(initial, type, scope)));
    } else if (node.extend && type.kind !== 'optional') {
      const message = `Inherited code builds ${record.name} without '${field.name}'. Give it a default with '= …'.`;
      file.report('missing-default', field.span, message);
    }
  }
  declarer.checkDistinct(record.fields);
  const problem = sizeProblem(node, memberOf(declarer.inherited, 'record', record.name));
  if (problem) file.report('misplaced', record.span, problem);
  const { size } = node;
  if (size) declarer.later('initial', 'a size', scope => addSize(size, record, scope));
}

function sizeProblem(node: ast.Struct, base: lowered.Struct | undefined): string | undefined {
  const packet = node.keyword === 'packet';
  if (node.extend && base && !base.origin && base.name !== 'Data')
    return `${base.name} is built in and cannot be extended.`;
  if (node.extend && base && base.packet !== packet)
    return `Write 'extend ${base.packet ? 'packet' : 'record'}' for ${base.name}.`;
  if (!packet) return node.size && 'Only a packet has a size.';
  if (node.extend)
    return node.size && !node.grows ? "An extension adds to the size. Write it as 'size + 4B'." : undefined;
  return node.size && !node.grows
    ? undefined
    : `Give the packet's size on the air, as in 'packet ${node.name.text} size 24B'.`;
}

/** The size may name the packet's fields, which are read from the packet being sent. */
function addSize(node: ast.Expression, record: lowered.Struct, scope: Scope): void {
  const whole = memberOf(scope.protocol, 'record', record.name) ?? record;
  const subject = newLocal('packet', recordType(record.name), record.span);
  scope.subject = {
    record: readLocal(subject, record.span),
    fields: whole.fields.filter(field => !field.builtIn),
  };
  record.sizes.push({ subject, value: checkAs(node, SIZE, scope) });
}
