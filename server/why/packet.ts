import type { DataPacket } from '../../language/runtime/host';
import { timeText } from '../../language/runtime/value-text';
import { MOST_STEPS, Recording } from '../debug/recording';
import { DEEDS, SOURCES } from '../debug/step-log';
import type { StepLog } from '../debug/step-log';
import { InputError, UsageError } from '../runs/errors';
import type { Plan } from '../runs/plan';
import type { PacketAccount } from '../simulator/accounting/ledger';
import type { Frame } from '../simulator/core/frames';
import { RunFault } from '../simulator/core/run-fault';
import { combineTracers } from '../simulator/core/tracer';
import type { Stimulus, Tracer } from '../simulator/core/tracer';
import type { World } from '../simulator/core/world';
import { segmentText } from '../simulator/narration';
import { answerFor, faultOf, seconds } from './answers';
import type { PacketAnswer } from './answers';
import { missingRoute } from './missing-route';
import { causesOf, stepOf } from './steps';
import { waitOf } from './wait';

/** Finds one data packet's record in the ledger, which alone knows when its last copy has ended. */
class PacketWatch implements Tracer {
  readonly destinations: number[] = [];
  origin: { node: number; time: number } | undefined;
  account: PacketAccount | undefined;

  constructor(
    private readonly world: World,
    private readonly packet: number,
  ) {}

  /** Asked between events. Without a record, it never outlived its first. */
  get ended(): boolean {
    return this.origin !== undefined && !this.account?.copies;
  }

  offered(node: number, stimulus: Stimulus): void {
    if (stimulus.kind !== 'originate') return;
    const { id, destination } = stimulus.datagram;
    this.destinations[id] = destination;
    if (id === this.packet) this.origin = { node, time: this.world.now };
  }

  sent({ record }: Frame): void {
    if (record?.id === this.packet) this.account = record as PacketAccount;
  }

  buffered(node: number, { id }: DataPacket): void {
    if (id === this.packet) this.account = this.world.nodes[node].buffered.at(-1)!.record as PacketAccount;
  }
}

function unknownPacket(packet: number, { destinations }: PacketWatch, until: number): string {
  const first = destinations.findIndex(destination => destination !== undefined);
  const known =
    first < 0 ? 'No data was sent' : `The data packets are #${first} to #${destinations.length - 1}`;
  return `There is no data packet #${packet} up to ${timeText(until)}. ${known}.`;
}

function deedsOn({ deeds }: StepLog, packet: number): { step: number; kind: string; subject: number }[] {
  const { step, kind, subject, data } = deeds.data;
  const found = [];
  for (let deed = 0; deed < deeds.length; deed++)
    if (data[deed] === packet && step[deed] >= 0)
      found.push({ step: step[deed], kind: DEEDS[kind[deed]], subject: subject[deed] });
  return found;
}

/** The steps that did something with the packet, and those for the link layer's failure to send it. */
function hopsOf(log: StepLog, packet: number): number[] {
  const { data, source } = log.steps.data;
  const steps = new Set(deedsOn(log, packet).map(({ step }) => step));
  for (let step = 0; step < log.length; step++)
    if (data[step] === packet && ['originate', 'failure'].includes(SOURCES[source[step]])) steps.add(step);
  return [...steps].sort((a, b) => a - b);
}

/** Records the run until the packet's last copy has ended, or until `at`, and tells its story. */
export function whyPacket(plan: Plan, packet: number, at = Infinity): PacketAnswer {
  const recording = new Recording(plan, false);
  const { simulation, recorder, log } = recording;
  const { world } = simulation;
  const watch = new PacketWatch(world, packet);
  simulation.tracer = combineTracers([simulation.tracer!, watch]);
  const limit = Math.min(at, plan.spec.duration);
  // Not `advance`: this must stop at an exact event, and needs no checkpoints.
  const fault = faultOf(() => {
    for (; !watch.ended && simulation.step(limit); recorder.event++)
      if (log.length > MOST_STEPS)
        throw new RunFault(`only the first ${MOST_STEPS} steps of a run can be searched`, undefined);
  });
  const until = fault || watch.ended ? world.now : limit;
  if (!watch.origin) {
    const message = unknownPacket(packet, watch, until);
    throw fault ? new InputError([fault, { message }]) : new UsageError(message);
  }

  const { node, time } = log.steps.data;
  const { destinations, origin } = watch;
  const segment = log.segments.get(packet);
  const deeds = deedsOn(log, packet);
  const hops = hopsOf(log, packet);
  const holder = world.nodes.findIndex(({ buffered }) => buffered.some(({ record }) => record.id === packet));
  const delivery = deeds.find(({ kind }) => kind === 'deliver');
  const kind = delivery ? 'delivered' : watch.ended && !fault ? 'dropped' : 'held';
  // With several copies, the latest drop gives the reason, as in the run's figures.
  const ending =
    delivery ??
    deeds.findLast(deed =>
      kind === 'dropped'
        ? deed.kind === 'drop'
        : holder >= 0
          ? deed.kind === 'buffer' && node[deed.step] === holder
          : deed.kind === 'send',
    ) ??
    deeds.at(-1);
  const last = ending?.step;
  const before = deeds.findLast(
    (deed, index) => index < deeds.indexOf(ending!) && node[deed.step] === node[last!],
  );
  const buffering = delivery ? undefined : [ending, before].find(deed => deed?.kind === 'buffer');
  const waited = buffering && (buffering === ending || ending?.kind === 'drop') ? buffering.step : undefined;
  const refused = waited ?? (ending?.kind === 'drop' && log.kindOf(last!) === 'firing' ? last : undefined);
  const reason = ending?.kind === 'drop' ? log.texts.all[ending.subject] : watch.account?.reason;
  return {
    ...answerFor(plan, simulation, until, fault),
    packet,
    segment: segment && segmentText(segment),
    source: log.nodeNames[origin.node],
    destination: log.nodeNames[destinations[packet]],
    sent: seconds(origin.time),
    fate: {
      kind,
      time: seconds(last === undefined ? origin.time : time[last]),
      node: log.nodeNames[last === undefined ? origin.node : node[last]],
      reason: kind === 'dropped' ? reason : undefined,
      buffered: kind === 'held' ? holder >= 0 : undefined,
    },
    hops: hops.map(step => stepOf(recording, step, packet)),
    causes:
      last === undefined ? { steps: [], more: false } : causesOf(recording, last, packet, new Set(hops)),
    route: refused === undefined ? undefined : missingRoute(recording, refused, packet, destinations[packet]),
    wait:
      waited === undefined
        ? undefined
        : waitOf(recording, {
            packet,
            first: waited,
            last: kind === 'held' ? log.length - 1 : last!,
            destinations,
          }),
  };
}
