// Prints the tables of docs/papers.md. The results of examples/papers/NAME.hop are in FOLDER/NAME.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import jStat from 'jstat';
import { CLAIMS } from './claims.mjs';

const folder = process.argv[2] ?? 'results';

/** No cell before the last has a comma in these experiments. */
function runsOf(experiment) {
  const [head, ...rows] = readFileSync(join(folder, experiment, 'runs.csv'), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map(line => line.split(','));
  return rows.map(row =>
    Object.fromEntries(head.map((name, index) => [name.replace(/ \(.*/, ''), row[index]])),
  );
}

/** The change in percent and its 95% interval, paired by seed. */
function changeOf({ experiment, protocol, against, measure, where }) {
  const runs = runsOf(experiment).filter(run =>
    Object.entries(where).every(([name, value]) => Number(run[name]) === value),
  );
  const seeds = [...new Set(runs.map(run => run.seed))];
  const [ours, base] = [protocol, against].map(name =>
    seeds.map(seed =>
      jStat.mean(
        runs.filter(run => run.protocol === name && run.seed === seed).map(run => parseFloat(run[measure])),
      ),
    ),
  );
  const changes = ours.map((value, index) => (100 * (value - base[index])) / jStat.mean(base));
  if (!changes.every(Number.isFinite)) throw new Error(`${experiment} has missing or failed runs.`);
  return [jStat.mean(changes), ...jStat.tci(jStat.mean(changes), 0.05, changes)];
}

function verdictOf(claimed, low, high) {
  if (low <= 0 && high >= 0) return 'no significant difference';
  if (low > 0 !== (claimed === '+' || claimed > 0)) return 'contradicted';
  const reached = typeof claimed === 'string' || Math.max(Math.abs(low), Math.abs(high)) >= Math.abs(claimed);
  return reached ? 'holds' : 'same direction';
}

const signed = value => `${value > 0 ? '+' : ''}${value}`;
const rounded = value => signed(value.toFixed(Math.abs(value) < 0.5 ? 2 : 1));

for (const [title, claims] of Object.entries(CLAIMS)) {
  console.log(`\n${title}\n\n| Setting | Measure | Against | Claimed | Measured | 95% interval | Verdict |`);
  console.log('|-|-|-|-|-|-|-|');
  for (const claim of claims) {
    const [mean, low, high] = changeOf(claim);
    const cells = [
      Object.entries(claim.where).flat().join(' ') || 'all',
      claim.measure,
      claim.against,
      { '+': 'more', '-': 'less' }[claim.claimed] ?? `${signed(claim.claimed)}%`,
      `${rounded(mean)}%`,
      `${rounded(low)} to ${rounded(high)}`,
      verdictOf(claim.claimed, low, high),
    ];
    console.log(`| ${cells.join(' | ')} |`);
  }
}
