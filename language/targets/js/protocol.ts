import type { Local } from '../../lowered/code';
import { membersOf } from '../../lowered/declarations';
import type { Invariant, Protocol, Routine, Rule } from '../../lowered/declarations';
import { inDependencyOrder } from '../../lowered/dependencies';
import { observedBy } from '../../lowered/usage';
import { MOST_PASSES } from '../../runtime/faults';
import type { CompiledProtocol } from '../../runtime/manifest';
import { describeProtocol } from '../manifest';
import { Sites } from '../sites';
import { Writer } from '../writer';
import { DispatchWriter } from './dispatch';
import { ExpressionWriter, observedName, routineName } from './expressions';
import { helper, identifier, propertyKey, quote } from './names';
import { observedResources } from './observation';
import { writePacketHelpers } from './packets';
import { StatementWriter } from './statements';
import { writeStoreHelpers } from './stores';
import { generateTraces } from './traces';
import { plainWireOf } from '../wire';

class ProtocolWriter {
  readonly out = new Writer();

  constructor(
    private readonly protocol: Protocol,
    private readonly sites: Sites,
    private readonly instrumented: boolean,
  ) {}

  write(): Writer {
    const { out, protocol, sites } = this;
    const params = inDependencyOrder(membersOf(protocol, 'param'), protocol);
    for (const { name, value, constant, doc, span } of params) {
      const fallback = new ExpressionWriter(protocol, sites, name).write(value);
      out.comment(doc);
      out.line(
        `const ${identifier(name)} = ${constant ? '' : `$params.get(${quote(name)}) ?? `}${fallback};`,
        span,
      );
    }
    protocol.rules.forEach((rule, index) =>
      this.define(identifier(rule.name), rule, rule.trigger.binders, body => body.rule(rule, index)),
    );
    for (const routine of [...protocol.versions.values()].flat()) {
      this.define(routineName(protocol, routine), routine, routine.parameters, body =>
        this.routineBody(routine, body),
      );
    }
    const invariants = membersOf(protocol, 'invariant');
    for (const invariant of invariants)
      this.define(identifier(invariant.name), invariant, [], body => {
        out.line('$passes = 0;');
        body.block(invariant.body);
      });
    const { callees } = observedBy(protocol);
    for (const routine of callees)
      this.define(
        observedName(protocol, routine),
        routine,
        routine.parameters,
        body => body.block(routine.body),
        true,
      );

    out.line();
    this.writeWorkLimit();
    writePacketHelpers(out, protocol, sites);
    writeStoreHelpers(out, protocol, sites);
    const methods = new DispatchWriter(out, protocol).write();
    const byName = (members: { name: string }[], code: (name: string) => string): string =>
      `{ ${members.map(({ name }) => `${propertyKey(name)}: ${code(name)}`).join(', ')} }`;
    out.block(
      'return',
      () => {
        out.line(`params: ${byName(params, identifier)},`);
        for (const method of methods) out.line(`${method}: $${method},`);
        out.line(`functions: ${byName(membersOf(protocol, 'function'), identifier)},`);
        out.line(`machines: ${byName(membersOf(protocol, 'machine'), name => helper('peek', name))},`);
        const wire = new ExpressionWriter(protocol, sites, protocol.name).all(
          plainWireOf(protocol)?.values ?? [],
        );
        if (wire.length > 0) out.line(`wireValues: () => [${wire.join(', ')}],`);
        if (invariants.length > 0) {
          const resources = observedResources(protocol).map(quote);
          const newest = [...callees].filter(routine => routine === protocol.members.get(routine.name));
          const functions = byName(newest, name => `${identifier(name)}$observed`);
          out.line(`observation: { resources: [${resources.join(', ')}], functions: ${functions} },`);
        }
        out.line(`invariants: [${invariants.map(({ name }) => identifier(name)).join(', ')}],`);
      },
      undefined,
      '};',
    );
    return out;
  }

  private writeWorkLimit(): void {
    const { out } = this;
    const reason = `one event would go through more than ${MOST_PASSES} items; are loops nested too deeply?`;
    out.line('var $passes = 0;');
    out.block('function $passOver($items, $site)', () => {
      out.line(`if (($passes += $items.length) > ${MOST_PASSES}) $rt.fail(${quote(reason)}, $site);`);
      out.line('return $items;');
    });
  }

  private define(
    name: string,
    source: Rule | Routine | Invariant,
    parameters: Local[],
    write: (body: StatementWriter) => void,
    observed = source.kind === 'invariant',
  ): void {
    const { out } = this;
    const code = new ExpressionWriter(this.protocol, this.sites, source.name);
    if (source.kind === 'function' || source.kind === 'action') code.routine = source;
    code.observed = observed;
    const body = new StatementWriter(out, code, this.instrumented && !observed);
    const names = ['$s', '$h', ...(observed ? ['$w'] : []), ...body.parameters(parameters)];
    out.line();
    out.comment(observed && code.routine ? `${source.name}, as the invariants call it.` : source.doc);
    out.block(`function ${name}(${names.join(', ')})`, () => write(body), source.span);
  }

  private routineBody(routine: Routine, body: StatementWriter): void {
    const { out } = this;
    if (!this.instrumented) return body.block(routine.body);
    out.line('$probe.enter();');
    out.block('try', () => body.block(routine.body), undefined, '} finally { $probe.leave(); }');
  }
}

/** `lines` is the plain build, with the source of each line. */
export function generateProtocol(protocol: Protocol): { compiled: CompiledProtocol; lines: Writer['lines'] } {
  const sites = new Sites();
  const instrumented = new ProtocolWriter(protocol, sites, true).write();
  const plain = new ProtocolWriter(protocol, sites, false).write();
  const manifest = { ...describeProtocol(protocol, sites), wire: plainWireOf(protocol)?.format };
  return {
    compiled: {
      manifest,
      code: String(plain),
      instrumentedCode: String(instrumented),
      traces: generateTraces(protocol),
    },
    lines: plain.lines,
  };
}
