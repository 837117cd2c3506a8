import { square } from '../../language/runtime/elementary';
import { BROADCAST } from '../../language/runtime/host';
import type { ScenarioSpec } from '../../language/runtime/scenario';
import { withDefaults } from '../../language/runtime/settings';
import type { Setting } from '../../language/runtime/settings';
import type { Frame } from './events';
import type { Medium } from './medium';
import { Propagation } from './propagation';
import { Proximity, listed } from './proximity';
import { createStreams, draw } from './random';
import type { Streams } from './random';
import type { Simulation } from './simulation';

export type LinkStatus = 'up' | 'broken' | 'silent';

export interface IdealState {
  kind: 'ideal';
  /** For each node, the links that the scenario names. They take precedence over distance. */
  links: Map<number, LinkStatus>[];
  streams: Streams;
}

export function createIdealState(spec: ScenarioSpec, count: number): IdealState {
  const state: IdealState = {
    kind: 'ideal',
    links: Array.from({ length: count }, () => new Map()),
    streams: createStreams(spec.seed, 'medium', count),
  };
  for (const [a, b] of spec.links ?? []) setLink(state, a, b, 'up');
  return state;
}

export function setLink({ links }: IdealState, a: number, b: number, status: LinkStatus): void {
  links[a].set(b, status);
  links[b].set(a, status);
}

const RADIO = withDefaults('medium', 'wifi');

/** Links without queues or collisions. Whether a frame gets through is decided as it leaves. */
export class IdealMedium implements Medium {
  readonly ipHeader = RADIO.ipHeader;
  readonly range: number | undefined;
  private readonly proximity: Proximity | undefined;
  private readonly propagation = new Propagation(RADIO);

  constructor(
    private readonly simulation: Simulation,
    private readonly setting: Setting<'medium', 'ideal'>,
    private readonly state: IdealState,
  ) {
    if (simulation.spec.links) return;
    this.range = setting.range;
    this.proximity = new Proximity(simulation.movement, state.links.length, setting.range);
  }

  linked(a: number, b: number): boolean {
    const { world, movement } = this.simulation;
    if (a === b || !world.nodes[a].up || !world.nodes[b].up) return false;
    const status = this.state.links[a].get(b);
    if (status !== undefined) return status === 'up';
    return this.range !== undefined && movement.squaredDistance(a, b, world.now) <= square(this.range);
  }

  private neighbours(node: number): number[] {
    const near = this.proximity ? listed(this.proximity.near(node, this.simulation.world.now)) : [];
    const candidates = new Set([...near, ...this.state.links[node].keys()]);
    return [...candidates].filter(other => this.linked(node, other)).sort((a, b) => a - b);
  }

  transmit(frame: Frame): void {
    const { simulation } = this;
    const { streams } = this.state;
    const { delay, jitter, loss } = this.setting;
    const { from, to } = frame;
    const everyone = to === BROADCAST || simulation.overhears;
    const reached = (everyone ? this.neighbours(from) : [to].filter(node => this.linked(from, node))).filter(
      () => loss === 0 || draw(streams, from) >= loss,
    );
    for (const listeners of jitter === 0 ? [reached] : reached.map(node => [node])) {
      const signals = listeners.map(node =>
        this.propagation.power(simulation.movement.squaredDistance(from, node, simulation.world.now)),
      );
      if (listeners.length > 0)
        simulation.courier.arrive(
          frame,
          listeners,
          signals,
          listeners.length,
          delay + Math.round(jitter && jitter * draw(streams, from)),
        );
    }
    if (to === BROADCAST || reached.includes(to)) simulation.courier.finish(frame);
    else if (this.linked(from, to) || this.state.links[from].get(to) === 'silent')
      simulation.courier.lose(frame, 'link loss');
    else simulation.courier.giveUp(frame, delay);
  }

  // Nothing ever waits here, and frames in flight are the simulation's own events.

  reclaim = (): Frame[] => [];
  onAir = (): Frame[] => [];
  queueLength = (): number => 0;
  isIdle = (): boolean => true;
  startUp = (): void => undefined;
  shutDown = (): void => undefined;
  advance = (): void => undefined;
}
