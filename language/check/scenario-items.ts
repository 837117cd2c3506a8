import type * as ast from '../generated/ast';
import { builtIn } from '../lowered/built-in-layer';
import { membersOf } from '../lowered/declarations';
import type { Computed, Template } from '../lowered/scenario';
import { ORACLES } from '../scenario/oracles';
import { DEFAULT_PAYLOAD } from '../scenario/scenario';
import type { Flow, Happening } from '../scenario/scenario';
import { DEFAULT_SEGMENT } from '../scenario/transport';
import { DISTANCE, ENERGY, INT, POWER, RATE, REAL, SIZE, SPEED, TIME } from '../types/types';
import { checkExpectation } from './expectations';
import type { Provided } from './file-context';
import type { ScenarioContext } from './scenario-context';
import { checkLayers, checkTraffic, refuseLayers } from './scenario-layers';
import { linksOf } from './scenario-links';
import { checkSetting } from './scenario-settings';

/** Adds an item to the scenario's template, or replaces what its base gave. */
export function checkItem(
  item: Exclude<ast.ScenarioItem, ast.Param | ast.ProtocolChoice | ast.Role>,
  context: ScenarioContext,
): void {
  const { spec } = context.scenario;
  const set = (field: 'duration' | 'warmup' | 'seed' | 'nodeCount', node: ast.Expression): void => {
    spec[field] = context.value(node, field === 'duration' || field === 'warmup' ? TIME : INT);
    spec.where = { ...spec.where, [field]: context.file.span(node) };
  };
  switch (item.$type) {
    case 'Links':
      spec[item.keyword] = [
        ...(spec[item.keyword] ?? []),
        ...item.chains.flatMap(chain => linksOf(chain, context)),
      ];
      break;
    case 'NodeCount':
      set('nodeCount', item.count);
      break;
    case 'Scalar':
      set(item.keyword === 'run' ? 'duration' : item.keyword, item.value);
      break;
    case 'Placement':
      spec.placements.push({
        node: context.address(item.name),
        x: context.valueOr(item.place?.x, DISTANCE, null),
        y: context.valueOr(item.place?.y, DISTANCE, null),
        ...heightOf(item.place, context),
        charge: context.valueOr(item.charge, ENERGY, null),
        ...(item.power && { power: context.value(item.power, POWER) }),
        ...context.where(item, { charge: item.charge, z: item.place?.z, power: item.power }),
      });
      break;
    case 'Setting':
      applySetting(item, context);
      break;
    case 'Grant':
      grant(item, context);
      break;
    case 'Flow':
      spec.flows.push(checkFlow(item, context));
      break;
    case 'Expect':
      spec.expectations.push(checkExpectation(item, undefined, context));
      break;
    case 'Always':
      if (item.expectation.claim.$type !== 'ConditionClaim')
        context.file.report(
          'misplaced',
          context.file.span(item),
          "Only a condition can be expected 'always'.",
        );
      spec.expectations.push({ ...checkExpectation(item.expectation, undefined, context), always: true });
      break;
    case 'Draws': {
      const values = item.values.map(value => context.value(value, REAL));
      spec.draws = [
        ...(spec.draws ?? []),
        { node: context.address(item.node), values, ...context.where(item) },
      ];
      break;
    }
    case 'Timed':
      if (item.happening.$type === 'Expect')
        spec.expectations.push(checkExpectation(item.happening, item.time, context));
      else spec.happenings.push(checkHappening(item, item.happening, context));
  }
}

const heightOf = (place: ast.Place | undefined, context: ScenarioContext): { z?: Computed } =>
  place?.z ? { z: context.value(place.z, DISTANCE) } : {};

function grant({ name }: ast.Grant, { file, scenario: { spec } }: ScenarioContext): void {
  const oracles = Object.entries(ORACLES).map(([oracle, { doc }]): Provided => ({
    kind: 'setting',
    ...builtIn(oracle, doc),
    signature: `oracle ${oracle}`,
  }));
  const complaint = `There is no oracle '${name.text}'; there is ${Object.keys(ORACLES).join(', ')}.`;
  if (file.resolve(name, oracles, complaint))
    spec.oracles = [...new Set([...(spec.oracles ?? []), name.text])];
}

function applySetting(item: ast.Setting, context: ScenarioContext): void {
  const { spec } = context.scenario;
  if (item.group === 'medium') spec.medium = checkSetting(item, 'medium', context) ?? spec.medium;
  if (item.group === 'movement') {
    const setting = checkSetting(item, 'movement', context);
    if (setting && 'nodes' in setting) spec.groupMovements = [...(spec.groupMovements ?? []), setting];
    else spec.movement = setting ?? null;
  }
  if (item.group === 'verify') spec.verify = checkSetting(item, 'verify', context);
  if (item.group === 'battery') spec.battery = checkSetting(item, 'battery', context) ?? null;
  if (item.group === 'traffic') spec.traffic = spec.traffic.concat(checkTraffic(item, context) ?? []);
  else refuseLayers(item, context);
}

function checkFlow(item: ast.Flow, context: ScenarioContext): Template<Flow> {
  const { rate, size, from, until } = item;
  return {
    source: context.address(item.source),
    destination: context.address(item.destination),
    rate: context.valueOr(rate, RATE, 0),
    from: context.valueOr(from, TIME, 0),
    until: context.valueOr(until, TIME, null),
    size: context.valueOr(size, SIZE, rate ? DEFAULT_PAYLOAD : DEFAULT_SEGMENT),
    gaps: item.poisson ? 'poisson' : 'even',
    mostPackets: null,
    ...checkLayers(item, !!rate, context),
    ...context.where(item, { rate, size, from, until }),
  };
}

function checkPacketName(name: ast.Name, { scenario, file }: ScenarioContext): string {
  const protocols = [...scenario.protocols.values()];
  const packets = protocols
    .flatMap(protocol => membersOf(protocol, 'record'))
    .filter(record => record.packet);
  if (protocols.length > 0) file.resolve(name, packets, `There is no packet '${name.text}'.`);
  return name.text;
}

function checkHappening(
  item: ast.Timed,
  node: Exclude<ast.Happening, ast.Expect>,
  context: ScenarioContext,
): Template<Happening> {
  const time = context.value(item.time, TIME);
  const where = (parts = {}): ReturnType<ScenarioContext['where']> =>
    context.where(item, { time: item.time, ...parts });
  switch (node.$type) {
    case 'LinkChange': {
      const link = { time, a: context.address(node.a), b: context.address(node.b), ...where() };
      if (node.keyword === 'break') return { kind: 'break', ...link, silently: node.silently };
      if (node.silently)
        context.file.report('misplaced', context.file.span(node), "Only a 'break' can be silent.");
      return { kind: 'heal', ...link };
    }
    case 'Injection': {
      const [source, destination] = [context.address(node.source), context.address(node.destination)];
      const size = context.valueOr(node.size, SIZE, DEFAULT_PAYLOAD);
      return { kind: 'send', time, source, destination, size, ...where({ size: node.size }) };
    }
    case 'Move': {
      const [x, y] = [context.value(node.place.x, DISTANCE), context.value(node.place.y, DISTANCE)];
      const speed = context.valueOr(node.speed, SPEED, null);
      return {
        kind: 'move',
        time,
        node: context.address(node.node),
        x,
        y,
        ...heightOf(node.place, context),
        speed,
        ...where({ speed: node.speed, z: node.place.z }),
      };
    }
    case 'PowerChange':
      return { kind: node.keyword, time, node: context.address(node.node), ...where() };
    case 'NodeTurn':
      return { kind: 'turn', time, act: node.act, node: context.address(node.node), ...where() };
    case 'PacketTurn':
      return {
        kind: 'turn',
        time,
        act: node.act,
        packet: checkPacketName(node.packet, context),
        peer: context.address(node.peer),
        node: context.address(node.node),
        skipping: context.valueOr(node.skipping, INT, 0),
        ...where(),
      };
    case 'Loss': {
      const packet = checkPacketName(node.packet, context);
      const from = node.node ? context.address(node.node) : null;
      const until = context.valueOr(node.until, TIME, null);
      return {
        kind: 'lose',
        time,
        packet,
        node: from,
        listener: node.listener ? context.address(node.listener) : null,
        until,
        ...where({ until: node.until }),
      };
    }
  }
}
