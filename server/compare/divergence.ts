// Puts what a DifferenceSearch has found into words, with the rules of both runs.

import type { Span } from '../../language/runtime/source';
import { timeText } from '../../language/runtime/value-text';
import type { Recording } from '../debug/recording';
import type { Replay } from '../debug/replay';
import { viewOf } from '../debug/step-view';
import { otherSide, pairOf } from '../messages/compare';
import type { Conduct, Divergence, FirstDifference, Pair } from '../messages/compare';
import { namesOf } from './sides';
import type { Act } from './acts';
import type { DifferenceSearch, Found } from './difference-search';

/** The text of a file, by its URI. */
export type SourceReader = (uri: string) => string | undefined;

function textAt({ uri, range: { start, end } }: Span, read: SourceReader): string {
  const lines = (read(uri)?.split(/\r?\n/) ?? []).slice(start.line, end.line + 1);
  const margin = new RegExp(`^\\s{0,${start.character}}`);
  return lines
    .map((line, index) => (index === lines.length - 1 ? line.slice(0, end.character) : line))
    .map((line, index) => (index === 0 ? line.slice(start.character) : line.replace(margin, '')))
    .join('\n');
}

/** The steps of the event that a step belongs to, at its node. */
function stepsAround({ log }: Recording, step: number): number[] {
  const { event, node } = log.steps.data;
  const steps: number[] = [];
  for (let each = log.firstOfEvent(event[step]); each < log.length && event[each] === event[step]; each++)
    if (node[each] === node[step]) steps.push(each);
  return steps;
}

/** For each event of a node at an instant that has this description, its last step. */
function eventsLike({ log }: Recording, time: number, node: number, description: string): number[] {
  const lastSteps = new Map<number, number>();
  for (let step = log.lastAt(time - 1) + 1, last = log.lastAt(time); step <= last; step++)
    if (log.steps.data.node[step] === node && log.row(step).event === description)
      lastSteps.set(log.steps.data.event[step], step);
  return [...lastSteps.values()];
}

/** The step of the other run that answers the same event, if it has the event and a rule for it. */
function counterpartOf({ step, decided, node }: Act, ours: Recording, theirs: Recording): number | undefined {
  const { event } = ours.log.row(step);
  const ordinal = eventsLike(ours, decided, node, event).findIndex(last => last >= step);
  return eventsLike(theirs, decided, node, event)[ordinal];
}

function conductOf(recording: Recording, step: number, acts: Act[], read: SourceReader): Conduct {
  const { log, rules } = recording;
  const steps = stepsAround(recording, step);
  const { time, event } = log.row(step);
  const [cause] = log.causesOf(step, 1);
  return {
    step,
    time,
    event,
    acts: acts.filter(act => steps.includes(act.step)).map(act => act.text()),
    rules: steps
      .filter(each => log.kindOf(each) === 'firing')
      .map(each => {
        const rule = rules[log.steps.data.rule[each]];
        return { ...rule, text: textAt(rule.extent, read), acted: acts.some(act => act.step === each) };
      }),
    refusals: [],
    cause:
      cause?.kind === 'firing'
        ? {
            rule: cause.title,
            node: log.nodeNames[cause.node],
            time: cause.time,
            span: rules[log.steps.data.rule[cause.step]].span,
          }
        : undefined,
  };
}

function refusalsOf(
  recording: Recording,
  replay: Replay,
  step: number,
  wanted: Conduct,
): Conduct['refusals'] {
  // An exported module has no probes, and so cannot show its guards.
  if (recording.plan.protocols.some(({ compiled }) => compiled.create)) return [];
  const { candidates } = viewOf(recording, replay, { step, stop: -1 }, { filter: {} }, undefined);
  return candidates.flatMap(({ rule: number, failure }) => {
    const rule = recording.rules[number].name;
    return failure && wanted.rules.some(({ name }) => name === rule) ? [{ rule, ...failure }] : [];
  });
}

function summaryOf({ side, act, instead }: Found, late: Act | undefined, names: Pair<string>): string {
  const [ours, theirs] = [names[side], names[otherSide(side)]];
  if (late) return `${act.text()}: ${timeText(late.decided - act.decided)} later under ${theirs}`;
  if (!instead) return `${act.text()}: only under ${ours}`;
  if (act.text() !== instead.text())
    return `${act.text()} under ${ours}, but ${instead.text()} under ${theirs}`;
  // The texts round a delay, and do not show a frame's turn in the queue.
  if (act.due === instead.due) return `${act.text()}: at another place in the queue under ${theirs}`;
  const gap = timeText(Math.abs(instead.due - act.due));
  return `${act.text()}: ${gap} ${instead.due > act.due ? 'later' : 'earlier'} under ${theirs}`;
}

function explain(
  found: Found,
  recordings: Pair<Recording>,
  replays: Pair<Replay>,
  read: SourceReader,
): FirstDifference {
  const { side, act, instead, acts } = found;
  const same = instead?.step ?? counterpartOf(act, recordings[side], recordings[otherSide(side)]);
  const late = same === undefined ? found.late : undefined;
  const sides = pairOf(each => {
    const step = each === side ? act.step : (same ?? late?.step);
    return step === undefined ? null : conductOf(recordings[each], step, acts[each], read);
  });
  sides.forEach((conduct, each) => {
    const other = sides[1 - each];
    if (conduct && other) conduct.refusals = refusalsOf(recordings[each], replays[each], conduct.step, other);
  });
  const names = namesOf(pairOf(each => recordings[each].plan));
  return {
    time: act.decided,
    node: recordings[0].log.nodeNames[act.node],
    summary: summaryOf(found, late, names),
    sides,
  };
}

/** The search must be done. */
export function divergenceOf(
  search: DifferenceSearch,
  replays: Pair<Replay>,
  read: SourceReader,
): Divergence {
  const { found, field, recordings, horizon } = search;
  return {
    first: found ? explain(found, recordings, replays, read) : null,
    field: field ?? null,
    stoppedAt: found || horizon === Infinity ? null : horizon,
  };
}
