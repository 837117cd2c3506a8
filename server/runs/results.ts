import { NANOSECONDS } from '../../language/runtime/value-types';
import { FIGURES, inCommonUnit } from '../../language/scenario/figures';
import type { FigureName } from '../../language/scenario/figures';
import { nodeName } from '../../language/scenario/scenario';
import { dropsOf, figuresOf, flowFigures } from '../simulator/accounting/figures';
import type { FlowFigures } from '../simulator/accounting/figures';
import { fingerprintText } from '../simulator/accounting/fingerprint';
import { increase } from '../simulator/accounting/tallies';
import type { Simulation } from '../simulator/simulation';

/** Raised whenever a key of stored results changes its meaning or goes away. */
export const RESULT_FORMAT = 1;

type Counts = Record<string, number>;

/** What `--json` prints. Times are in seconds and throughput is in bits a second. */
export interface Results extends Record<FigureName, number> {
  format: number;
  scenario: string;
  protocol: string;
  seed: number;
  duration: number;
  drops: Counts;
  transmissions: Counts;
  counters: Counts;
  rules: Counts;
  flows: (FlowFigures & { source: string; destination: string; drops: Counts })[];
  fingerprint: string;
}

function inCommonUnits<T extends Partial<Record<FigureName, number>>>(figures: T): T {
  const converted = Object.entries(figures).map(([name, value]) => [
    name,
    inCommonUnit(value, FIGURES[name as FigureName].type),
  ]);
  return Object.fromEntries(converted);
}

export function resultsOf(simulation: Simulation): Results {
  const { spec, world, setup } = simulation;
  const ledger = simulation.ledger.tallies;
  const rules = new Map<string, number>();
  const counters = new Map<string, number>();
  setup.protocols.forEach(({ manifest }, protocol) => {
    manifest.rules.forEach(({ name }, rule) => increase(rules, name, ledger.firings[protocol][rule]));
    for (const name of manifest.counters) counters.set(name, ledger.counters.get(name) ?? 0);
  });
  return {
    format: RESULT_FORMAT,
    scenario: spec.name,
    protocol: setup.protocols[0].manifest.name,
    seed: spec.seed,
    duration: world.now / NANOSECONDS,
    ...inCommonUnits(figuresOf(simulation)),
    drops: Object.fromEntries(dropsOf(ledger.flows)),
    transmissions: Object.fromEntries([...ledger.transmissions].map(([type, { count }]) => [type, count])),
    counters: Object.fromEntries(counters),
    rules: Object.fromEntries(rules),
    flows: ledger.flows.map(flow => ({
      source: nodeName(spec, flow.source),
      destination: nodeName(spec, flow.destination),
      ...inCommonUnits(flowFigures([flow], world.now)),
      drops: Object.fromEntries(dropsOf([flow])),
    })),
    fingerprint: fingerprintText(ledger.fingerprint),
  };
}
