import type { Recording } from '../debug/recording';
import { placeText } from '../files';
import { seconds } from './answers';
import type { Causes, Step } from './answers';

const MOST_CAUSES = 40;

/** A step of the log in words. What it did with data packets other than `packet` is only counted. */
export function stepOf({ log, rules }: Recording, step: number, packet: number): Step {
  const { time, node, kind, event, deeds } = log.row(step);
  const rule = kind === 'firing' ? rules[log.steps.data.rule[step]] : undefined;
  const ids = log.deedsOf(step).map(deed => log.deeds.data.data[deed]);
  const texts = deeds.split(/; (?=(?:send|broadcast|deliver|buffer|drop) )/);
  const own = texts.filter((_, index) => ids[index] < 0 || ids[index] === packet);
  const others = texts.length - own.length;
  return {
    time: seconds(time),
    node: log.nodeNames[node],
    rule: rule?.name,
    place: rule && placeText(rule.span),
    event,
    deeds:
      others > 1 && texts.length === ids.length
        ? [...own, `${others} actions on other data`].join('; ')
        : deeds,
  };
}

export function causesOf(
  recording: Recording,
  step: number,
  packet: number,
  skipped = new Set<number>(),
): Causes {
  const rows = recording.log
    .causesOf(step, MOST_CAUSES + skipped.size + 1)
    .filter(row => !skipped.has(row.step));
  return {
    steps: rows.slice(0, MOST_CAUSES).map(row => stepOf(recording, row.step, packet)),
    more: rows.length > MOST_CAUSES,
  };
}
