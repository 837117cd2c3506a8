// The whole contract between compiled handlers and whatever runs them. Times are whole nanoseconds.

export const BROADCAST = -1;

/** The hops that a data packet may make, unless a rule gives it another TTL. */
export const DATA_TTL = 64;

/** A packet on its way. It also has its declared fields, and nobody changes it once it is sent. */
export interface Packet {
  readonly $type: string;
  readonly ttl: number;
}

/** What an application hands over. */
export interface Datagram {
  readonly id: number;
  readonly source: number;
  readonly destination: number;
  /** Bytes of payload. */
  readonly size: number;
  /** Carried to the destination untouched. */
  readonly $payload: unknown;
}

export interface DataPacket extends Packet, Datagram {
  readonly $type: 'Data';
  readonly hops: number;
}

export function isData(packet: Packet): packet is DataPacket {
  return packet.$type === 'Data';
}

export type Scalar = number | string | boolean;

/** A request to be woken. Alarms are never cancelled: the handlers ignore one that is out of date. */
export interface Alarm {
  readonly due: number;
  /** The timer, table or buffer that asked. */
  readonly store: string;
  readonly key: Scalar;
}

/** One of the protocol's own events, from a `raise` statement. */
export interface RaisedEvent {
  readonly name: string;
  readonly values: readonly unknown[];
}

export interface Vector {
  x: number;
  y: number;
  /** Upward. A host without heights may leave it out. */
  z?: number;
}

/** One node's surroundings. A host never calls the handlers from inside one of these methods. */
export interface Host {
  readonly address: number;
  now(): number;
  /** Uniform in [0, 1). `choices`, if given, is how many whole numbers it chooses among; a host may ignore it. */
  random(choices?: number): number;
  /** Call `wake` with this alarm at its due time. */
  setAlarm(alarm: Alarm): void;
  /** Call `handle` with this event when the current call has returned, before anything else. */
  raise(event: RaisedEvent): void;

  /**
   * Transmit to a neighbour or to BROADCAST. `size` is in bytes, without IP and link headers. `power` is in watts,
   * where the rule chose one.
   */
  send(packet: Packet, neighbour: number, size: number, delay: number, power?: number): void;
  deliver(data: DataPacket): void;
  drop(data: DataPacket, reason: string): void;
  /** Empty the interface queue of all that waits for this neighbour, and return the data among it. */
  reclaim(neighbour: number): DataPacket[];

  /** Metres. */
  position(): Vector;
  /** Metres a second. */
  velocity(): Vector;
  /** Joules. */
  energy(): number;
  queueLength(): number;
  mediumIdle(): boolean;
  /** Where any node is now, in metres. Only a protocol whose manifest has the oracle `positions` asks. */
  positionOf?(node: number): Vector;

  // The rest only informs the host.

  /** A number for the present firing, with which a debugger finds the rule that started a timer. */
  readonly firing?: number;
  /** The rule that is firing, as `fired` was told. */
  readonly rule?: number;
  /** What follows was ordered by an earlier firing of a rule, until a call with -1 for both. */
  actFor?(rule: number, firing: number): void;
  /** `rule` is a place in the manifest's list of rules. */
  fired(rule: number): void;
  buffered(data: DataPacket): void;
  released(data: DataPacket): void;
  count(counter: string, amount: number): void;
  /** One more value of some `samples`, after `count` has counted it. */
  record?(samples: string, value: number): void;
  /** `site` is a place in the manifest's list of sites, which has the values' types. */
  log(site: number, values: readonly unknown[]): void;
}

/** A node's variables, tables, timers, buffers and machines, as plain data. */
export type NodeState = Record<string, unknown>;

/** Each event method returns whether a rule took the event without passing it on. */
export interface Handlers {
  readonly params: Readonly<Record<string, Scalar>>;
  createState(host: Host): NodeState;
  start(state: NodeState, host: Host): boolean;
  originate(state: NodeState, host: Host, datagram: Datagram): boolean;
  /** `signal` is in watts. */
  receive(state: NodeState, host: Host, packet: Packet, sender: number, signal: number): boolean;
  /** A unicast for another node. Absent when no rule listens. */
  overhear?(
    state: NodeState,
    host: Host,
    packet: Packet,
    sender: number,
    signal: number,
    receiver: number,
  ): boolean;
  /** The link layer gave up on this packet. */
  failure(state: NodeState, host: Host, packet: Packet, neighbour: number): boolean;
  wake(state: NodeState, host: Host, alarm: Alarm): boolean;
  handle(state: NodeState, host: Host, event: RaisedEvent): boolean;
}
