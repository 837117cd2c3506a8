// Records what the JavaScript handlers are told and what they do, in the form of fixtures/ns3/replay.cc.

import { Fault } from '../../language/runtime/faults';
import type { Manifest } from '../../language/runtime/manifest';
import { propertyName, valueText } from '../../language/runtime/value-text';
import type { Type } from '../../language/runtime/value-types';
import { isWhole } from '../../language/types/types';
import { setupOf } from '../../server/runs/plan';
import type { Plan } from '../../server/runs/plan';
import { RunFault } from '../../server/simulator/core/run-fault';
import { Simulation } from '../../server/simulator/simulation';

export interface Recording {
  /** The packet types, by their numbers on the air. */
  types: string[];
  input: string[];
  expected: string[];
  /** The packet types whose fields did not fit their declared size. */
  outgrown: Set<string>;
}

function varint(value: number) {
  const bytes: number[] = [];
  let rest = value < 0 ? -2n * BigInt(value) - 1n : 2n * BigInt(value);
  for (; rest >= 128n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return [...bytes, Number(rest)];
}

const fieldsOf = (manifest: Manifest, name: string) =>
  manifest.records.find(each => each.name === name)!.fields;
const placeOf = (manifest: Manifest, name: string, value) =>
  manifest.enums.find(each => each.name === name)!.values.indexOf(value);

/** The wire format as docs/export-ns3.md states it. */
function encode(value, type: Type, manifest: Manifest): number[] {
  switch (type.kind) {
    case 'optional':
      return value === null ? [0] : [1, ...encode(value, type.inner, manifest)];
    case 'list':
    case 'set':
      return [...varint(value.length), ...value.flatMap(item => encode(item, type.element, manifest))];
    case 'record':
      if (type.name === 'Point' || type.name === 'Velocity')
        return [...(value.z === 0 ? [] : [0xff, 0xff, ...real(value.z)]), ...real(value.x), ...real(value.y)];
      return fieldsOf(manifest, type.name).flatMap(field =>
        encode(value[propertyName(field.name)], field.type, manifest),
      );
    case 'bool':
      return [Number(value)];
    case 'enum':
      return varint(placeOf(manifest, type.name, value));
  }
  return isWhole(type) || type.kind === 'node' ? varint(value) : real(value);
}

function real(value: number) {
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(value + 0);
  return [...bytes];
}

function recordingHandlers(handlers, manifest: Manifest, { types, input, expected, outgrown }: Recording) {
  const bytesOf = packet =>
    fieldsOf(manifest, packet.$type).flatMap(({ name, type, builtIn }) =>
      builtIn ? [] : encode(packet[propertyName(name)], type, manifest),
    );
  const text = packet =>
    [
      types.indexOf(packet.$type),
      ...fieldsOf(manifest, packet.$type).flatMap(({ name, builtIn }) => (builtIn ? packet[name] : [])),
      `x${Buffer.from(bytesOf(packet)).toString('hex')}`,
    ].join(' ');
  const naming = { nodeName: String, fieldsOf: name => fieldsOf(manifest, name) };
  const message = (site, values) =>
    values.map((value, index) => valueText(value, manifest.sites[site].types![index], naming)).join(' ');
  const alarms = new Map<number, string[]>();
  const alarmText = ({ due, store, key }) => `${due} ${store} ${key}`;

  const actions = {
    random: () => 'random',
    setAlarm: ({ due, store }) => `alarm ${due} ${store}`,
    raise: ({ name }) => `raise ${name}`,
    send(packet, to, size, delay) {
      const declared = size - (packet.$type === 'Data' ? packet.size : 0);
      const { length } = bytesOf(packet);
      if (length > 0 && 3 + length > declared) outgrown.add(packet.$type);
      return `send ${text(packet)} ${to} ${size} ${delay} ${Math.max(declared, 3 + length)}`;
    },
    deliver: data => `deliver ${text(data)}`,
    drop: (data, reason) => `drop ${text(data)} ${reason}`,
    reclaim: neighbour => `reclaim ${neighbour}`,
    fired: rule => `fired ${manifest.rules[rule].name}`,
    buffered: data => `buffered ${text(data)}`,
    released: data => `released ${text(data)}`,
    count: (counter, amount) => `count ${counter} ${amount}`,
    log: (site, values) => `log ${message(site, values)}`,
  };

  function listen(host) {
    const first = expected.length;
    const spy = { address: host.address, now: () => host.now() };
    for (const [name, describe] of Object.entries(actions)) {
      spy[name] = (...given) => {
        expected.push((describe as (...given) => string)(...given));
        const answer = host[name](...given);
        if (name === 'random') input.push(`draw ${answer}`);
        if (name === 'reclaim') input.push(`reclaimed ${answer.length} ${answer.map(text).join(' ')}`);
        if (name === 'setAlarm') alarms.get(host.address)!.push(alarmText(given[0]));
        return answer;
      };
    }
    for (const name of ['position', 'velocity', 'energy', 'queueLength', 'mediumIdle']) {
      spy[name] = () => {
        const value = host[name]();
        input.push(`reading ${name}${expected.length - first} ${Number(value.x ?? value)} ${value.y ?? 0}`);
        return value;
      };
    }
    spy['positionOf'] = node => {
      const place = host.positionOf(node);
      input.push(`reading positionOf${node}@${expected.length - first} ${place.x} ${place.y}`);
      return place;
    };
    return spy;
  }

  function event(kind: string, host, operands: unknown[], call) {
    if (!alarms.has(host.address)) alarms.set(host.address, []);
    expected.push(`${kind} at ${host.address} ${host.now()}`);
    try {
      const result = call(listen(host));
      expected.push(result ? 'taken' : 'passed');
      return result;
    } catch (error) {
      if (error instanceof Fault)
        expected.push(`fault ${message(error.site, error.values) || error.message}`);
      throw error;
    } finally {
      input.push([kind, host.address, host.now(), ...operands].join(' '));
    }
  }

  const ofPacket = (_, packet, ...rest) => [text(packet), ...rest];
  const operandsOf = {
    start: () => [],
    handle: () => [],
    originate: (_, { id, source, destination, size }) => [id, source, destination, size],
    wake: (host, alarm) => [alarms.get(host.address)!.lastIndexOf(alarmText(alarm))],
    receive: ofPacket,
    failure: ofPacket,
    ...(handlers.overhear && { overhear: ofPacket }),
  };
  const recorded = { ...handlers, createState: host => event('createState', host, [], handlers.createState) };
  for (const [kind, operands] of Object.entries<(...given) => unknown[]>(operandsOf)) {
    recorded[kind] = (state, host, ...given) =>
      event(kind, host, operands(host, ...given), spy => handlers[kind](state, spy, ...given));
  }
  return recorded;
}

/** Runs the plan, and adds what the nodes with the named protocol did to the recording. */
export function record(plan: Plan, protocol: string, recording: Recording) {
  const setup = setupOf(plan);
  const index = setup.protocols.findIndex(({ manifest }) => manifest.name === protocol);
  const { manifest, handlers } = setup.protocols[index];
  recording.input.push('run');
  for (const [name, value] of Object.entries(plan.protocols[index].params)) {
    const { type } = manifest.params.find(param => param.name === name)!;
    recording.input.push(
      `set ${name} ${type.kind === 'enum' ? placeOf(manifest, type.name, value) : Number(value)}`,
    );
  }
  setup.protocols[index] = { manifest, handlers: recordingHandlers(handlers, manifest, recording) };
  try {
    new Simulation(setup).runUntil(plan.spec.duration);
  } catch (error) {
    if (!(error instanceof RunFault)) throw error;
  }
}
