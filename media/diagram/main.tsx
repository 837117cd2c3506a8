import { render } from 'preact';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { FromDiagram, ToDiagram } from '../../server/messages/diagram';
import type { Diagram } from '../../server/messages/views';
import { openChannel } from '../host';
import { StateDiagram } from '../state-diagram';

const channel = openChannel<ToDiagram, FromDiagram, never>();

/** The page's styles stay behind, so a saved picture carries its own: black on white, for print. */
const PRINT: [selector: string, attributes: Record<string, string>][] = [
  ['polyline', { fill: 'none', stroke: 'black' }],
  ['rect', { fill: 'white', stroke: 'black' }],
  ['text', { 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': '11' }],
  ['.state text', { 'font-size': '12', 'text-anchor': 'middle', 'dominant-baseline': 'central' }],
];

function standalone(drawn: SVGSVGElement): string {
  const svg = drawn.cloneNode(true) as SVGSVGElement;
  for (const [selector, attributes] of PRINT) {
    for (const element of svg.querySelectorAll(selector))
      for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  }
  return new XMLSerializer().serializeToString(svg);
}

function Machine({ diagram }: { diagram: Diagram }): JSX.Element {
  const ref = useRef<HTMLElement>(null);
  const { machine } = diagram;
  const save = (): void =>
    channel.postMessage({ kind: 'save', machine, svg: standalone(ref.current!.querySelector('svg')!) });
  return (
    <section class="machine" ref={ref}>
      <h2>{machine}</h2>
      <button class="text-button" aria-label={`Save ${machine} as SVG`} onClick={save}>
        Save as SVG
      </button>
      <StateDiagram diagram={diagram} scale={1.2} />
    </section>
  );
}

function App(): JSX.Element {
  const [diagrams, setDiagrams] = useState<Diagram[]>();
  useEffect(() => {
    channel.listen(message => setDiagrams(message.diagrams));
  }, []);
  return (
    <main>
      {diagrams?.length === 0 && <p class="empty">This protocol has no state machine.</p>}
      {diagrams?.toReversed().map(diagram => (
        <Machine key={diagram.machine} diagram={diagram} />
      ))}
    </main>
  );
}

render(<App />, document.body);
