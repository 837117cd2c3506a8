// The editor's page for an ablation.

import type { JSX } from 'preact';
import {
  PAGE_COMMANDS,
  SIGN_CONVENTION,
  excludesZero,
  headingText,
  intervalText,
  meansText,
  signedText,
  verdictText,
} from '../../messages/ablation';
import type { AblationResult, Effect, Part } from '../../messages/ablation';
import { documentOf } from './page';
import { figureLabel } from './units';

const linkTo = (command: string, argument: unknown): string =>
  `command:${command}?${encodeURIComponent(JSON.stringify([argument]))}`;

const PartLink = ({ name, span }: Part): JSX.Element => (
  <a href={linkTo(PAGE_COMMANDS.reveal, span)}>{name}</a>
);

function Measure({ result, measure }: { result: AblationResult; measure: string }): JSX.Element {
  const whole = result.whole.find(effect => effect.measure === measure);
  const row = (name: JSX.Element | string, kind: string, effect: Effect): JSX.Element => (
    <tr>
      <td>{name}</td>
      <td>{kind}</td>
      <td>
        {excludesZero(effect) ? <strong>{signedText(effect.effect)}</strong> : signedText(effect.effect)}
      </td>
      <td>{intervalText(effect)}</td>
      <td>{verdictText(effect, result.seeds.length)}</td>
    </tr>
  );
  return (
    <section class="wide">
      <h2>{figureLabel(measure)}</h2>
      {whole && <p>{`${meansText(result, whole)}.`}</p>}
      <table>
        <tr>
          {['Part', 'Kind', 'Effect', '95% interval', 'Verdict'].map(heading => (
            <th>{heading}</th>
          ))}
        </tr>
        {result.parts
          .filter(part => part.measure === measure)
          .map(part => row(<PartLink {...part} />, part.kind, part))}
        {whole && row('all parts', '', whole)}
      </table>
    </section>
  );
}

export function effectsPage(result: AblationResult, svg: string, page: number): string {
  return documentOf(
    result.protocol,
    <>
      <h1 class="ablation">{`Which part of ${result.protocol} matters`}</h1>
      <p>{`${headingText(result)}: ${SIGN_CONVENTION}.`}</p>
      <img
        alt="The effects with their intervals"
        src={`data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`}
      />
      <p>
        <a href={linkTo(PAGE_COMMANDS.savePlot, page)}>Save the plot as SVG</a>
      </p>
      {result.notes.map(note => (
        <p>{note}</p>
      ))}
      {result.measures.map(measure => (
        <Measure result={result} measure={measure} />
      ))}
      {result.unranked.length > 0 && <h2>Not ranked</h2>}
      {result.unranked.map(part => (
        <p>
          <PartLink {...part} />
          {` (${part.kind}): ${part.reason}`}
        </p>
      ))}
    </>,
  );
}
