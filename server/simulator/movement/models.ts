import type { Setting } from '../../../language/scenario/settings';

/** Where nodes start, and where they go by themselves. `random` draws from the node's own stream. */
export interface MovementModel {
  start?(node: number, random: () => number): [x: number, y: number];
  /** For a model whose nodes move. */
  walk?: {
    /** Metres a second. */
    topSpeed: number;
    /** The area that no node leaves. */
    width: number;
    height: number;
    /** Before each leg. */
    pause: number;
    nextLeg(random: () => number): { x: number; y: number; speed: number };
  };
}

type Kind = Setting<'movement'>['kind'];

const MODELS: { [K in Kind]: (setting: Setting<'movement', K>) => MovementModel } = {
  grid: ({ columns, spacing }) => ({
    start: node => [(node % columns) * spacing, Math.floor(node / columns) * spacing],
  }),
  scatter: ({ width, height }) => ({ start: (_, random) => [random() * width, random() * height] }),
  waypoint: ({ width, height, minSpeed, maxSpeed, pause }) => ({
    start: (_, random) => [random() * width, random() * height],
    walk: {
      topSpeed: maxSpeed,
      width,
      height,
      pause,
      nextLeg: random => ({
        x: random() * width,
        y: random() * height,
        speed: maxSpeed - random() * (maxSpeed - minSpeed),
      }),
    },
  }),
  // It has been read into the scenario's places and moves.
  file: () => ({}),
};

export function movementModel(setting: Setting<'movement'> | null): MovementModel {
  return setting ? (MODELS[setting.kind] as (setting: Setting<'movement'>) => MovementModel)(setting) : {};
}
