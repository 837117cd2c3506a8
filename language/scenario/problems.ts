import { LARGEST_PACKET } from '../runtime/faults';
import type { Finding } from '../runtime/source';
import { timeText } from '../runtime/value-text';
import { MOST_INTERVALS } from './experiment';
import { mediumProblems } from './medium-problems';
import { movementProblems, movementsOf, placesEveryNode } from './movements';
import { roleProblems } from './roles';
import type { Expectation, Flow, Happening, Layers, Located, ScenarioSpec } from './scenario';
import { kindsOf, traitsOf } from './settings';
import type { KindTable } from './settings';
import { LAYERS, TCP_VARIANTS } from './transport';

export const MOST_NODES = 10_000;
/** 100 days: whole nanoseconds stay exact up to 104. */
export const LONGEST_RUN = 100 * 86_400e9;
export const FASTEST_FLOW = 1e6;

/** Finds the values that cannot be, wherever they came from: the file, `--set` or an experiment. */
class Inspector {
  readonly problems: Finding[] = [];

  constructor(private readonly spec: ScenarioSpec) {}

  require(holds: boolean, item: Located, field: string, message: string): void {
    if (!holds) this.problems.push({ message, span: item.where?.[field] ?? item.where?.item });
  }

  moment(item: Located, field: string, time: number | null): void {
    if (time === null) return;
    const { duration } = this.spec;
    this.require(time >= 0, item, field, 'A time cannot be negative.');
    const message = `${timeText(time)} is after the end of the run at ${timeText(duration)}. Move it, or run longer.`;
    this.require(duration <= 0 || time <= duration, item, field, message);
  }

  interval(item: Located, from: number | null, until: number | null): void {
    this.require(
      until === null || until > (from ?? 0),
      item,
      'until',
      "'until' must be later than the start.",
    );
  }

  packet(item: Located & Pick<Flow, 'source' | 'destination' | 'size'>): void {
    this.require(
      item.source !== item.destination,
      item,
      'item',
      'The source and the destination must differ.',
    );
    const fits = Number.isInteger(item.size) && item.size >= 1 && item.size <= LARGEST_PACKET;
    this.require(fits, item, 'size', `A payload is a whole number of bytes, from 1B to ${LARGEST_PACKET}B.`);
  }

  flow(flow: Flow): void {
    this.packet(flow);
    this.require(
      (flow.rate > 0 && flow.rate <= FASTEST_FLOW) || (flow.rate === 0 && !!flow.tcp && !flow.where?.rate),
      flow,
      'rate',
      `A rate is above 0/s and at most ${FASTEST_FLOW}/s.`,
    );
    this.moment(flow, 'from', flow.from);
    this.interval(flow, flow.from, flow.until);
    this.layers(flow, flow.gaps === 'even');
  }

  layers(item: Located & Layers & { size: number }, hasEvenGaps: boolean): void {
    const { tcp, bursts } = item;
    if (bursts) {
      this.setting(LAYERS.bursts, bursts);
      this.require(
        bursts.kind !== 'pareto' || bursts.shape > 1,
        bursts,
        'shape',
        "'shape' must be above 1, or the times have no mean.",
      );
      this.require(
        hasEvenGaps,
        bursts,
        'item',
        "In a burst the gaps are even. Remove 'poisson' or 'dither'.",
      );
    }
    if (!tcp) return;
    this.setting(LAYERS.over, tcp);
    const variants = TCP_VARIANTS.map(name => `"${name}"`).join(', ');
    this.require(TCP_VARIANTS.includes(tcp.variant), tcp, 'variant', `'variant' is one of ${variants}.`);
    for (const name of ['segment', 'header', 'ackPayload'] as const)
      this.require(Number.isInteger(tcp[name] ?? 0), tcp, name, `'${name}' is a whole number of bytes.`);
    const [owner, field] = tcp.segment === null ? [item, 'size'] : [tcp, 'segment'];
    const most = LARGEST_PACKET - tcp.header;
    this.require(
      (tcp.segment ?? item.size) <= most,
      owner,
      field,
      `With its header, a segment has room for ${most}B.`,
    );
    this.require(
      (tcp.amount ?? 0) <= 1e9 * (tcp.segment ?? item.size),
      tcp,
      'amount',
      "'amount' is at most a billion segments. Leave it out for a transfer without end.",
    );
    this.require(
      tcp.delayedAck || !tcp.where?.ackDelay || !!tcp.where.delayedAck,
      tcp,
      'ackDelay',
      "'ackDelay' has no effect without 'delayedAck: true'.",
    );
  }

  height(item: Located & { z?: number }): void {
    this.require((item.z ?? 0) >= 0, item, 'z', 'A height is above the ground, and cannot be negative.');
  }

  happening(happening: Happening): void {
    this.moment(happening, 'time', happening.time);
    if (happening.kind === 'send') this.packet(happening);
    if (happening.kind === 'move') {
      this.height(happening);
      this.require(
        happening.speed === null || happening.speed > 0,
        happening,
        'speed',
        'A speed is above 0m/s.',
      );
    }
    if (happening.kind === 'turn') {
      const { medium, battery } = this.spec;
      const message =
        'A scenario can list the order of its events only on ideal links, and without batteries.';
      this.require(!traitsOf(medium).radio && !battery, happening, 'item', message);
      this.require((happening.skipping ?? 0) >= 0, happening, 'item', 'A count cannot be negative.');
    }
    if (happening.kind === 'lose') this.interval(happening, happening.time, happening.until);
    if (happening.kind === 'break' || happening.kind === 'heal') {
      const { a, b } = happening;
      const { links, wires, medium, happenings } = this.spec;
      const joins = (pair: unknown[]): boolean => pair.includes(a) && pair.includes(b);
      if (wires?.some(joins)) return;
      this.require(a !== b, happening, 'item', 'A link joins two different nodes.');
      this.require(
        traitsOf(medium).namedLinks,
        happening,
        'item',
        `Only ideal links and wires break and heal. On ${medium.kind}, move a node or let it fail.`,
      );
      const exists =
        !links ||
        links.some(joins) ||
        happenings.some(other => other.kind === 'heal' && joins([other.a, other.b]));
      this.require(exists, happening, 'item', "These two nodes have no link to break. Add it to 'links'.");
    }
  }

  expectation(expectation: Expectation): void {
    this.moment(expectation, 'time', expectation.time);
    const isCompared =
      expectation.kind === 'condition' && expectation.reads.figures.some(each => each.isCompared);
    this.require(
      !expectation.always || !isCompared,
      expectation,
      'item',
      "A figure 'under' another protocol cannot be expected 'always'.",
    );
    if (expectation.kind !== 'fired') return;
    this.moment(expectation, 'from', expectation.from);
    this.interval(expectation, expectation.from, expectation.until);
    this.require((expectation.times ?? 0) >= 0, expectation, 'times', 'A count cannot be negative.');
  }

  setting(kinds: KindTable, setting: Located & { kind: string }): void {
    const values = setting as unknown as Record<string, unknown>;
    for (const [name, option] of Object.entries(kinds[setting.kind].options)) {
      const value = values[name];
      if (typeof value !== 'number') continue;
      const least = option.positive ? 'must be above zero' : 'cannot be negative';
      this.require(option.positive ? value > 0 : value >= 0, setting, name, `'${name}' ${least}.`);
      this.require(value <= (option.most ?? Infinity), setting, name, `'${name}' is at most ${option.most}.`);
    }
    const ordered = [
      ['minSpeed', 'maxSpeed'],
      ['altitude', 'maxAltitude'],
      ['minWindow', 'maxWindow'],
      ['charge', 'maxCharge'],
      ['range', 'senseRange'],
      ['senseThreshold', 'receiveThreshold'],
      ['from', 'until'],
      ['minTimeout', 'maxTimeout'],
    ];
    for (const [low, high] of ordered) {
      const [a, b] = [values[low], values[high]];
      const field = setting.where?.[high] ? high : low;
      this.require(
        typeof a !== 'number' || typeof b !== 'number' || a <= b,
        setting,
        field,
        `'${low}' cannot exceed '${high}'.`,
      );
    }
  }

  nodes(): void {
    const { spec } = this;
    const count = spec.nodeCount ?? (spec.movement?.kind === 'file' ? null : spec.nodeNames.length);
    if (count === null) return;
    const least = Math.max(1, spec.nodeNames.length);
    const fits = count >= least && count <= MOST_NODES;
    this.require(
      fits,
      spec,
      'nodeCount',
      `This scenario needs from ${least} to ${MOST_NODES} nodes, not ${count}.`,
    );
    if (!fits) return;
    for (const use of spec.numbered) {
      this.require(
        use.node < count,
        use,
        'item',
        `There is no node n${use.node}: the last is n${count - 1}.`,
      );
    }
    for (const traffic of spec.traffic) {
      const pairs = count * (count - 1);
      this.require(
        traffic.kind !== 'random' || traffic.flows <= pairs,
        traffic,
        'flows',
        `${count} nodes allow at most ${pairs} flows.`,
      );
    }
    if (this.problems.length === 0) this.problems.push(...roleProblems(spec, count));
    const advice =
      movementsOf(spec).length > 0
        ? "Some nodes have no place. Give each one with 'node … at', or add a 'movement' for all nodes."
        : "Give 'links', a 'movement', or a place for every node.";
    this.require(!!spec.links || placesEveryNode(spec, count), spec, 'item', advice);
  }
}

export function scenarioProblems(spec: ScenarioSpec): Finding[] {
  const inspector = new Inspector(spec);
  inspector.require(
    spec.duration > 0 && spec.duration <= LONGEST_RUN,
    spec,
    'duration',
    'A run lasts more than 0s and at most 100 days.',
  );
  inspector.require(
    spec.warmup === 0 || (spec.warmup > 0 && spec.warmup < spec.duration),
    spec,
    'warmup',
    'A warm-up is from 0s, and shorter than the run.',
  );
  inspector.require(spec.seed >= 0 && spec.seed < 2 ** 32, spec, 'seed', 'A seed is from 0 to 4294967295.');
  inspector.require(
    !spec.links || traitsOf(spec.medium).namedLinks,
    spec.medium,
    'item',
    `On ${spec.medium.kind} the radio decides who hears whom. Give places instead of 'links', and 'wires' for any links beside the radio.`,
  );
  if (spec.battery) {
    const fits = spec.battery.kind !== 'radio' || traitsOf(spec.medium).radio;
    inspector.require(
      fits,
      spec.battery,
      'item',
      "Ideal links have no radio to drain a battery. Use 'battery costs' or 'medium wifi'.",
    );
    inspector.setting(kindsOf('battery'), spec.battery);
  }
  inspector.nodes();
  if (spec.verify) inspector.setting(kindsOf('verify'), spec.verify);
  for (const draws of spec.draws ?? [])
    inspector.require(
      draws.values.every(value => value >= 0 && value <= 1),
      draws,
      'item',
      'A draw is from 0 to 1.',
    );
  inspector.setting(kindsOf('medium'), spec.medium);
  inspector.problems.push(...mediumProblems(spec));
  for (const movement of movementsOf(spec)) {
    inspector.setting(kindsOf('movement'), movement);
    inspector.problems.push(...movementProblems(movement));
  }
  for (const traffic of spec.traffic) {
    inspector.setting(kindsOf('traffic'), traffic);
    if (traffic.kind !== 'random') continue;
    inspector.moment(traffic, 'from', traffic.from);
    inspector.layers(traffic, !traffic.poisson && !traffic.dither);
  }
  for (const placement of spec.placements) {
    inspector.height(placement);
    inspector.require((placement.charge ?? 1) > 0, placement, 'charge', 'A charge is above 0J.');
    inspector.require(
      placement.charge === null || !!spec.battery,
      placement,
      'charge',
      "A charge needs a 'battery' setting.",
    );
  }
  for (const flow of spec.flows) inspector.flow(flow);
  // A script's moves have no place of their own, and its reader has checked them.
  for (const happening of spec.happenings)
    if (happening.kind !== 'move' || happening.where) inspector.happening(happening);
  for (const expectation of spec.expectations) inspector.expectation(expectation);
  return inspector.problems;
}

/** Why a run cannot be measured in intervals of this length, if it cannot. */
export function intervalProblem({ duration, warmup }: ScenarioSpec, step: number): Finding | undefined {
  const length = duration - warmup;
  if (step > 0 && step <= length && Math.ceil(length / step) <= MOST_INTERVALS) return undefined;
  return {
    message: `The ${timeText(length)} that are measured must have from 1 to ${MOST_INTERVALS} intervals. Those of ${timeText(step)} do not fit.`,
  };
}
