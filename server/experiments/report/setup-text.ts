// The set-up as a paragraph and a table, for an author to check and paste.

import { extentOf } from '../drawing/scales';
import type { SetupRow, Study } from '../store';
import { capitalised, counted, wordList } from '../words';
import { axisName, axisTexts } from './display';

/** A `detail` belongs to the line before it that is none. */
export interface SetupLine {
  name: string;
  value: string;
  detail?: boolean;
}

/** As "1 to 5, 8". */
function seedList(seeds: number[]): string {
  const spans: number[][] = [];
  for (const seed of seeds.toSorted((a, b) => a - b))
    if (spans.at(-1)?.at(-1) === seed - 1) spans.at(-1)!.push(seed);
    else spans.push([seed]);
  return spans.map(span => (span.length > 2 ? `${span[0]} to ${span.at(-1)}` : span.join(', '))).join(', ');
}

/** How many seeds each setting has, by its point as a text. */
export function seedCounts({ jobs }: Study): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { point, contender } of jobs)
    if (contender === 0) counts.set(`${point}`, (counts.get(`${point}`) ?? 0) + 1);
  return counts;
}

export function seedsText(study: Study): string {
  const [least, most] = extentOf([...seedCounts(study).values()]);
  return least < most ? `${least} to ${most} seeds` : counted(study.seeds.length, 'seed');
}

function protocolsOf({ setup, labels, choices }: Study): string[] {
  return labels.map((label, index) => {
    const choice =
      setup?.find(({ part, name }) => part === 'Protocols' && name === label)?.value ??
      choices?.[index] ??
      label;
    const [name] = choice.split('(');
    return name.toLowerCase() === label.toLowerCase()
      ? label + choice.slice(name.length)
      : `${label} (${choice})`;
  });
}

const scenarioRows = ({ setup = [] }: Study): SetupRow[] => setup.filter(({ part }) => part !== 'Protocols');

export function setupLines(study: Study): SetupLine[] {
  return [
    { name: 'Simulator', value: `Hopstep ${study.version}` },
    ...protocolsOf(study).map((value, index) => ({ name: index > 0 ? '' : 'Protocols', value })),
    ...scenarioRows(study).map(({ part, name, value }) => ({
      name: capitalised(name ?? part),
      value,
      detail: name !== undefined,
    })),
    ...study.axes.map(axis => ({ name: `Varied: ${axisName(axis)}`, value: axisTexts(axis).join(', ') })),
    { name: 'Runs of each setting', value: `${seedsText(study)} (${seedList(study.seeds)})` },
  ];
}

/** `lacking` counts the runs without a result. Options at their defaults are left to the table. */
export function setupParagraph(study: Study, lacking: number): string {
  const { labels, axes, version, precision, seeds, jobs } = study;
  const rows = scenarioRows(study);
  const valueOf = (part: string): string | undefined => rows.find(row => row.part === part)?.value;
  const opening = ['Nodes', 'Simulated time', 'Warm-up left out of the figures'];
  const [nodes, time, warmup] = opening.map(valueOf);
  const parts = rows
    .filter(({ part, name }) => name === undefined && !opening.includes(part))
    .map(({ part, value }) => {
      const details = rows.filter(row => row.part === part && row.name !== undefined && !row.usual);
      const texts = details.map(row => `${row.name}: ${row.value}`);
      return `${part}: ${value}${texts.length > 0 ? ` (${texts.join('; ')})` : ''}.`;
    });
  return [
    `We ${labels.length > 1 ? 'compared' : 'simulated'} ${wordList(protocolsOf(study))} in Hopstep ${version}.`,
    nodes && `The number of nodes was ${nodes}, and the simulated time ${time}.`,
    warmup && warmup !== 'none' && `The figures leave out a warm-up of ${warmup}.`,
    ...parts,
    rows.some(({ usual }) => usual) && 'The table has the other settings.',
    ...axes.map(axis => `${axisName(axis)} was set to ${wordList(axisTexts(axis))}.`),
    `Each setting was run with ${seedsText(study)}${labels.length > 1 ? ', the same for every protocol' : ''}.`,
    precision &&
      `Seeds were added, up to ${precision.most}, with the goal of ${wordList(precision.goals.map(({ text }) => text))}.`,
    lacking > 0 && `${lacking} of the ${jobs.length} runs failed or are missing, and are left out.`,
    seeds.length > 1 && "We report means over the seeds, with 95% confidence intervals by Student's t.",
  ]
    .filter(Boolean)
    .join(' ');
}
