import { timeText } from '../../language/runtime/value-text';
import { NANOSECONDS } from '../../language/runtime/value-types';
import { amountText } from '../messages/overview';
import type { Overview } from '../messages/overview';
import { overviewOf } from '../overview/overview';
import type { OverviewTracer } from '../overview/overview-tracer';
import { notesOn } from '../runs/notes';
import type { Plan } from '../runs/plan';
import type { Results, TcpResults } from '../runs/results';
import { failuresOf } from '../runs/run';
import type { Outcome } from '../runs/run';
import { EXIT, columns, findingText, print, warn } from './output';
import { fullOverview, shortOverview } from './overview-text';

export function printOutcome(
  plan: Plan,
  outcome: Outcome,
  flags: { json?: boolean; steps?: boolean; overview?: boolean },
  watched?: OverviewTracer,
): number {
  const { results } = outcome;
  const overview = results && watched && overviewOf(watched, outcome.verdicts);
  if (results && flags.json) print(JSON.stringify({ ...results, overview }));
  else if (results) print(`${flags.steps ? '\n' : ''}${summary(results, overview)}`);
  if (overview && flags.overview && !flags.json) print(`\n${fullOverview(overview)}\n`);
  for (const note of notesOn([outcome.results])) (flags.json ? warn : print)(`note: ${note}`);
  for (const line of outcome.unchecked) warn(`note: ${line}`);
  const met = outcome.verdicts.filter(({ passed }) => passed).length;
  if (outcome.verdicts.length > 0 && !flags.json)
    print(`${met} of ${plan.spec.expectations.length} expectations hold`);
  const failures = failuresOf(outcome);
  for (const failure of failures) warn(findingText(failure));
  return failures.length > 0 ? EXIT.failed : EXIT.done;
}

const MOST_IDS = 6;

function idsText(ids: Record<string, string>): string {
  const all = Object.entries(ids).map(([node, id]) => `${node} is ${id.replace(/\p{C}/gu, '?')}`);
  return all.slice(0, MOST_IDS).join(', ') + (all.length > MOST_IDS ? ', … (--json has all)' : '');
}

const time = (seconds: number): string => timeText(Number((seconds * NANOSECONDS).toPrecision(4)));
const listed = (counts: [string, number][]): string =>
  counts.length > 0 ? ` (${counts.map(([name, count]) => `${name} ${count}`).join(', ')})` : '';

function tcpRows(tcp: TcpResults): string[][] {
  const { goodput, fairness, roundTrip, congestionWindow, transfers, transferTime } = tcp;
  const joined = (...parts: (string | false)[]): string => parts.filter(Boolean).join(', ');
  return [
    [
      'goodput',
      joined(
        amountText(goodput!, 'bitrate'),
        fairness !== null && `fairness ${fairness.toFixed(3)}`,
        transferTime !== null && `transfers ended ${transfers}, in a mean of ${time(transferTime)}`,
      ),
    ],
    [
      'TCP',
      joined(
        `retransmissions ${tcp.retransmissions}`,
        `timeouts ${tcp.timeouts}`,
        roundTrip !== null && `round trip ${time(roundTrip)}`,
        congestionWindow !== null && `window ${congestionWindow.toFixed(1)}`,
      ),
    ],
    [
      'ACKs',
      `sent ${tcp.acksSent}, delivered ${tcp.acksDelivered}, dropped ${tcp.acksDropped}${listed(Object.entries(tcp.ackDrops))}, held ${tcp.acksHeld}`,
    ],
  ];
}

export function summary(results: Results, overview?: Overview): string {
  const control = Object.entries(results.transmissions).filter(([type]) => type !== 'Data');
  const rows = [
    ...Object.entries(results.roles ?? {}).map(([name, nodes]) => [
      'role',
      `${name}: ${nodes.join(', ') || 'no nodes'}`,
    ]),
    ...(results.ids ? [['ids', idsText(results.ids)]] : []),
    ['sent', `${results.sent}${results.tcp ? " (with TCP's repeats, without its ACKs)" : ''}`],
    ['delivered', `${results.delivered} (${(100 * results.pdr).toFixed(1)}%)`],
    ['dropped', `${results.dropped}${listed(Object.entries(results.drops))}`],
    ['held', `${results.held}`],
    [
      'delay',
      `mean ${time(results.meanDelay)}, median ${time(results.medianDelay)}, 95% ${time(results.p95Delay)}`,
    ],
    ...(results.tcp ? tcpRows(results.tcp) : []),
    ['control', `${results.controlPackets} packets${listed(control)}, ${results.controlBytes}B`],
    ...(results.energyUsed > 0
      ? [
          [
            'energy',
            `${results.energyUsed.toPrecision(4)}J used, ${results.deadNodes} dead, lifetime ${time(results.lifetime)}`,
          ],
        ]
      : []),
    ...(overview ? shortOverview(overview) : []),
    ['fingerprint', results.fingerprint],
  ];
  return `${results.scenario} under ${results.protocol}, seed ${results.seed}, ${time(results.duration)}\n${columns(rows, '  ')}`;
}
