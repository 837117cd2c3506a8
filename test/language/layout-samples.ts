// Random packets and damaged datagrams, for the JavaScript and the C++ codec.

import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { compileProtocol } from '../../language/compile';
import type { Protocol } from '../../language/lowered/declarations';
import { createWire } from '../../language/runtime/layouts';
import { loadHandlers } from '../../language/runtime/load';
import type { Manifest } from '../../language/runtime/manifest';
import { isWhole } from '../../language/runtime/value-fit';
import type { Type } from '../../language/runtime/value-types';
import { analyse } from '../support';

export const SENDER = 3;
export const ROWS = readFileSync('test/fixtures/layouts.hop', 'utf8');

export const protocolNamed = (name: string, text: string) =>
  analyse(text).declarations.find(each => each.name === name) as Protocol;

export function wireOf(protocol: Protocol, params = {}) {
  const compiled = compileProtocol(protocol);
  const { manifest } = compiled;
  return { manifest, ...createWire(manifest, manifest.wire!, loadHandlers(compiled, params).wireValues!()) };
}

/** Small values, which nearly every layout can hold exactly. */
function valuesOf(type: Type, manifest: Manifest): fc.Arbitrary<unknown> {
  switch (type.kind) {
    case 'bool':
      return fc.boolean();
    case 'enum':
      return fc.constantFrom(...manifest.enums.find(({ name }) => name === type.name)!.values);
    case 'optional':
      return fc.option(valuesOf(type.inner, manifest));
    case 'list':
      return fc.array(valuesOf(type.element, manifest), { maxLength: 40 });
    case 'set':
      return fc.uniqueArray(valuesOf(type.element, manifest), { maxLength: 3 });
    case 'record': {
      const { packet, fields } = manifest.records.find(({ name }) => name === type.name)!;
      const own = fields
        .filter(({ builtIn }) => !builtIn)
        .map(field => [field.name, valuesOf(field.type, manifest)]);
      const builtIn = packet ? { $type: type.name, sender: SENDER, ttl: 9, signal: 0 } : {};
      return fc.record(Object.fromEntries(own)).map(value => ({ ...builtIn, ...value }));
    }
    case 'node':
      return fc.nat(300);
    default:
      return type.kind === 'quantity' && isWhole(type) ? fc.constantFrom(2.048e9, 4.096e9, 16e9) : fc.nat(15);
  }
}

export const packetsOf = (manifest: Manifest) =>
  fc.oneof(
    ...manifest.wire!.messages.map(({ packet }) => valuesOf({ kind: 'record', name: packet }, manifest)),
  );

export const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');

/** Datagrams as they are sent, and cut, lengthened, joined or changed in a few bytes. */
export function datagrams(wire: ReturnType<typeof wireOf>, count: number) {
  const sound = packetsOf(wire.manifest).map(packet => {
    const encoded = wire.encode(packet as never, SENDER);
    return 'bytes' in encoded ? [...encoded.bytes] : [];
  });
  const changes = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.nat(4), fc.constant(255))), {
    maxLength: 3,
  });
  const damaged = fc.oneof(
    sound,
    fc
      .tuple(sound, changes)
      .map(([bytes, all]) =>
        all.reduce(
          (now, [at, byte]) => now.with(at % now.length, byte),
          [...bytes, 0].slice(0, bytes.length || 1),
        ),
      ),
    fc.tuple(sound, fc.nat()).map(([bytes, at]) => bytes.slice(0, at % (bytes.length + 1))),
    fc.tuple(sound, fc.oneof(sound, fc.array(fc.nat(255)))).map(parts => parts.flat()),
  );
  return fc.sample(damaged, { seed: 3561, numRuns: count }).map(bytes => Uint8Array.from(bytes));
}
