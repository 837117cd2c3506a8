// Takes from a failing scenario all that it does not need.
// Shrinking alone leaves such parts: a case counts pauses and places, so without one event or node all later ones change.

import { scenarioProblems } from '../../language/scenario/problems';
import type { Happening, Link, ScenarioSpec } from '../../language/scenario/scenario';

/** Undefined if it concerns the node. Only the kinds that random cases have are known here. */
function renumbered(happening: Happening, gone: number): Happening | undefined {
  const ends = Object.entries(happening).filter(([key]) =>
    ['node', 'source', 'destination', 'a', 'b'].includes(key),
  );
  if (ends.some(([, node]) => node === gone)) return undefined;
  return { ...happening, ...Object.fromEntries(ends.map(([key, node]) => [key, after(gone, node)])) };
}

const after = (gone: number, node: number): number => (node > gone ? node - 1 : node);

function withoutNode(spec: ScenarioSpec, gone: number): ScenarioSpec {
  return {
    ...spec,
    nodeNames: spec.nodeNames.slice(0, -1),
    links:
      spec.links &&
      spec.links.flatMap(([a, b]): Link[] =>
        a === gone || b === gone ? [] : [[after(gone, a), after(gone, b)]],
      ),
    placements: spec.placements.flatMap(each =>
      each.node === gone ? [] : { ...each, node: after(gone, each.node) },
    ),
    happenings: spec.happenings.flatMap(each => renumbered(each, gone) ?? []),
  };
}

/** Its breaks go with it. A healing may stay, and then makes the link. */
function* withoutLink(spec: ScenarioSpec, link: Link): Generator<ScenarioSpec> {
  const links = spec.links!.filter(each => each !== link);
  const isOn = (each: Happening): boolean => 'a' in each && each.a === link[0] && each.b === link[1];
  yield { ...spec, links, happenings: spec.happenings.filter(each => !isOn(each)) };
  if (spec.happenings.some(isOn)) yield { ...spec, links };
}

function* smallerThan(spec: ScenarioSpec): Generator<ScenarioSpec> {
  const { medium, nodeNames, happenings } = spec;
  if (medium.kind === 'ideal' && medium.loss > 0) yield { ...spec, medium: { ...medium, loss: 0 } };
  if (medium.kind === 'ideal' && medium.jitter > 0) yield { ...spec, medium: { ...medium, jitter: 0 } };
  if (nodeNames.length > 1) for (const node of nodeNames.keys()) yield withoutNode(spec, node);
  for (const place of happenings.keys()) yield { ...spec, happenings: happenings.toSpliced(place, 1) };
  for (const link of spec.links ?? []) yield* withoutLink(spec, link);
}

/** One that still fails, and no longer does without any one event, link, node, its jitter or its loss. */
export function minimal(spec: ScenarioSpec, fails: (smaller: ScenarioSpec) => boolean): ScenarioSpec {
  for (const smaller of smallerThan(spec))
    if (scenarioProblems(smaller).length === 0 && fails(smaller)) return minimal(smaller, fails);
  return spec;
}
