import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { RunInfo } from '../../server/messages/views';
import type { PlotRequest, WatchPlot } from '../../server/messages/watches';
import { Choice, IconButton } from '../controls';
import { ExpressionInput } from './expression-input';
import { send } from './model';
import type { Shown } from './model';
import { TimePlot } from './time-plot';

const isSame = (a: PlotRequest, b: PlotRequest): boolean =>
  a.expression === b.expression && a.node === b.node;

/** Outlasts the component, so that a look at another view does not start the sampling again. */
let asked: { info: RunInfo; requests: PlotRequest[] | undefined } | undefined;

function Plot({
  shown,
  request,
  onRemove,
}: {
  shown: Shown;
  request: PlotRequest;
  onRemove(): void;
}): JSX.Element {
  const plot: WatchPlot | undefined = shown.plots?.plots.find(each => isSame(each, request));
  const { values = [], levels = [], unit = '', problem } = plot ?? {};
  const format = (value: number): string =>
    levels.length > 0 ? (levels[value] ?? '') : `${Number(value.toPrecision(7))}${unit}`;
  const tools = (
    <>
      <span class="muted">self is {shown.info.nodes[request.node]}</span>
      <IconButton icon="close" label={`Remove the plot of ${request.expression}`} onClick={onRemove} />
    </>
  );
  return (
    <div class="watch-plot">
      {values.length > 0 ? (
        <TimePlot
          title={request.expression}
          unit="number"
          lines={[{ label: '', values }]}
          shown={shown}
          format={format}
          tools={tools}
        />
      ) : (
        <p class="caption">
          <strong>{request.expression}</strong>
          {tools}
        </p>
      )}
      {levels.length > 0 && <p class="levels muted">From the bottom: {levels.join(' · ')}</p>}
      {problem && (
        <p class="expression-problem" role="alert">
          {problem}
        </p>
      )}
    </div>
  );
}

/** Plots of the reader's own expressions, on the timeline's axis. */
export function WatchPlots({ shown }: { shown: Shown }): JSX.Element {
  const { info, focus, refocus, plots, progress } = shown;
  const requests = focus.plots ?? [];
  const [chosen, setChosen] = useState<number>();
  const node = Math.min(chosen ?? info.sources[0] ?? 0, info.nodes.length - 1);
  useEffect(() => {
    if (asked?.info !== info || asked.requests !== focus.plots) send({ kind: 'plot', plots: requests });
    asked = { info, requests: focus.plots };
  }, [info, focus.plots]);
  const add = (expression: string): void => {
    const request = { expression, node };
    if (expression && !requests.some(each => isSame(each, request)))
      refocus({ plots: [...requests, request] });
  };
  // An answer to an earlier request says nothing of how far this one is.
  const answer = requests.every(request => plots?.plots.some(each => isSame(each, request)))
    ? plots
    : undefined;
  const slices = progress.drops.length;
  return (
    <section class="watch-plots" aria-label="Plots of expressions">
      {requests.map(request => (
        <Plot
          shown={shown}
          request={request}
          onRemove={() => refocus({ plots: requests.filter(each => each !== request) })}
        />
      ))}
      <div class="caption">
        <ExpressionInput label="Plot an expression" example="Plot an expression…" value="" onEnter={add} />
        <Choice
          label="The node that is self"
          options={info.nodes.map(name => `self is ${name}`)}
          value={node}
          onChange={setChosen}
        />
      </div>
      {requests.length > 0 && (
        <p class="sampling muted" role="status">
          {!answer?.done && `Sampling: ${answer?.sampled ?? 0} of ${slices}. `}
          Sampled at the end of every {Number((info.duration / slices / 1e9).toPrecision(3))}s, so a shorter
          change can be missed. A gap is none, or no finite value.
        </p>
      )}
    </section>
  );
}
