// An ns-3 Header class for each packet. Their work is done by the module's PacketHeader.

import type { Protocol } from '../../lowered/declarations';
import type { Writer } from '../writer';
import { comment, helper, typeName, quote } from './names';
import { numberedPackets } from './packets';

const className = (packet: string): string => helper(packet, 'Header');

export function declareHeaders(out: Writer, protocol: Protocol): void {
  numberedPackets(protocol).forEach(({ name, doc }, type) => {
    const fields = `hop::${typeName(name)}`;
    const members = (): void => {
      out.line('public:');
      out.line(`${className(name)}() : PacketHeader(${type}) {}`);
      out.line('static TypeId GetTypeId();');
      out.line('TypeId GetInstanceTypeId() const override { return GetTypeId(); }');
      out.line(
        `hop::Ref<${fields}> GetFields() const { return std::static_pointer_cast<${fields}>(Get()); }`,
      );
    };
    out.line();
    comment(out, doc);
    out.block(`class ${className(name)} : public PacketHeader`, members, undefined, '};');
  });
}

export function defineHeaders(out: Writer, protocol: Protocol, namespace: string): void {
  const names = numberedPackets(protocol).map(({ name }) => className(name));
  for (const name of names) {
    out.line();
    out.line(`NS_OBJECT_ENSURE_REGISTERED(${name});`);
    out.line();
    out.block(`TypeId ${name}::GetTypeId()`, () => {
      out.line(`static TypeId id = TypeId(${quote(`${namespace}::${name}`)})`);
      out.indented(() => out.line(`.SetParent<PacketHeader>().AddConstructor<${name}>();`));
      out.line('return id;');
    });
  }
  out.line();
  out.block('std::unique_ptr<PacketHeader> CreateHeader(int type)', () => {
    names.forEach((name, type) =>
      out.line(`if (type == ${type}) return std::unique_ptr<PacketHeader>(new ${name}());`),
    );
    out.line('return nullptr;');
  });
}
