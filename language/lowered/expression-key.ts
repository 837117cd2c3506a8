import { typeText } from '../runtime/value-types';
import type { Expr, Local } from './code';
import { partsOf } from './walk';

const localNumbers = new WeakMap<Local, number>();
let localsNumbered = 0;

function localKey(local: Local): string {
  if (!localNumbers.has(local)) localNumbers.set(local, localsNumbered++);
  return `local ${localNumbers.get(local)}`;
}

/** Equal for expressions that are written alike. `names` stand in for the locals that they have. */
export function expressionKey(expr: Expr, names?: Map<Local, string>): string {
  const parts = partsOf(expr)
    .map(part => expressionKey(part, names))
    .join();
  switch (expr.kind) {
    case 'literal':
      return JSON.stringify(expr.value) + (expr.type.kind === 'quantity' ? typeText(expr.type) : '');
    case 'local':
      return names?.get(expr.local) ?? localKey(expr.local);
    case 'operation':
      return ['unwrap', 'convert'].includes(expr.operation) ? parts : `${expr.operation}(${parts})`;
    case 'query':
      return `${expr.query} ${expr.store}(${parts})`;
    case 'machineVariable':
      return `${expr.machine}.${expr.name}(${parts})`;
    case 'call':
      return `${expr.original ? 'super' : 'call'} ${expr.name}(${parts})`;
    case 'construct':
    case 'copy':
      return `${expr.kind} ${typeText(expr.type)} ${expr.fields.map(field => field.name).join()}(${parts})`;
    default:
      return `${expr.kind} ${'name' in expr ? expr.name : ''}(${parts})`;
  }
}
