/** A binary heap of the MAC's timers. Each is a number that holds its kind and its node, and breaks ties. */
export interface Agenda {
  times: Float64Array;
  timers: Int32Array;
  length: number;
}

/** At one instant, frames end before anything else happens. */
export const enum Timer {
  FrameEnd,
  Timeout,
  Sifs,
  Descent,
  NextFrame,
}

export const NODE_BITS = 20;
export const NODE_MASK = 0xfffff;

export const createAgenda = (): Agenda => ({
  times: new Float64Array(64),
  timers: new Int32Array(64),
  length: 0,
});

function grow(agenda: Agenda): void {
  const { times, timers, length } = agenda;
  agenda.times = new Float64Array(2 * length);
  agenda.timers = new Int32Array(2 * length);
  agenda.times.set(times);
  agenda.timers.set(timers);
}

/** A timer is never taken out. Its owner ignores it if it is out of date when it rings. */
export function plan(agenda: Agenda, time: number, kind: Timer, node: number): void {
  if (agenda.length === agenda.times.length) grow(agenda);
  const { times, timers } = agenda;
  const timer = (kind << NODE_BITS) | node;
  let index = agenda.length++;
  while (index > 0) {
    const parent = (index - 1) >> 1;
    if (times[parent] < time || (times[parent] === time && timers[parent] <= timer)) break;
    times[index] = times[parent];
    timers[index] = timers[parent];
    index = parent;
  }
  times[index] = time;
  timers[index] = timer;
}

export function takeFirst(agenda: Agenda): number {
  const { times, timers } = agenda;
  const first = timers[0];
  const length = --agenda.length;
  const time = times[length];
  const timer = timers[length];
  let index = 0;
  for (let child = 1; child < length; child = 2 * index + 1) {
    const right = child + 1;
    if (
      right < length &&
      (times[right] < times[child] || (times[right] === times[child] && timers[right] < timers[child]))
    )
      child = right;
    if (time < times[child] || (time === times[child] && timer <= timers[child])) break;
    times[index] = times[child];
    timers[index] = timers[child];
    index = child;
  }
  times[index] = time;
  timers[index] = timer;
  return first;
}
