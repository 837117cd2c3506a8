import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ROWS, SENDER, datagrams, hex, packetsOf, protocolNamed, wireOf } from './layout-samples';

const variant = (base: string, body = '') =>
  wireOf(
    protocolNamed(
      'V',
      `import "hopstep/aodv" import "hopstep/olsr" import "hopstep/rb-aomdv" protocol V extends ${base} { ${body} }`,
    ),
  );
const [aodv, olsr, rbAomdv] = [variant('Aodv'), variant('Olsr'), variant('RbAomdv')];
const [rows, moreRows] = ['Rows', 'MoreRows'].map(name => wireOf(protocolNamed(name, ROWS)));

const bytesOf = (text: string) => Uint8Array.from(Buffer.from(text.replaceAll(' ', ''), 'hex'));
const packet = ($type: string, fields = {}) =>
  ({ $type, sender: SENDER, ttl: 9, signal: 0, ...fields }) as never;
const encoded = (wire, given) => wire.encode(given, SENDER).bytes;
const decoded = (wire, bytes) => wire.decode(typeof bytes === 'string' ? bytesOf(bytes) : bytes, SENDER, 9);

const request = {
  origin: 0,
  originSeq: 258,
  id: 7,
  target: 255,
  targetSeq: 9,
  hops: 2,
  destinationOnly: false,
  gratuitous: true,
};
const reply = { origin: 0, target: 1, targetSeq: 5, hops: 3, lifetime: 6e9 };
const message = { packetSeq: 513, origin: 1, timeToLive: 1, hops: 0, seq: 6 };
const hello = {
  ...message,
  validity: 6e9,
  interval: 2e9,
  willingness: 3,
  links: [
    { linkType: 'SymLink', neighbourType: 'MprNeigh', addresses: [0, 2] },
    { linkType: 'AsymLink', neighbourType: 'NotNeigh', addresses: [4] },
  ],
};
const tc = { ...message, validity: 15e9, ansn: 2, advertised: [2] };
const HELLO = '01 86 0024 0a000002 01 00 0006 0000 05 03 0a 00 000c 0a000001 0a000003 01 00 0008 0a000005';
const TC = '02 e7 0014 0a000002 01 00 0006 0002 0000 0a000003';

// The bytes were worked out from the figures in RFC 3561 and RFC 3626.
test.each([
  [aodv, packet('RREQ', request), '01 20 00 02 00000007 0a000100 00000009 0a000001 00000102'],
  [
    aodv,
    packet('RREQ', { ...request, targetSeq: -1, destinationOnly: true }),
    '01 38 00 02 00000007 0a000100 00000000 0a000001 00000102',
  ],
  [aodv, packet('RREP', reply), '02 00 00 03 0a000002 00000005 0a000001 00001770'],
  [aodv, packet('HELLO', { seq: 4 }), '02 00 00 00 0a000004 00000004 0a000004 000007d0'],
  [
    aodv,
    packet('RERR', {
      noDelete: true,
      lost: [
        { destination: 1, seq: 2 },
        { destination: 2, seq: -1 },
      ],
    }),
    '03 80 00 02 0a000002 00000002 0a000003 ffffffff',
  ],
  [aodv, packet('RREP_ACK'), '04 00'],
  [olsr, packet('HELLO', hello), `0028 0201 ${HELLO}`],
  [olsr, packet('TC', tc), `0018 0201 ${TC}`],
])("a packet has its RFC's bytes: %#", (wire, given, bytes) => {
  expect(hex(encoded(wire, given))).toBe(hex(bytesOf(bytes)));
  expect(decoded(wire, bytes)).toEqual({ packets: [given] });
});

test('ports, TTLs and constants follow the parameters', () => {
  expect([aodv.port, olsr.port]).toEqual([654, 698]);
  expect(
    ['RREQ', 'RREP'].map(type => aodv.encode(packet(type, { ...request, ...reply }), SENDER)),
  ).toMatchObject([{ ttl: 9 }, { ttl: 35 }]);
  const other = wireOf(protocolNamed('Rows', ROWS), { PORT: 8, VERSION: 4 });
  const [numbers] = fc.sample(
    packetsOf(rows.manifest).filter(each => each!['$type'] === 'Numbers'),
    { seed: 1, numRuns: 1 },
  );
  expect([other.port, encoded(other, numbers)[4], encoded(rows, numbers)[4]]).toEqual([8, 0x14, 0x13]);
});

test('a time with an exponent is rounded up, and any other to the nearest step', () => {
  const validityOf = (validity: number) =>
    decoded(olsr, encoded(olsr, packet('TC', { ...tc, validity }))).packets[0].validity;
  expect([0, 2e9 + 1, 3.9e9, 3968e9].map(validityOf)).toEqual([62.5e6, 2.125e9, 4e9, 3968e9]);
  expect(
    decoded(aodv, encoded(aodv, packet('RREP', { ...reply, lifetime: 1_499_999 }))).packets[0].lifetime,
  ).toBe(1e6);
});

describe("other programs' datagrams", () => {
  test('a reply with the A flag also asks for an acknowledgement', () => {
    expect(decoded(aodv, '02 40 00 03 0a000002 00000005 0a000001 00001770').packets).toEqual([
      packet('ACK_REQUEST'),
      packet('RREP', reply),
    ]);
  });

  test('an unknown extension is skipped', () => {
    expect(decoded(aodv, '04 00 01 04 000003e8').packets).toEqual([packet('RREP_ACK')]);
  });

  test('one packet may have several messages, some of unknown types', () => {
    const mid = '03 e7 0010 0a000002 ff 00 0007 0a010002';
    expect(decoded(olsr, `004c 0201 ${TC} ${mid} ${HELLO}`).packets).toEqual([
      packet('TC', tc),
      packet('HELLO', hello),
    ]);
  });
});

describe('variants', () => {
  const more = variant(
    'Aodv',
    'extend packet RREP { path: list<node> = [] } packet Probe size 4B { n: int }',
  );
  const further = variant(
    'Aodv',
    'extend packet RREP { path: list<int> = [] } packet Probe size 4B { n: real }',
  );

  test("added fields follow the RFC's bytes, and a node that lacks them reads the rest", () => {
    const bytes = encoded(more, packet('RREP', { ...reply, path: [1, 2] }));
    expect(hex(bytes)).toMatch(new RegExp(`^${hex(encoded(aodv, packet('RREP', reply)))}4005....040204$`));
    for (const wire of [aodv, further]) expect(decoded(wire, bytes).packets).toEqual([packet('RREP', reply)]);
  });

  test('fields that one extension cannot hold take several', () => {
    const given = packet('RREP', { ...reply, path: Array.from({ length: 400 }, (_, node) => node) });
    expect(decoded(more, encoded(more, given)).packets).toEqual([given]);
  });

  test('a new packet has a new type, and another variant does not misread it', () => {
    const bytes = encoded(more, packet('Probe', { n: 1 }));
    expect(bytes[0]).toBe(65);
    expect(decoded(further, bytes)).toEqual({
      error: 'Cannot decode the packet: it is of another type, or has other fields.',
    });
  });

  test("a variant that had one of the library's later names keeps it", () => {
    const own = variant('Aodv', 'packet RREP_ACK size 4B { n: int }');
    expect(decoded(own, encoded(own, packet('RREP_ACK', { n: 2 }))).packets).toEqual([
      packet('RREP_ACK', { n: 2 }),
    ]);
    expect(decoded(own, '04 00').packets).toEqual([packet('RREP_ACK_Aodv')]);
  });
});

test.each([
  [aodv, packet('RREQ', { ...request, hops: 256 }), 'hops is 256, which its 8 bits cannot hold'],
  [aodv, packet('RREQ', { ...request, id: -1 }), 'id is -1, which its 32 bits cannot hold'],
  [aodv, packet('RREQ', { ...request, origin: 'A' }), 'origin is no node'],
  [
    aodv,
    packet('RERR', { noDelete: false, lost: Array(256).fill({ destination: 1, seq: 1 }) }),
    'the count of lost is 256',
  ],
  [aodv, packet('RERR', { noDelete: false }), 'lost is no list'],
  [aodv, packet('RREP', { ...reply, origin: SENDER, target: SENDER }), 'it would be read as HELLO'],
  [aodv, packet('Data'), 'it is no routing packet'],
  [olsr, packet('TC', { ...tc, validity: 3969e9 }), 'which its 8 bits cannot hold'],
  [olsr, packet('TC', { ...tc, advertised: Array(17_000).fill(1) }), 'over 65535 bytes'],
])('what a layout cannot hold is refused: %#', (wire, given, reason) => {
  expect(wire.encode(given, SENDER)).toEqual({ error: expect.stringContaining(reason) });
});

test.each([
  [aodv, '', 'no known type'],
  [aodv, '09 00', 'no known type'],
  [aodv, '03 00 00 02 0a000002 00000002', 'cut short'],
  [aodv, '03 00 00 01 09000002 00000002', 'destination is no node'],
  [aodv, '04 00 01 04 00', 'a length in it is wrong'],
  [olsr, `0019 0201 ${TC}`, 'a length in it is wrong'],
  [olsr, `0018 0201 ${TC} 00`, 'bytes after its end'],
  [olsr, `0028 0201 ${HELLO.replace('0a 00 000c', '0e 00 000c')}`, 'neighbourType is no NeighbourType'],
  [olsr, `0028 0201 ${HELLO.replace('0a 00 000c', '0a 00 0000')}`, 'a length in it is wrong'],
])('bad bytes are refused: %#', (wire, bytes, reason) => {
  expect(decoded(wire, bytes)).toEqual({ error: expect.stringContaining(reason) });
});

describe.each(Object.entries({ aodv, rbAomdv, olsr, rows, moreRows }))('%s', (_, wire) => {
  test('what is encoded comes back', () => {
    const timeless = given =>
      JSON.parse(JSON.stringify(given), (key, value) =>
        ['age', 'wait', 'validity', 'interval'].includes(key) ? Math.round(value / 2e9) : value,
      );
    const sample = fc.sample(packetsOf(wire.manifest), { seed: 19, numRuns: 150 });
    const sent = sample.filter(given => encoded(wire, given));
    expect(sent.length).toBeGreaterThan(140);
    for (const given of sent)
      expect(timeless(decoded(wire, encoded(wire, given)).packets)).toEqual(timeless([given]));
  });

  test('damaged datagrams are refused, or give packets that can be sent on', () => {
    const results = datagrams(wire, 600).map(bytes => decoded(wire, bytes));
    for (const { packets = [] } of results)
      for (const each of packets)
        expect(wire.encode(each, SENDER)).not.toEqual({ error: expect.stringMatching(/is no |undefined/) });
    expect(results.filter(result => result.error).length).toBeGreaterThan(150);
    expect(results.filter(result => result.packets).length).toBeGreaterThan(150);
  });
});
