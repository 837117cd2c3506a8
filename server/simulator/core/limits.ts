import { getHeapStatistics } from 'node:v8';

export const MOST_EVENTS_AT_ONCE = 200_000;
export const MOST_PENDING_EVENTS = 300_000;
/** Every entry of every table may have one. */
export const MOST_PENDING_ALARMS = 5_000_000;
export const EVENTS_BETWEEN_MEMORY_CHECKS = 512;

export const REFUSALS = {
  storm: 'a storm of events at one instant; does a flood, a timer or a raised event set itself off again?',
  events: `more than ${MOST_PENDING_EVENTS} packets or events are pending; is a flood growing without end?`,
  alarms: `more than ${MOST_PENDING_ALARMS} timers and expiring entries are pending; do they grow without end?`,
};

/** Says why the run must stop while it can still say so: at the heap's very limit, V8 ends the process. */
export function memoryShortage(): string | undefined {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  if (used < 0.75 * limit) return undefined;
  return `the run needs more than ${Math.round((0.75 * limit) / 2 ** 20)} MB; do tables or lists grow without end?`;
}
