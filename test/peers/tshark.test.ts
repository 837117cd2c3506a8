import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import type { Frame } from '../../server/simulator/core/frames';
import { run } from '../../server/runs/run';
import { hopstep, planOf, scratch } from '../support';
import { requirePackages } from './packages';

beforeAll(() => requirePackages('tshark'));

const FAULTS = '_ws.malformed || _ws.expert.severity >= error';

function capture(args: string[]) {
  const file = join(scratch(), 'out.pcap');
  const { stdout, stderr } = hopstep(['run', ...args, '--json', '--pcap', file]);
  const frames = (filter: string, ...fields: string[]) =>
    execFileSync(
      'tshark',
      [
        '-n',
        '-r',
        file,
        '-o',
        'ip.check_checksum:TRUE',
        '-Y',
        filter,
        '-T',
        'fields',
        ...fields.flatMap(field => ['-e', field]),
      ],
      { encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 26 },
    )
      .split('\n')
      .filter(Boolean);
  return { results: JSON.parse(stdout), stderr, frames };
}

test.each(['examples/ns2/imported.hop', 'examples/figure-1.hop'])(
  'tshark reads the capture of %s',
  example => {
    const { results, frames } = capture([example]);
    expect(frames(FAULTS, 'frame.number')).toEqual([]);
    const dataIds = new Set(frames('udp.dstport == 9', 'ip.id')).size;
    expect(dataIds).toBeGreaterThanOrEqual(results.delivered);
    expect(dataIds).toBeLessThanOrEqual(results.sent);
    // Both protocols are variants that add fields to a request.
    expect(frames('aodv.type == 1 && aodv.ext_type == 64', 'frame.number')).toHaveLength(
      results.transmissions.RREQ,
    );
    expect(frames('arp || wlan.fc.type == 1', 'frame.number').length > 0).toBe(example.includes('ns2'));
  },
);

const scenario = (file: string, protocol: string) => `import "hopstep/${file}"
scenario Moving {
  protocol ${protocol}
  nodes 15
  movement waypoint(width: 900m, height: 500m, minSpeed: 10m/s, maxSpeed: 30m/s)
  traffic random(flows: 5, rate: 4/s, spread: 10s)
  run 40s
}`;

const address = (node: number) => (node < 0 ? '255.255.255.255' : `10.0.0.${node + 1}`);
const LINK_TYPES = ['UnspecLink', 'AsymLink', 'SymLink', 'LostLink'];
const NEIGHBOUR_TYPES = ['NotNeigh', 'SymNeigh', 'MprNeigh'];
const message = (type: number, packet) => ({
  message_type: type,
  packet_seq_num: packet.packetSeq,
  vtime: packet.validity / 1e9,
  origin_addr: address(packet.origin),
  ttl: packet.timeToLive,
  hop_count: packet.hops,
  message_seq_num: packet.seq,
});

/** For each type of packet, what tshark should show in each of its fields. */
const SHOWN = {
  aodv: {
    RREQ: packet => ({
      type: 1,
      'flags.rreq_gratuitous': +packet.gratuitous,
      'flags.rreq_destinationonly': +packet.destinationOnly,
      'flags.rreq_unknown': +(packet.targetSeq < 0),
      hopcount: packet.hops,
      rreq_id: packet.id,
      dest_ip: address(packet.target),
      dest_seqno: Math.max(0, packet.targetSeq),
      orig_ip: address(packet.origin),
      orig_seqno: packet.originSeq,
    }),
    RREP: packet => ({
      type: 2,
      hopcount: packet.hops,
      dest_ip: address(packet.target),
      dest_seqno: packet.targetSeq,
      orig_ip: address(packet.origin),
      lifetime: Math.round(packet.lifetime / 1e6),
    }),
    HELLO: (packet, from) => ({
      type: 2,
      hopcount: 0,
      dest_ip: address(from),
      dest_seqno: packet.seq,
      orig_ip: address(from),
      lifetime: 2000,
    }),
    RERR: ({ noDelete, lost }) => ({
      type: 3,
      'flags.rerr_nodelete': +noDelete,
      destcount: lost.length,
      unreach_dest_ip: lost.map(loss => address(loss.destination)),
      dest_seqno: lost.map(loss => loss.seq >>> 0),
    }),
  },
  olsr: {
    HELLO: packet => ({
      ...message(1, packet),
      htime: packet.interval / 1e9,
      willingness: packet.willingness,
      link_type: packet.links.map(
        part => 4 * NEIGHBOUR_TYPES.indexOf(part.neighbourType) + LINK_TYPES.indexOf(part.linkType),
      ),
      neighbor_addr: packet.links.flatMap(part => part.addresses).map(address),
    }),
    TC: packet => ({
      ...message(2, packet),
      ansn: packet.ansn,
      neighbor_addr: packet.advertised.map(address),
    }),
  },
};

test.each([
  ['aodv', 'Aodv(USE_HELLO: true, GRATUITOUS_REPLY: true)'],
  ['olsr', 'Olsr'],
])('tshark decodes every routing packet as %s, with the fields that were sent', (name, protocol) => {
  const text = scenario(name, protocol);
  const { results, frames } = capture([join(scratch({ 'moving.hop': text }), 'moving.hop')]);
  const sent: Frame[] = [];
  run(planOf(text), {
    tracers: () => [{ departed: frame => void (frame.record || sent.push({ ...frame })) }],
  });
  const shown = sent.map(({ packet, from }) => SHOWN[name][packet.$type](packet, from));
  const fields = [...new Set(shown.flatMap(Object.keys))];

  expect(new Set(sent.map(({ packet }) => packet.$type))).toEqual(new Set(Object.keys(SHOWN[name])));
  expect(sent).toHaveLength(results.controlPackets);
  expect(frames(name, 'ip.src', 'ip.dst', 'udp.length', ...fields.map(field => `${name}.${field}`))).toEqual(
    sent.map(({ from, to, size }, index) =>
      [address(from), address(to), 8 + size, ...fields.map(field => shown[index][field] ?? '')].join('\t'),
    ),
  );
  expect(frames(FAULTS, 'frame.number')).toEqual([]);
});

test('a packet that its layout cannot hold is written as text, with a warning', () => {
  const text = `import "hopstep/aodv"
    protocol Far extends Aodv { override action newRequest(target: node): RREQ = super(target) with (hops: 300) }
    scenario Pair { protocol Far links { A - B }
      at 0s send A -> B
      run 0.1s }`;
  const { stderr, frames } = capture([join(scratch({ 'far.hop': text }), 'far.hop')]);
  expect(stderr).toContain('warning: Cannot encode RREQ: hops is 300, which its 8 bits cannot hold.');
  expect(frames('udp contains "RREQ("', 'udp.dstport')).toEqual(['49152']);
});
