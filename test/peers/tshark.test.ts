import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { hopstep, scratch } from '../support';
import { requirePackages } from './packages';

beforeAll(() => requirePackages('tshark'));

test.each(['examples/ns2/imported.hop', 'examples/figure-1.hop'])(
  'tshark reads the capture of %s',
  example => {
    const file = join(scratch(), 'out.pcap');
    const results = JSON.parse(hopstep(['run', example, '--json', '--pcap', file]).stdout);
    const frames = (filter: string, field = 'frame.number') =>
      execFileSync(
        'tshark',
        ['-n', '-r', file, '-o', 'ip.check_checksum:TRUE', '-Y', filter, '-T', 'fields', '-e', field],
        { encoding: 'utf8', stdio: 'pipe' },
      )
        .split('\n')
        .filter(Boolean);
    expect(frames('_ws.malformed || _ws.expert.severity >= error')).toEqual([]);
    const dataIds = new Set(frames('udp.dstport == 9', 'ip.id')).size;
    expect(dataIds).toBeGreaterThanOrEqual(results.delivered);
    expect(dataIds).toBeLessThanOrEqual(results.sent);
    expect(frames('udp contains "RREQ(" && !(udp contains "RRREQ(")')).toHaveLength(
      results.transmissions.RREQ,
    );
    expect(frames('arp || wlan.fc.type == 1').length > 0).toBe(example.includes('ns2'));
  },
);
