import { createHash } from 'node:crypto';
import type { JSX } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { pointsOf } from '../../../language/scenario/experiment';
import { FIGURES, isFigure } from '../../../language/scenario/figures';
import { notesOn } from '../../runs/notes';
import type { Job } from '../jobs';
import type { StoredRun, Study } from '../store';
import type { Judgement } from './claims';
import { Claims } from './claims-page';
import type { Curve } from './curves';
import type { Figure } from './plots';
import { figureOf, isSignificant, relative } from './statistics';
import type { Difference, Estimate, Summary } from './statistics';
import { figureLabel, pointText } from './units';

export interface Report {
  study: Study;
  runs: (StoredRun | undefined)[];
  summaries: Summary[];
  differences: Difference[];
  judgements: Judgement[];
  curves: Curve[];
  figures: Figure[];
  warnings?: string[];
  /** Where a run can be opened. */
  linkOf?(job: Job): string;
}

const MOST_LISTED_RUNS = 2000;

const STYLE = `
body { font: 14px/1.45 var(--vscode-font-family, system-ui, sans-serif); max-width: 1000px; margin: 0 auto; padding: 8px 20px 40px }
h2 { margin-top: 1.6em; border-bottom: 1px solid #8886 }
figure { display: inline-block; margin: 4px 12px 4px 0 }
img { max-width: 100%; background: white }
.wide { overflow-x: auto }
table { margin: 10px 0; border-collapse: collapse; font-variant-numeric: tabular-nums }
caption { padding-bottom: 4px; text-align: left; font-style: italic }
th, td { padding: 2px 12px 2px 0; border-bottom: 1px solid #8884; text-align: left; white-space: nowrap }
.failed { color: var(--vscode-errorForeground, #b00020); white-space: normal }
`;

const number = (value: number | undefined): string =>
  value === undefined ? '–' : String(Number(value.toPrecision(Math.abs(value) < 1000 ? 3 : 5)));
const percent = (value: number): string => `${value < 0 ? '−' : '+'}${Math.abs(100 * value).toFixed(1)}%`;

const meanText = ({ mean, high }: Estimate): string =>
  number(mean) + (high === undefined ? '' : ` ± ${number(high - mean!)}`);

function DifferenceCell({ difference }: { difference: Difference }): JSX.Element {
  const { mean, low, high } = relative(difference);
  const text =
    mean === undefined
      ? meanText(difference)
      : percent(mean) + (low === undefined ? '' : ` (${percent(low)} to ${percent(high!)})`);
  return <td>{isSignificant(difference) ? <strong>{text}</strong> : text}</td>;
}

function Measure({ report, measure }: { report: Report; measure: string }): JSX.Element {
  const { study, figures } = report;
  const { axes, labels, seeds } = study;
  const points = pointsOf(axes);
  const summaries = report.summaries.filter(each => each.measure === measure);
  const differences = report.differences.filter(each => each.measure === measure);
  const pairs = differences.length / points.length;
  const heading = (point: number[]): string => pointText(axes, point) || study.scenario;
  return (
    <section>
      <h2>{figureLabel(measure)}</h2>
      <p>{isFigure(measure) ? FIGURES[measure].doc : "A protocol's own counter, summed over all nodes."}</p>
      {figures
        .filter(figure => figure.measure === measure)
        .map(({ svg, caption }) => (
          <figure>
            <img
              alt={`A plot of ${measure}; the table below has its values`}
              src={`data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`}
            />
            <figcaption>{caption}</figcaption>
          </figure>
        ))}
      <div class="wide">
        <table>
          <caption>Means, with 95% intervals</caption>
          <tr>
            <td />
            {labels.map(label => (
              <th>{label}</th>
            ))}
          </tr>
          {points.map((point, row) => (
            <tr>
              <th>{heading(point)}</th>
              {summaries.slice(row * labels.length, (row + 1) * labels.length).map(each => (
                <td>{meanText(each) + (each.n < seeds.length ? ` (n = ${each.n})` : '')}</td>
              ))}
            </tr>
          ))}
        </table>
        {pairs > 0 && (
          <table>
            <caption>Differences, paired by seed. Bold where the 95% interval leaves out zero.</caption>
            <tr>
              <td />
              {points.map(point => (
                <th>{heading(point)}</th>
              ))}
            </tr>
            {differences.slice(0, pairs).map(({ contender, against }, pair) => (
              <tr>
                <th>{`${labels[contender]} against ${labels[against]}`}</th>
                {points.map((_, column) => (
                  <DifferenceCell difference={differences[column * pairs + pair]} />
                ))}
              </tr>
            ))}
          </table>
        )}
      </div>
    </section>
  );
}

function Runs({ study, runs, linkOf }: Report): JSX.Element {
  const { jobs, labels, axes, measures } = study;
  const listed = [...jobs.keys()]
    .sort((a, b) => Number(!runs[b]?.results) - Number(!runs[a]?.results))
    .slice(0, MOST_LISTED_RUNS);
  return (
    <section class="wide">
      <h2>Runs</h2>
      {listed.length < jobs.length && <p>These are the first {listed.length}; runs.csv has all.</p>}
      <table>
        <tr>
          {['Protocol', 'Setting', 'Seed', ...measures.map(figureLabel), 'Fingerprint'].map(name => (
            <th>{name}</th>
          ))}
        </tr>
        {listed.map(index => {
          const [job, run] = [jobs[index], runs[index]];
          return (
            <tr>
              <td>
                {linkOf ? (
                  <a href={linkOf(job)} title="Open this run in the panel">
                    {labels[job.contender]}
                  </a>
                ) : (
                  labels[job.contender]
                )}
              </td>
              <td>{pointText(axes, job.point)}</td>
              <td>{job.seed}</td>
              {run?.results ? (
                [...measures.map(name => number(figureOf(run, name))), run.results.fingerprint].map(text => (
                  <td>{text}</td>
                ))
              ) : (
                <td class="failed" colSpan={measures.length + 1}>
                  {run?.error ?? 'not run'}
                </td>
              )}
            </tr>
          );
        })}
      </table>
    </section>
  );
}

/** One file with no scripts, and nothing to fetch. */
/** A whole page, which runs no script and loads nothing. */
export function documentOf(title: string, body: JSX.Element): string {
  const policy = `default-src 'none'; img-src data:; style-src 'sha256-${createHash('sha256').update(STYLE).digest('base64')}'`;
  return `<!DOCTYPE html>\n${renderToString(
    <html lang="en">
      <head>
        <meta charset="UTF-8" />
        <meta http-equiv="Content-Security-Policy" content={policy} />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
        <style dangerouslySetInnerHTML={{ __html: STYLE }} />
      </head>
      <body>{body}</body>
    </html>,
  )}\n`;
}

export function renderPage(report: Report): string {
  const { study, runs } = report;
  const missing = runs.filter(run => !run?.results).length;
  return documentOf(
    study.name,
    <>
      <h1 class="experiment">{study.name}</h1>
      <p>{study.doc}</p>
      <p>{`Scenario ${study.scenario}: ${runs.length} runs, with ${study.seeds.length} seeds for each setting. Hopstep ${study.version}.`}</p>
      {study.choices?.map(
        (choice, index) => choice !== study.labels[index] && <p>{`${study.labels[index]} is ${choice}.`}</p>,
      )}
      {missing > 0 && (
        <p class="failed">{`${missing} of the runs failed or are missing, and are left out of the means. They head the list of runs.`}</p>
      )}
      {report.warnings?.map(warning => (
        <p class="failed">{warning}</p>
      ))}
      {notesOn(runs.map(run => run?.results)).map(note => (
        <p>{`In all runs together, ${note}`}</p>
      ))}
      <Claims study={study} judgements={report.judgements} />
      {study.measures.map(measure => (
        <Measure report={report} measure={measure} />
      ))}
      <Runs {...report} />
    </>,
  );
}
