import type { Expr, Local, Query, Sensor } from '../../lowered/code';
import { memberOf, timersOf } from '../../lowered/declarations';
import type { Protocol, Routine, Struct } from '../../lowered/declarations';
import { calleeOf } from '../../lowered/dependencies';
import { footprintOf, hasEffects } from '../../lowered/footprint';
import type { Test } from '../../lowered/scenario';
import { readableSignatures } from '../../lowered/signature';
import { assignedFields, isMarkTable, qualifiedNames } from '../../lowered/usage';
import { WHOLE } from '../../runtime/inspection';
import type { Site } from '../../runtime/manifest';
import { marksName } from '../../runtime/marks';
import type { Span } from '../../runtime/source';
import { propertyName } from '../../runtime/value-text';
import { typeText } from '../../runtime/value-types';
import { isCollection } from '../../types/types';
import { bare, commaList } from '../parentheses';
import type { Sites } from '../sites';
import { LocalNames, helper, identifier, member, propertyKey, quote } from './names';
import { journalled } from './observation';
import { FORMS, OPERATORS } from './operations';

const SENSORS: Record<Sensor, (host: string) => string> = {
  self: host => `${host}.address`,
  now: host => `${host}.now()`,
  position: host => `$rt.vector(${host}.position())`,
  velocity: host => `$rt.vector(${host}.velocity())`,
  speed: host => `$rt.magnitude(${host}.velocity())`,
  energy: host => `${host}.energy()`,
  queueLength: host => `${host}.queueLength()`,
  mediumIdle: host => `${host}.mediumIdle()`,
};

type Read = Extract<Expr, { kind: 'param' | 'sensor' | 'variable' | 'machineVariable' | 'query' | 'call' }>;

/** How code reaches a node. `handlers` is absent where the protocol's own names are in scope. */
interface Reach {
  state: string;
  host: string;
  handlers?: string;
}

/** An overridden routine keeps a number, so that `super` can call it. */
export function routineName(protocol: Protocol, routine: Routine): string {
  const versions = protocol.versions.get(routine.name)!;
  return (
    identifier(routine.name) + (routine === versions.at(-1) ? '' : `$was${versions.indexOf(routine) + 1}`)
  );
}

export const observedName = (protocol: Protocol, routine: Routine): string =>
  `${routineName(protocol, routine)}$observed`;

export function slotKeyCode(keys: Local[], values: string[]): string {
  if (values.length <= 1) return values[0] ?? '0';
  const numeric = keys.every(({ type }) => type.kind === 'int' || type.kind === 'node');
  return numeric && values.length === 2 ? `$rt.pair(${commaList(values)})` : `[${commaList(values)}].join()`;
}

/** The names in `readableSignatures` that a node's protocol must have for this read. */
function membersRead(expr: Read): string[] {
  if (expr.kind === 'sensor') return [];
  const name =
    expr.kind === 'query'
      ? expr.store
      : expr.kind === 'machineVariable'
        ? `${expr.machine}.${expr.name}`
        : expr.name;
  return [...new Set([name.split('.')[0], name])];
}

/** Writes the expressions of one function, in which `$s` is the state, `$h` the host and `$w` the network. */
export class ExpressionWriter {
  readonly locals: LocalNames;
  routine?: Routine;
  /** For code that is compiled apart from the protocol, such as an expectation. */
  detached = false;
  /** For an invariant and the functions that it calls, which tell `$w` what they read. */
  observed = false;

  constructor(
    readonly protocol: Protocol,
    private readonly sites: Sites,
    readonly owner: string,
  ) {
    this.locals = new LocalNames(name => protocol.members.has(name));
  }

  site(place: { span: Span }, details: Partial<Site> = {}): number {
    return this.sites.of(place, { span: place.span, owner: this.owner, ...details });
  }

  /** Without outer parentheses, for where no operator can bind to it. */
  plain(expr: Expr): string {
    return bare(this.write(expr));
  }

  write(expr: Expr): string {
    switch (expr.kind) {
      case 'literal':
        if (typeof expr.value === 'string') return quote(expr.value);
        return typeof expr.value === 'number' && expr.value < 0 ? `(${expr.value})` : String(expr.value);
      case 'local':
        return this.locals.of(expr.local);
      case 'lambda':
        return `${this.locals.of(expr.parameter)} => ${this.write(expr.body)}`;
      case 'operation':
        return this.operation(expr);
      case 'field':
        return this.field(expr);
      case 'construct':
        return this.construct(expr);
      case 'copy':
        return this.copy(expr);
      default:
        return this.at(expr, reach => this.read(expr, reach));
    }
  }

  private operation(expr: Expr & { kind: 'operation' }): string {
    const [items, each] = expr.operands;
    const loops =
      each?.kind === 'lambda' && expr.operation !== 'bind' && isCollection(items.type) && !this.detached;
    const operands = loops ? [this.passesOver(items), this.write(each)] : this.all(expr.operands);
    if (this.observed && expr.operation === 'previous') return `$w.before(() => ${operands[0]})`;
    const read =
      expr.operation === 'distance' ? operands.map(point => this.reading(point, quote(WHOLE))) : operands;
    const code = FORMS[expr.operation](read, expr, () => this.site(expr));
    return ['linked', 'hopsBetween', 'positionOf'].includes(expr.operation) ? this.unsteady(code) : code;
  }

  private reading(owner: string, part: string): string {
    return this.observed ? `$w.read(${commaList([owner, part])})` : owner;
  }

  private unsteady(code: string): string {
    return this.observed ? `$w.unsteady(${bare(code)})` : code;
  }

  private field(expr: Expr & { kind: 'field' }): string {
    const [record, names] = [this.write(expr.record), qualifiedNames(expr)];
    const canChange = this.observed && names.some(name => assignedFields(this.protocol).has(name));
    const code = member(canChange ? this.reading(record, quote(propertyName(expr.name))) : record, expr.name);
    if (!this.observed && !this.detached) return code;
    // The record may come from a node of another protocol.
    return `$w.present(${code}, ${quote(names[0])}, ${this.site(expr)})`;
  }

  /** A list that is about to be gone through, which counts against the event's work. */
  passesOver(items: Expr): string {
    return `$passOver(${this.plain(items)}, ${this.site(items)})`;
  }

  all(exprs: Expr[]): string[] {
    return exprs.map(expr => this.write(expr));
  }

  /** A part of a guard, which tells the probe its outcome and what it compared. */
  probed(test: Test): string {
    const { condition, text } = test;
    const operator = condition.kind === 'operation' ? OPERATORS[condition.operation] : undefined;
    if (!operator || condition.kind !== 'operation') {
      return `$probe.test(${this.site(condition, { text })}, ${this.plain(condition)})`;
    }
    const site = this.site(condition, { text, operator, types: condition.operands.map(({ type }) => type) });
    const operands = condition.operands.map(operand => `$probe.operand(${this.plain(operand)})`);
    return `$probe.test(${site}, ${bare(FORMS[condition.operation](operands, condition, () => site))})`;
  }

  keysOf(store: string): Local[] {
    const declared =
      this.protocol.members.get(store) ?? timersOf(this.protocol).find(timer => timer.store === store);
    return declared && 'keys' in declared ? declared.keys : [];
  }

  key(store: string, keys: Expr[]): string {
    return bare(slotKeyCode(this.keysOf(store), this.all(keys)));
  }

  private at(expr: Read, work: (reach: Reach) => string): string {
    if (!expr.at)
      return work({
        state: '$s',
        host: '$h',
        handlers: this.detached ? '$w.handlers($h.address)' : undefined,
      });
    const code = work({ state: '$w.state($n)', host: '$w.host($n)', handlers: '$w.handlers($n)' });
    const node = membersRead(expr).reduce((inner, name) => {
      const signature = readableSignatures(this.protocol).get(name)!;
      return `$w.having(${inner}, ${quote(name)}, ${quote(signature)}, ${this.site(expr)})`;
    }, this.plain(expr.at));
    return `($n => ${code})(${node})`;
  }

  private read(expr: Read, reach: Reach): string {
    const { protocol } = this;
    const { state, host, handlers } = reach;
    switch (expr.kind) {
      case 'param':
        return handlers ? member(`${handlers}.params`, expr.name) : identifier(expr.name);
      case 'sensor':
        return expr.name === 'self' ? SENSORS.self(host) : this.unsteady(SENSORS[expr.name](host));
      case 'variable':
        return member(this.reading(state, quote(propertyName(expr.name))), expr.name);
      case 'machineVariable': {
        const peek = handlers ? member(`${handlers}.machines`, expr.machine) : helper('peek', expr.machine);
        const code = member(`${peek}(${commaList([state, host, ...this.all(expr.keys)])})`, expr.name);
        if (!this.observed) return code;
        // An instance that does not exist yet has first values that may be sensed, differently in each variant.
        const machine = this.reading(member(state, expr.machine), this.key(expr.machine, expr.keys));
        const initial = memberOf(protocol, 'machine', expr.machine)!.variables.map(({ value }) => value);
        return `(${machine}, ${footprintOf(...initial).reads.size > 0 ? this.unsteady(code) : code})`;
      }
      case 'query':
        return this.query(expr.query, expr.store, expr.keys, reach);
      case 'call': {
        const callee = calleeOf(protocol, expr.name, expr.original ? this.routine : undefined)!;
        const operands = this.all(expr.operands);
        if (this.observed && expr.at) return `$w.call(${commaList(['$n', quote(expr.name), ...operands])})`;
        if (this.observed)
          return `${observedName(protocol, callee)}(${commaList([state, host, '$w', ...operands])})`;
        const name = handlers ? member(`${handlers}.functions`, expr.name) : routineName(protocol, callee);
        return `${name}(${commaList([state, host, ...operands])})`;
      }
    }
  }

  private query(query: Query, name: string, keys: Expr[], { state, host, handlers }: Reach): string {
    const { protocol } = this;
    if (!handlers && isMarkTable(protocol, name))
      return `$rt.isMarked(${commaList([host, member(state, marksName(name)), member(state, name), ...this.all(keys)])})`;
    const key = this.key(name, keys);
    const buffer = memberOf(protocol, 'buffer', name);
    // Another protocol may keep this table as marks.
    const found =
      handlers && memberOf(protocol, 'table', name)
        ? `$w.table(${state}, ${quote(name)}, ${host})`
        : member(state, name);
    const store = this.reading(
      found,
      buffer || ['size', 'values', 'keys'].includes(query) ? quote(WHOLE) : key,
    );
    switch (query) {
      case 'lookup':
        return `$rt.lookup(${store}, ${key})`;
      case 'has':
        return `$rt.${buffer ? 'holds' : 'has'}(${store}, ${key})`;
      case 'remaining':
        return this.unsteady(`$rt.remaining(${host}, ${store}, ${key})`);
      case 'size':
        return buffer ? `${store}.held.length` : `${store}.size`;
      case 'values':
        return `$rt.${buffer ? 'contents' : 'values'}(${store})`;
      case 'keys':
        return `$rt.${buffer ? 'destinations' : this.keysOf(name).length > 1 ? 'keyLists' : 'keys'}(${store})`;
      case 'release':
      case 'extract': {
        const notes = journalled(protocol, [`store ${name}`], 'buffer', store);
        const code = `$rt.${query}(${host}, ${store}, ${key})`;
        return notes.length > 0 ? `(${notes}, ${code})` : code;
      }
      case 'state':
        return `(${store}.get(${key})?.$state ?? ${quote(memberOf(protocol, 'machine', name)!.states[0].name)})`;
    }
  }

  /** Every object of one record gets its fields in one order, which keeps access to them fast. */
  object(record: Struct, given: Map<string, string>): string {
    const fields = record.fields.map(field => {
      const fallback = (): string => (field.value ? this.plain(field.value) : 'null');
      return `${propertyKey(field.name)}: ${given.get(field.name) ?? fallback()}`;
    });
    const hidden = record.packet ? [`$type: ${quote(record.name)}`] : [];
    if (given.has('$payload')) hidden.push(`$payload: ${given.get('$payload')}`);
    return `{ ${[...hidden, ...fields].join(', ')} }`;
  }

  /** Spreading would give the copy another shape than the original's, and slow down all that reads either. */
  private copy(expr: Expr & { kind: 'copy' }): string {
    const { protocol } = this;
    const original = this.reading(this.write(expr.original), quote(WHOLE));
    const changes = expr.fields.map(({ name, value }): [string, string] => [name, this.plain(value)]);
    const record = memberOf(protocol, 'record', typeText(expr.type));
    // Invariants and expectations may meet another variant's record, and an effect may change the original.
    const isObserved = this.detached || this.observed;
    if (!record || isObserved || expr.fields.some(({ value }) => hasEffects(protocol, value)))
      return `({ ...${original}${changes.map(([name, code]) => `, ${propertyKey(name)}: ${code}`).join('')} })`;
    const kept = [...(record.name === 'Data' ? ['$payload'] : []), ...record.fields.map(({ name }) => name)];
    const values = new Map([
      ...kept.map((name): [string, string] => [name, member('$old', name)]),
      ...changes,
    ]);
    return `($old => (${this.object(record, values)}))(${bare(original)})`;
  }

  private construct(expr: Expr & { kind: 'construct' }): string {
    const record = memberOf(this.protocol, 'record', expr.record)!;
    const values = expr.fields.map(field => this.plain(field.value));
    const unsent: [string, string][] = record.packet
      ? [
          ['sender', '$h.address'],
          ['ttl', '1'],
          ['signal', '0'],
        ]
      : [];
    const build = (codes: string[]): string =>
      `(${this.object(record, new Map([...unsent, ...expr.fields.map((field, index): [string, string] => [field.name, codes[index]])]))})`;
    if (!hasEffects(this.protocol, expr)) return build(values);
    // Effects happen in the order in which the fields are written.
    const names = values.map((_, index) => `$${index}`);
    return `((${names.join(', ')}) => ${build(names)})(${values.join(', ')})`;
  }
}
