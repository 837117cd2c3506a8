// The settings of `medium`, `movement`, `traffic`, `battery` and `verify`. Values are in run-time units.

import { BOUNDS } from './bounds';
import { MEDIA } from './medium-settings';
import type { Option } from './option';
import { omitted, option, positive } from './option';

export type { Option };

/** The type of an option that lists types of packet by name. */
export const PACKET_TYPES = 'packet types';
/** The type of an option that names roles and nodes. */
export const NODE_GROUP = 'roles or nodes';
/** Roles by name, and nodes by address. */
export type NodeGroup = (string | number)[];

const width = option('distance', 'The width of the area.', undefined, positive);
const height = option('distance', 'The height of the area.', undefined, positive);
const nodes = option(
  NODE_GROUP,
  'The nodes that it is for: a role, a node, or a list of those. Otherwise all.',
  null,
  omitted,
);
const altitude = option('distance', 'How high above the ground the nodes are.', null, omitted);
const maxAltitude = option('distance', 'If given, heights are between `altitude` and this.', null, omitted);
const maxSpeed = option('speed', 'The greatest speed.', undefined, positive);
const path = option('text', 'The file, relative to this one.');
const charge = option('energy', 'What each node starts with.', undefined, positive);
const maxCharge = option(
  'energy',
  'If given, each charge is drawn between `charge` and this.',
  null,
  positive,
);

export const SETTINGS = {
  medium: MEDIA,
  movement: {
    fixed: { doc: 'Nodes stay where `node … at` puts them.', options: { nodes } },
    grid: {
      doc: 'Nodes stand in rows.',
      options: {
        columns: option('int', 'Nodes in a row.', undefined, positive),
        spacing: option('distance', 'Between neighbours.', undefined, positive),
        altitude,
        nodes,
      },
    },
    scatter: {
      doc: 'Nodes stand at random places.',
      options: { width, height, altitude, maxAltitude, nodes },
    },
    waypoint: {
      doc: 'Random waypoint: each node pauses, goes to a random place at a random speed, and repeats.',
      options: {
        width,
        height,
        minSpeed: option('speed', 'The least speed.', 0),
        maxSpeed,
        pause: option('time', 'Before each leg.', 0),
        steady: option(
          'bool',
          'Nodes start with the places, speeds and pauses that they would have after a very long time.',
          null,
          omitted,
        ),
        altitude,
        maxAltitude,
        nodes,
      },
    },
    gaussMarkov: {
      doc: 'Gauss-Markov: speed and direction drift smoothly about their means. With `maxAltitude`, nodes also climb and sink.',
      options: {
        width,
        height,
        meanSpeed: option('speed', 'The mean speed.', undefined, positive),
        alpha: option(
          'real',
          'How much a step keeps of the one before: 0 is nothing, and 1 is a straight line.',
          0.75,
          { most: 1 },
        ),
        step: option('time', 'Between changes of speed and direction.', 1e9, positive),
        speedDeviation: option(
          'speed',
          'The standard deviation of the speed. Otherwise a quarter of `meanSpeed`.',
          null,
        ),
        directionDeviation: option('real', 'The standard deviation of the direction, in degrees.', 45, {
          most: 360,
        }),
        pitchDeviation: option('real', 'The standard deviation of the angle of climb, in degrees.', 10, {
          most: 90,
        }),
        altitude,
        maxAltitude,
        nodes,
      },
    },
    manhattan: {
      doc: 'Manhattan grid: nodes follow streets, and choose a way and a speed at each crossing.',
      options: {
        width,
        height,
        columns: option('int', 'Blocks from west to east.', undefined, { positive: true, most: 10_000 }),
        rows: option('int', 'Blocks from south to north.', undefined, { positive: true, most: 10_000 }),
        minSpeed: option('speed', 'The least speed.', undefined, positive),
        maxSpeed,
        turn: option('real', 'The chance of turning at a crossing. Left and right are equally likely.', 0.5, {
          most: 1,
        }),
        pause: option('time', 'At each crossing.', 0),
        nodes,
      },
    },
    groups: {
      doc: "Reference-point groups: each group's centre moves by random waypoint, and its members wander around it.",
      options: {
        width,
        height,
        count: option('int', 'How many groups. Nodes are dealt to them in turn.', undefined, positive),
        radius: option('distance', 'How far a member may be from its centre.'),
        minSpeed: option('speed', 'The least speed of a centre.', undefined, positive),
        maxSpeed: option('speed', 'The greatest speed of a centre.', undefined, positive),
        pause: option('time', 'Before each leg of a centre.', 0),
        memberSpeed: option('speed', 'How fast a member wanders, relative to its centre.', 1),
        altitude,
        maxAltitude,
        nodes,
      },
    },
    file: {
      doc: "A movement file: ns-2's, BonnMotion's, SUMO's FCD, the ONE's or CSV, which may be packed with gzip.",
      options: { path },
    },
  },
  traffic: {
    random: {
      doc: 'Flows between random pairs of nodes, no pair twice.',
      options: {
        flows: option('int', 'How many.', undefined, { most: 100_000 }),
        rate: option('rate', 'The packets of each flow. Only a bulk transfer over TCP has none.', null, {
          positive: true,
          most: 1e6,
        }),
        size: option('size', 'The payload.', 512, { positive: true, most: 65_535 }),
        from: option('time', 'The earliest start.', 0),
        spread: option('time', 'Each flow starts at a random time within this after `from`.', 1e9),
        until: option('time', 'When the flows end.', null),
        poisson: option('bool', 'Exponential gaps instead of even ones.', false),
        dither: option('bool', 'Each gap varies by up to half, as cbrgen asks for.', false),
        sources: option(NODE_GROUP, 'Where flows may begin: a role, a node, or a list of those.', null),
        destinations: option(NODE_GROUP, 'Where flows may end. One node makes a sink.', null),
        avoiding: option(NODE_GROUP, 'Where no flow begins or ends.', null),
      },
    },
    file: { doc: 'An ns-2 CBR traffic file.', options: { path } },
  },
  battery: {
    radio: {
      doc: "Drained by the radio's state.",
      options: {
        charge,
        maxCharge,
        transmit: option('power', 'While sending.'),
        receive: option('power', 'While a frame is sensed.'),
        idle: option('power', 'Otherwise.', 0),
        amplifier: option(
          'power',
          "The part of `transmit` that changes in proportion to the radiated power. Otherwise the medium's `transmitPower`.",
          null,
          omitted,
        ),
      },
    },
    costs: {
      doc: 'Drained by time, and by each packet sent, forwarded or delivered.',
      options: {
        charge,
        maxCharge,
        drain: option('power', 'All the time.', 0),
        perPacket: option('energy', 'For each packet.'),
        packets: option(
          PACKET_TYPES,
          'The types of packet that cost, as in `[Data, Hello]`. Without it, all do.',
          null,
        ),
      },
    },
  },
  verify: BOUNDS,
} as const;

export type SettingGroup = keyof typeof SETTINGS;

type ValueOf<O> = O extends { type: 'bool' }
  ? boolean
  : O extends { type: 'text' }
    ? string
    : | (O extends { type: typeof PACKET_TYPES }
          ? string[]
          : O extends { type: typeof NODE_GROUP }
            ? NodeGroup
            : number)
      | (O extends { unset: infer U } ? U : never);

type Kinds<G extends SettingGroup> = (typeof SETTINGS)[G];

/** One of a table's kinds, with a value for each of its options. */
export type SettingOf<T, K extends keyof T = keyof T> = K extends unknown
  ? T[K] extends { options: infer O }
    ? { kind: K } & { -readonly [N in keyof O]: ValueOf<O[N]> }
    : never
  : never;

export type Setting<G extends SettingGroup, K extends keyof Kinds<G> = keyof Kinds<G>> = SettingOf<
  Kinds<G>,
  K
>;

export type KindTable = Record<string, { doc: string; options: Record<string, Option> }>;

export function kindsOf(group: SettingGroup): KindTable {
  return SETTINGS[group];
}

export type WifiSetting = Exclude<Setting<'medium'>, { kind: 'ideal' }>;

export interface MediumTraits {
  /** The scenario can name links, and break and heal them. */
  namedLinks: boolean;
  /** Frames wait in queues and take time on the air, and the medium tells tracers when each one begins. */
  radio: boolean;
}

/** What the rest of Hopstep may know about a medium. Nothing else asks which kind it is. */
export const traitsOf = ({ kind }: Setting<'medium'>): MediumTraits => SETTINGS.medium[kind].traits;

export const defaultsOf = (options: Record<string, Option>): Record<string, Option['fallback']> =>
  Object.fromEntries(Object.entries(options).map(([name, { fallback }]) => [name, fallback]));

/** A setting with every option at its default, but those given. */
export function withDefaults<G extends SettingGroup, K extends keyof Kinds<G> & string>(
  group: G,
  kind: K,
  given: Partial<Setting<G, K>> = {},
): Setting<G, K> {
  return { kind, ...defaultsOf(kindsOf(group)[kind].options), ...given } as Setting<G, K>;
}
