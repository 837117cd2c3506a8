// Writes a run as the one function of the program that differs between scenarios.

import type { Finding } from '../../../language/runtime/source';
import { nodeName } from '../../../language/scenario/scenario';
import type { Happening, ScenarioSpec } from '../../../language/scenario/scenario';
import type { WifiSetting } from '../../../language/scenario/settings';
import { setupOf } from '../../runs/plan';
import type { Chosen, Plan } from '../../runs/plan';
import type { WifiMedium } from '../../simulator/media/wifi/wifi-medium';
import { Simulation } from '../../simulator/simulation';
import { Code, assignments, table, valueText } from './cpp';
import type { Fields, Value } from './cpp';
import { legsOf } from './legs';
import { radioLines } from './radio';
import type { Remarks } from './remarks';
import { Traffic } from './traffic';

/** What the program needs to know of the module that has a protocol. */
export interface Routing {
  /** Its place among the program's. */
  module: number;
  /** By their numbers on the air. */
  packets: string[];
  overhears: boolean;
}

const ANY_NODE = new Code('ANY_NODE');
const KINDS: Partial<Record<Happening['kind'], string>> = {
  fail: 'Fail',
  reboot: 'Reboot',
  leave: 'Leave',
  enter: 'Enter',
  flush: 'Flush',
};

function wifiOf(spec: ScenarioSpec, remarks: Remarks): ScenarioSpec['medium'] & WifiSetting {
  const { medium, wires } = spec;
  if (medium.kind === 'ideal')
    remarks.stop(
      "In ns-3 an exported protocol runs on Wi-Fi, whose collisions and queues ideal links do not have. Give the nodes places or a movement, and write 'medium wifi'.",
      medium.where ? medium : spec,
    );
  if (wires?.length)
    remarks.refuse(
      'In ns-3 an exported protocol has one Wi-Fi interface, so there can be no wires.',
      wires.find(([, , options]) => options?.where)?.[2] ?? spec,
    );
  return medium;
}

function protocolRow({ compiled: { manifest }, params }: Chosen, { module, packets }: Routing): Value {
  const parameters = manifest.params
    .filter(({ name }) => Object.hasOwn(params, name))
    .map(({ name, type }) => {
      const choices = type.kind === 'enum' && manifest.enums.find(each => each.name === type.name)!.values;
      return [name, choices ? choices.indexOf(String(params[name])) : Number(params[name])];
    });
  const names = (items: { name: string }[] = []): string[] => items.map(({ name }) => name);
  return [
    manifest.name,
    module,
    parameters,
    packets,
    names(manifest.rules),
    manifest.counters,
    names(manifest.samples),
  ];
}

function stationRows(run: Simulation, { transmitPower }: WifiSetting): Value[] {
  const { spec, setup, batteries } = run;
  const powers = new Map(spec.placements.flatMap(({ node, power }) => (power ? [[node, power]] : [])));
  const runners = spec.protocols.map(
    ({ nodes, role }) => new Set(role === undefined ? nodes : setup.roles.get(role)),
  );
  return Array.from({ length: setup.nodeCount }, (_, node) => [
    nodeName(spec, node),
    spec.nodeIds?.[node] ?? null,
    Math.max(
      0,
      runners.findLastIndex(nodes => nodes.has(node)),
    ),
    powers.get(node) ?? transmitPower,
    batteries?.remaining(node) ?? 0,
  ]);
}

function costsOf({ spec: { battery }, batteries }: Simulation, packets: string[]): Fields {
  if (!battery) return {};
  if (battery.kind === 'costs') {
    const { drain, perPacket } = battery;
    return { hasBatteries: true, drain, perPacket, packets: battery.packets ?? packets };
  }
  const transmit = batteries!.transmitDraw(1);
  return {
    hasBatteries: true,
    drain: battery.idle,
    transmit: transmit - battery.idle,
    receive: battery.receive - battery.idle,
    amplifier: transmit - batteries!.transmitDraw(0),
  };
}

function happeningLines(spec: ScenarioSpec, routings: Routing[], remarks: Remarks): string[] {
  const [happenings, losses]: Value[][] = [[], []];
  for (const each of spec.happenings.filter(({ time }) => time <= spec.duration)) {
    if (each.kind === 'lose') {
      const { time, until, packet, node, listener } = each;
      losses.push([time, until ?? Infinity, packet, node ?? ANY_NODE, listener ?? ANY_NODE]);
      remarks.note(
        "In ns-3 'lose' acts at the listener, so a lost packet still takes its time on the air.",
        each,
      );
      if (routings.some(({ overhears }) => overhears))
        remarks.note("In ns-3 a node still overhears a unicast that 'lose' takes from another.", each);
    } else if (KINDS[each.kind] && 'node' in each) {
      happenings.push([each.time, new Code(`Happening::${KINDS[each.kind]}`), each.node]);
    }
  }
  remarks.countRows(happenings.length + losses.length, 'the timed items', spec);
  return [
    ...table('scenario.happenings', 'Happening', 'time, kind, node', happenings),
    ...table('scenario.losses', 'Loss', 'from, until, packet, sender, listener', losses),
  ];
}

function noteTheRest({ spec, protocols }: Plan, remarks: Remarks): void {
  if (spec.groundCutoff)
    remarks.note(
      "ns-2's channel ends where a node on the ground would sense nothing. ns-3's does not.",
      spec,
    );
  if (spec.expectations.length > 0)
    remarks.note('Expectations are not judged in ns-3.', spec.expectations[0]);
  if (protocols.some(({ compiled }) => compiled.manifest.samples?.length))
    remarks.note('The values that rules record are only counted in ns-3.', spec.protocols[0]);
  remarks.note(
    "The MAC, fading and the rules draw from ns-3's own random streams, so the run has no fingerprint. --RngRun=N gives other draws.",
    spec,
  );
}

/** The body of `Exported`. `noteText` gives a note as the program is to print it. */
export function scenarioLines(
  plan: Plan,
  routings: Routing[],
  remarks: Remarks,
  noteText: (note: Finding) => string,
): string[] {
  const { spec } = plan;
  const wifi = wifiOf(spec, remarks);
  const run = new Simulation(setupOf(plan));
  const { setup } = run;
  const lines = [
    ...assignments('scenario', {
      name: spec.name,
      seed: spec.seed,
      duration: spec.duration,
      warmup: spec.warmup,
    }),
    ...[...setup.roles].map(
      ([name, nodes]) =>
        `    scenario.roles.emplace_back(${valueText(name)}, std::vector<int>${valueText(nodes)});`,
    ),
    ...table(
      'scenario.protocols',
      'Protocol',
      'name, module, parameters, packets, rules, counters, samples',
      plan.protocols.map((chosen, index) => protocolRow(chosen, routings[index])),
    ),
    '',
    ...radioLines(wifi, run.medium as WifiMedium, setup.nodeCount, remarks),
    ...assignments('scenario.costs', costsOf(run, routings[0].packets)),
    ...table(
      'scenario.stations',
      'Station',
      'name, id, protocol, transmit power, charge',
      stationRows(run, wifi),
    ),
    ...happeningLines(spec, routings, remarks),
    ...new Traffic(run, remarks).lines(),
    ...table(
      'scenario.legs',
      'Leg',
      'time, node, x, y, z, and the velocity along each',
      legsOf(setup, remarks),
    ),
  ];
  noteTheRest(plan, remarks);
  remarks.throwRefusals();
  return [
    ...lines,
    '',
    ...remarks.notes.map(note => `    scenario.notes.push_back(${valueText(noteText(note))});`),
  ];
}
