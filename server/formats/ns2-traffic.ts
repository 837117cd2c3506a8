import { pow } from '../../language/runtime/elementary';
import { LARGEST_PACKET } from '../../language/runtime/faults';
import type { Flow } from '../../language/scenario/scenario';
import { FASTEST_FLOW } from '../../language/scenario/problems';
import { TOP } from '../../language/runtime/source';
import { LineError, commandsOf, isHarmless, isSimulator, nodeIn, notUnderstood, numberIn } from './tcl-lines';
import type { Command, Findings } from './tcl-lines';

/** An agent or a traffic source, as `set NAME [new CLASS]` makes one. */
interface Part {
  name: string;
  role: 'udp' | 'sink' | 'cbr' | 'refused';
  made: Command;
  node?: number;
  /** A source's agent, or an agent's peer. */
  next?: Part;
  values: Map<string, number>;
  switches: { time: number; on: boolean }[];
}

const ROLES = new Map<string, Part['role']>([
  ['Agent/UDP', 'udp'],
  ['Agent/Null', 'sink'],
  ['Agent/LossMonitor', 'sink'],
  ['Application/Traffic/CBR', 'cbr'],
]);

/** ns-2's own defaults. */
const DEFAULTS = { packetSize: 210, bitsPerSecond: 448_000, datagramLimit: 1000 };
const EXPECTED = 'A traffic file has UDP agents, sinks and CBR sources, as cbrgen writes them.';

/** Such as 64k, 0.1Mb or 8kB. */
function bitsPerSecond(word: string | undefined): number {
  const [, digits, prefix, unit] = /^(.*?)([kKmMgG]?)([bB]?)(?:ps)?$/.exec(word ?? '') ?? [];
  return (
    numberIn(word && digits, 'rate_') *
    pow(1000, ' kmg'.indexOf(prefix.toLowerCase() || ' ')) *
    (unit === 'B' ? 8 : 1)
  );
}

class TrafficReader {
  private readonly parts = new Map<string, Part[]>();

  constructor(
    private readonly nodeCount: number,
    private readonly findings: Findings,
  ) {}

  read(commands: Command[]): Flow[] {
    const { findings } = this;
    const rest = commands.filter(command => !isHarmless(command.words) && !this.make(command));
    for (const command of rest) findings.attempt(command.span, () => this.obey(command));
    findings.errors.sort((a, b) => a.span!.range.start.line - b.span!.range.start.line);
    if (findings.errors.length > 0) return [];
    const flows: Flow[] = [];
    const sources = [...this.parts.values()].flat().filter(({ role }) => role === 'cbr');
    // By name, so that the order of lines does not decide which flow gets which random numbers.
    const padded = ({ name }: Part): string => name.replace(/\d+/g, digits => digits.padStart(12, '0'));
    for (const source of sources.sort(
      (a, b) => Number(padded(a) > padded(b)) - Number(padded(a) < padded(b)),
    )) {
      findings.attempt(source.made.span, () => flows.push(...this.flowsOf(source)));
    }
    return flows;
  }

  private make(command: Command): boolean {
    const [, name, maker] = /^set (\S+) \[ ?(.*?) ?\]$/.exec(command.words.join(' ')) ?? [];
    if (!name || command.time !== undefined) return false;
    const role = ROLES.get(maker.replace(/^new /, '')) ?? 'refused';
    const isTcp = /TCP|FTP|Telnet/.test(maker);
    if (!this.parts.has(name)) this.parts.set(name, []);
    this.parts.get(name)!.push({ name, role, made: command, values: new Map(), switches: [] });
    this.findings.attempt(command.span, () => {
      if (role === 'refused')
        throw isTcp
          ? new LineError('This is part of a TCP flow. Only CBR over UDP is simulated.')
          : notUnderstood(command, EXPECTED);
    });
    return true;
  }

  /** A name that is set several times means its latest part; one that is set once may be used anywhere. */
  private part(word: string | undefined, command: Command): Part {
    const made = word?.startsWith('$') ? this.parts.get(word.slice(1)) : undefined;
    if (made)
      return (
        made.findLast(part => part.made.span.range.start.line <= command.span.range.start.line) ?? made[0]
      );
    throw word?.startsWith('$') && nodeIn(word) === undefined
      ? new LineError(`${word.slice(0, 40)} is never made with 'set … [new …]'.`)
      : notUnderstood(command, EXPECTED);
  }

  private obey(command: Command): void {
    const { words, time } = command;
    const [subject, verb, first, second] = words;
    if (isSimulator(subject)) {
      if (time !== undefined || words.length !== 4 || (verb !== 'attach-agent' && verb !== 'connect'))
        throw notUnderstood(command, EXPECTED);
      if (verb === 'connect') this.connect(this.part(first, command), this.part(second, command));
      else this.part(second, command).node = this.node(first, command);
      return;
    }
    const part = this.part(subject, command);
    if (part.role === 'refused') return;
    if (part.role === 'cbr' && (verb === 'start' || verb === 'stop') && words.length === 2) {
      part.switches.push({ time: time ?? 0, on: verb === 'start' });
    } else if (time === undefined && part.role === 'cbr' && verb === 'attach-agent' && words.length === 3) {
      part.next = this.part(first, command);
    } else if (time === undefined && verb === 'set' && words.length <= 4) {
      this.set(part, first, second, command);
    } else {
      throw notUnderstood(command, EXPECTED);
    }
  }

  private connect(a: Part, b: Part): void {
    a.next = b;
    b.next = a;
  }

  private node(word: string, command: Command): number {
    const node = nodeIn(word);
    if (node === undefined) throw notUnderstood(command, 'A node is written $node_(N).');
    if (node >= this.nodeCount)
      throw new LineError(`There is no node ${node}: the nodes are 0 to ${this.nodeCount - 1}.`);
    return node;
  }

  private set(part: Part, written: string, word: string | undefined, command: Command): void {
    const name = written === 'packet_size_' ? 'packetSize_' : written;
    if (['fid_', 'class_', 'type_'].includes(name)) return;
    const known =
      part.role === 'cbr' ? ['packetSize_', 'interval_', 'rate_', 'random_', 'maxpkts_'] : ['packetSize_'];
    if (!known.includes(name)) throw notUnderstood(command, `It can have ${known.join(', ')}.`);
    const isSwitch = name === 'random_';
    const value =
      name === 'rate_'
        ? bitsPerSecond(word)
        : isSwitch && /^(true|false)$/.test(word ?? '')
          ? Number(word === 'true')
          : numberIn(word, name);
    if (!isSwitch && value <= 0) throw new LineError(`${name} must be above zero.`);
    if (name === 'packetSize_' && (!Number.isInteger(value) || value > LARGEST_PACKET))
      throw new LineError(`packetSize_ is a whole number up to ${LARGEST_PACKET}.`);
    if (name === 'rate_' || name === 'interval_')
      part.values.delete(name === 'rate_' ? 'interval_' : 'rate_');
    part.values.set(name, value);
  }

  private flowsOf({ name, next: agent, values, switches, made }: Part): Flow[] {
    if (agent?.role !== 'udp') throw new LineError(`${name} is attached to no UDP agent.`);
    if (!agent.next) throw new LineError(`${name}'s agent ${agent.name} is connected to nothing.`);
    const [source, destination] = [agent.node, agent.next.node];
    if (source === undefined || destination === undefined)
      throw new LineError(`${(source === undefined ? agent : agent.next).name} is attached to no node.`);
    if (source === destination) throw new LineError(`${name} goes from node ${source} to itself.`);
    const size = values.get('packetSize_') ?? DEFAULTS.packetSize;
    if (size > (agent.values.get('packetSize_') ?? DEFAULTS.datagramLimit)) {
      throw new LineError(
        `ns-2 would split ${name}'s packets. To send them whole, add '$${agent.name} set packetSize_ ${size}'.`,
      );
    }
    const interval = values.get('interval_') ?? (8 * size) / (values.get('rate_') ?? DEFAULTS.bitsPerSecond);
    if (1 / interval > FASTEST_FLOW)
      throw new LineError(`${name} sends more than ${FASTEST_FLOW} packets a second.`);

    const flows: Flow[] = [];
    const gaps = values.get('random_') ? 'dithered' : 'even';
    for (const { time, on } of switches.sort((a, b) => a.time - b.time || Number(a.on) - Number(b.on))) {
      const running = flows.at(-1)?.until === null;
      if (on && !running)
        flows.push({
          source,
          destination,
          rate: 1 / interval,
          size,
          from: time,
          until: null,
          gaps,
          mostPackets: values.get('maxpkts_') ?? null,
        });
      if (!on && running) flows.at(-1)!.until = time;
    }
    if (flows.length === 0)
      this.findings.warnings.push({
        message: `${name} is never started, so it sends nothing.`,
        span: made.span,
      });
    return flows;
  }
}

/** Reads a file as cbrgen writes it. */
export function readTraffic(text: string, uri: string, nodeCount: number, findings: Findings): Flow[] {
  const flows = new TrafficReader(nodeCount, findings).read(commandsOf(text, uri, findings));
  if (flows.length === 0 && findings.errors.length === 0)
    findings.errors.push({
      message: 'The file starts no CBR flow.',
      span: { uri, range: TOP },
    });
  return flows;
}
