import type { Alarm, DataPacket, Datagram, RaisedEvent } from '../../../language/runtime/host';
import type { Happening } from '../../../language/scenario/scenario';
import type { Frame } from './frames';

/** What a node's handlers are called for. A `cause` is the number of a firing. */
export type Stimulus =
  | { kind: 'start' }
  | { kind: 'originate'; datagram: Datagram }
  | { kind: 'receive' | 'overhear'; frame: Frame; signal: number }
  | { kind: 'failure'; frame: Frame }
  | { kind: 'alarm'; alarm: Alarm }
  | { kind: 'raised'; event: RaisedEvent; cause: number };

/** Watches a run without changing it. A run without one pays nothing. */
export interface Tracer {
  /** Before the handlers are called. */
  offered?(node: number, stimulus: Stimulus): void;
  /** Before the rule's body runs. */
  fired?(node: number, rule: number): void;
  /** After the handlers have returned. */
  handled?(node: number, taken: boolean): void;
  /** A rule has sent the frame, perhaps with a delay. */
  sent?(frame: Frame, delay: number): void;
  /** The frame goes down to the medium. */
  departed?(frame: Frame): void;
  /** On 802.11, a transmission begins. `reserves` is its duration field, and `frame` the sender's current one. */
  aired?(
    kind: 'rts' | 'cts' | 'data' | 'ack',
    from: number,
    to: number,
    reserves: number,
    frame: Frame | null,
  ): void;
  delivered?(node: number, data: DataPacket): void;
  buffered?(node: number, data: DataPacket): void;
  /** A copy of a data packet is dropped, with its frame if that was after a rule sent it. */
  dropped?(node: number, data: DataPacket, reason: string, frame?: Frame): void;
  logged?(node: number, site: number, values: readonly unknown[]): void;
  happened?(happening: Happening): void;
}

export function combineTracers(tracers: Tracer[]): Tracer | undefined {
  if (tracers.length <= 1) return tracers[0];
  const hooks = [
    'offered',
    'fired',
    'handled',
    'sent',
    'departed',
    'aired',
    'delivered',
    'buffered',
    'dropped',
    'logged',
    'happened',
  ] as const;
  const callAll =
    (hook: keyof Tracer) =>
    (...given: unknown[]): void => {
      for (const tracer of tracers)
        (tracer[hook] as ((...values: unknown[]) => void) | undefined)?.(...given);
    };
  return Object.fromEntries(
    hooks.filter(hook => tracers.some(tracer => tracer[hook])).map(hook => [hook, callAll(hook)]),
  );
}
