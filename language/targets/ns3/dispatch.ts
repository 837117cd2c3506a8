import type { Local } from '../../lowered/code';
import { membersOf, rulesFor, timersOf } from '../../lowered/declarations';
import type { PacketEvent, Protocol, Trigger } from '../../lowered/declarations';
import { keepsSends } from '../../lowered/usage';
import type { Writer } from '../writer';
import { ExpressionWriter } from './expressions';
import { helper, identifier, placeText, storeName, textLiteral, typeName } from './names';
import { commaList } from '../parentheses';
import { numberedPackets } from './packets';
import { cppType, fromNumber } from './types';

/** Writes the Handlers methods, which offer each event to its rules in order. */
export class DispatchWriter {
  constructor(
    private readonly out: Writer,
    private readonly protocol: Protocol,
  ) {}

  write(): void {
    const { out, protocol } = this;
    this.method('start()', () => this.offer('return', 'start', '', []));
    this.method('originate(const Datagram& datagram)', () => {
      const code = new ExpressionWriter(protocol);
      out.line(`const auto data = make<Data_>(${code.filler(code.defaults('Data'))});`);
      out.line('op::wrap(host, *data, datagram);');
      this.offer('return', 'originate', 'Data', ['data']);
    });
    const arrival = 'op::arrive(given, sender, signal)';
    this.packetMethod('receive', 'Node sender, Real signal', arrival, []);
    this.packetMethod('overhear', 'Node sender, Real signal, Node receiver', arrival, ['receiver']);
    this.packetMethod('failure', 'Node neighbour', 'given.clone()', ['neighbour']);
    this.method('wake(const Alarm& alarm)', () => this.wake());
    for (const { name, parameters } of membersOf(protocol, 'event')) this.raise(name, parameters);
  }

  private method(signature: string, body: () => void): void {
    this.out.line();
    this.out.block(`bool ${signature} override`, body);
  }

  /** Writes `start`, and then an expression that tells whether a rule took the event. */
  private offer(start: string, kind: Trigger['kind'], subject: string, operands: string[]): void {
    const { out } = this;
    const attempts = rulesFor(this.protocol, kind, subject).map(({ name, span, trigger }) => {
      const label = textLiteral(`rule ${name}, ${placeText(span)}`);
      return `(trying = ${label}, ${identifier(name)}(${commaList(operands.slice(0, trigger.binders.length))}))`;
    });
    if (attempts.length < 2) return out.line(`${start} ${attempts[0] ?? 'false'};`);
    out.line(start);
    out.indented(() =>
      attempts.forEach((attempt, index) => out.line(attempt + (index < attempts.length - 1 ? ' ||' : ';'))),
    );
  }

  private packetMethod(kind: PacketEvent, parameters: string, copy: string, rest: string[]): void {
    const { out, protocol } = this;
    this.method(`${kind}(const Packet_& given, ${parameters})`, () => {
      numberedPackets(protocol).forEach(({ name }, type) => {
        if (rulesFor(protocol, kind, name).length === 0) return;
        out.block(`if (given.type() == ${type})`, () => {
          out.line(`const auto packet = op::as<${typeName(name)}>(${copy});`);
          this.offer('return', kind, name, ['packet', ...rest]);
        });
      });
      out.line('return false;');
    });
  }

  private wake(): void {
    const { out, protocol } = this;
    const forStore = (store: string, body: (member: string) => void): void =>
      out.block(`if (alarm.store == ${textLiteral(store)})`, () => body(storeName(protocol, store)));
    const forSlot = (store: string, keys: Local[], body: (member: string, keys: string[]) => void): void =>
      forStore(store, member => {
        out.line(`const Ref<Slot> slot = ${member}.due(alarm);`);
        out.line('if (!slot) return false;');
        body(
          member,
          keys.map(({ type }, index) => fromNumber(`alarm.key[${index}]`, type)),
        );
      });
    for (const { name, keys, value } of membersOf(protocol, 'table')) {
      forSlot(name, keys, (table, values) => {
        // Every rule gets the value that expired, even if an earlier one has replaced it.
        const bound = rulesFor(protocol, 'expire', name).some(
          rule => rule.trigger.binders.length > keys.length,
        );
        if (value && bound) out.line(`const auto value = ${table}.valueOf(slot.get());`);
        this.offer('const bool taken =', 'expire', name, [...values, 'value']);
        out.line(`${table}.retire(slot);`);
        out.line('return taken;');
      });
    }
    for (const { store, keys } of timersOf(protocol))
      forSlot(store, keys, (timer, values) => {
        out.line(`${timer}.erase(alarm.key);`);
        if (keepsSends(protocol, store))
          out.line(
            `if (const auto kept = ${timer}.takePostponed(*slot)) sendAny(kept->packet, kept->to, kept->ttl, 0.0);`,
          );
        this.offer('return', 'timer', store, values);
      });
    for (const { name } of membersOf(protocol, 'buffer'))
      forStore(name, buffer => out.line(`${buffer}.sweep(alarm);`));
    out.line('return false;');
  }

  private raise(event: string, parameters: Local[]): void {
    const { out } = this;
    const names = parameters.map((_, index) => `value${index + 1}`);
    const declared = parameters.map(({ type }, index) => `${cppType(type)} ${names[index]}`);
    const offer = (): void => this.offer('return', 'event', event, names);
    // Clang warns of what is captured and not used.
    const rules = rulesFor(this.protocol, 'event', event);
    const used = Math.max(0, ...rules.map(({ trigger }) => trigger.binders.length));
    const captured = rules.length > 0 ? ['this', ...names.slice(0, used)] : [];
    out.line();
    out.block(`void ${helper(event, 'raise')}(${declared.join(', ')})`, () =>
      out.block(`host.raise({${textLiteral(event)}, [${captured.join(', ')}]`, offer, undefined, '}});'),
    );
  }
}
