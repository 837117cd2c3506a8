import { Option } from 'commander';
import type { Command } from 'commander';
import type { DataPacket, Packet } from '../../language/runtime/host';
import { timeText } from '../../language/runtime/value-text';
import type { Happening } from '../../language/scenario/scenario';
import { UsageError } from '../runs/errors';
import { checkPacketType, checkRuleName, nodeNamed } from '../runs/names';
import type { Plan } from '../runs/plan';
import { instant, names } from './flag-values';

export interface StepFlags {
  steps?: boolean;
  node?: string[];
  rule?: string[];
  packet?: string[];
  from?: number;
  until?: number;
  fields?: boolean;
  changes?: boolean;
}

/** Declares the flags of `StepFlags`. */
export function withStepFlags(command: Command): Command {
  const steps = { steps: true };
  const flag = (name: string, description: string): Option => new Option(name, description).implies(steps);
  return command
    .option('--steps', 'print each rule firing')
    .addOption(flag('--node <names>', 'print only the steps at these nodes').argParser(names))
    .addOption(flag('--rule <names>', 'print only the firings of these rules').argParser(names))
    .addOption(
      flag('--packet <packets>', 'print only the steps with these packet types or data numbers').argParser(
        names,
      ),
    )
    .addOption(flag('--from <time>', 'print only the steps at or after this time').argParser(instant))
    .addOption(flag('--until <time>', 'print only the steps at or before this time').argParser(instant))
    .addOption(flag('--fields', "print the steps with their packets' fields"))
    .addOption(flag('--changes', "print the steps with what they change in the node's tables"));
}

/** Which steps to print. A step must pass each kind of filter, by any one of its values. */
export class StepFilter {
  private readonly nodes: number[] | undefined;
  private readonly rules: string[] | undefined;
  private readonly packets: (string | number)[] | undefined;
  private readonly from: number;
  private readonly until: number;
  readonly narrows: boolean;

  constructor(plan: Plan, { node, rule, packet, from, until }: StepFlags) {
    this.narrows = [node, rule, packet, from, until].some(flag => flag !== undefined);
    this.nodes = node?.map(name => nodeNamed(plan, name));
    this.rules = rule;
    for (const name of rule ?? []) checkRuleName(plan, name);
    this.packets = packet?.map(text => (/^#?\d+$/.test(text) ? Number(text.replace('#', '')) : text));
    for (const type of this.packets ?? []) if (typeof type === 'string') checkPacketType(plan, type);
    this.from = from ?? 0;
    this.until = until ?? Infinity;
    if (this.from > this.until) throw new UsageError('The time of --from is after that of --until.');
    if (this.from > plan.spec.duration)
      throw new UsageError(`The run ends at ${timeText(plan.spec.duration)}, before the time of --from.`);
  }

  /** Without a rule, the step is no firing. */
  passes(time: number, node: number, rule?: string): boolean {
    return (
      this.covers(time) &&
      (this.nodes?.includes(node) ?? true) &&
      (!this.rules || (rule !== undefined && this.rules.includes(rule)))
    );
  }

  passesPacket(packet: Pick<Packet, '$type'> | undefined): boolean {
    if (!this.packets || !packet) return !this.packets;
    return (
      this.packets.includes(packet.$type) ||
      (packet.$type === 'Data' && this.packets.includes((packet as DataPacket).id))
    );
  }

  passesHappening(time: number, happening: Happening): boolean {
    if (!this.covers(time) || this.rules || this.packets) return false;
    return this.nodes?.some(node => concerns(happening, node)) ?? true;
  }

  private covers(time: number): boolean {
    return time >= this.from && time <= this.until;
  }
}

function concerns(happening: Happening, node: number): boolean {
  switch (happening.kind) {
    case 'break':
    case 'heal':
      return happening.a === node || happening.b === node;
    case 'send':
      return happening.source === node || happening.destination === node;
    case 'lose':
      return [happening.node, happening.listener].some(end => end === null || end === node);
    default:
      return happening.node === node;
  }
}
