import { NANOSECONDS } from '../../language/runtime/value-types';
import { DEFAULT_PAYLOAD, nodeName } from '../../language/scenario/scenario';
import type { Happening, ScenarioSpec } from '../../language/scenario/scenario';
import { traitsOf } from '../../language/scenario/settings';
import type { Edit } from '../messages/views';

/** An edit as the scenario item that it is saved as. It takes effect at the next whole microsecond. */
export function editText({ kind, a, b }: Edit, now: number, spec: ScenarioSpec): string {
  const seconds = Number((((Math.floor(now / 1e3) + 1) * 1e3) / NANOSECONDS).toFixed(6));
  return `at ${seconds.toFixed(6).replace(/\.?0+$/, '')}s ${kind} ${nodeName(spec, a)} ${kind === 'send' ? '->' : '-'} ${nodeName(spec, b)}`;
}

/** Undefined if the scenario has changed so that the edit no longer fits. */
export function happeningOf(text: string, spec: ScenarioSpec, names: string[]): Happening | undefined {
  const [, seconds, kind, first, second] =
    /^at ([\d.]+)s (break|heal|send) (\S+) ->? (\S+)$/.exec(text) ?? [];
  const [time, a, b] = [
    Math.round(Number(seconds) * NANOSECONDS),
    names.indexOf(first),
    names.indexOf(second),
  ];
  if (a < 0 || b < 0 || a === b || time > spec.duration) return undefined;
  if (kind === 'send') return { kind, time, source: a, destination: b, size: DEFAULT_PAYLOAD };
  if (!traitsOf(spec.medium).namedLinks) return undefined;
  return kind === 'break' ? { kind, time, a, b, silently: false } : { kind: 'heal', time, a, b };
}
