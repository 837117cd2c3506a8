import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { completions } from '../../server/lsp/completion';
import { hover } from '../../server/lsp/navigation';
import { MAIN, analyse, project } from '../support';

const file = (battery: string, claim: string) => `protocol P {
    counter ticks
    /// Says that a node is there.
    packet Beacon size 4B {}
}
scenario S {
    param PAUSE = 0s
    protocol P
    links { A }
    battery costs(charge: 1J, perPacket: 1J${battery})
    run 1s
}
experiment E {
    scenario S
    compare P, P as Other
    vary PAUSE in 0s, 1s
    seeds 1..3
    measure ticks, pdr
    ${claim}
}`;

/** Analyses a text with the cursor at ‸. */
function at(marked: string) {
  const text = marked.replace('‸', '');
  return [analyse(text), TextDocument.create(MAIN, 'hop', 0, text).positionAt(marked.indexOf('‸'))] as const;
}

test.each([
  [', packets: [‸]', '', ['Beacon', 'Data']],
  [', packets: [Data, ‸]', '', ['Beacon']],
  ['', 'claim "a" ‸', ['pdr', 'ticks']],
  ['', 'claim "a" pdr of ‸', ['Other', 'P']],
  ['', 'claim "a" pdr of P > ‸', ['Other', 'P']],
  ['', 'claim "a" pdr of P > Other where ‸', ['PAUSE']],
  ['', 'claim "a" pdr of P > Other by 5% over ‸', ['PAUSE']],
])('completes %s%s', (battery, claim, labels) => {
  const offered = completions(project, ...at(file(battery, claim)));
  expect(offered.map(({ label }) => label).sort()).toEqual(labels);
});

test.each([
  [', pack‸ets: [Beacon]', '', 'The types of packet that cost'],
  [', packets: [Bea‸con]', '', 'Says that a node is there.'],
  ['', 'claim "a" p‸dr of P > Other', 'pdr: real'],
])('explains %s%s', (battery, claim, text) => {
  expect(JSON.stringify(hover(...at(file(battery, claim))))).toContain(text);
});

test.each([
  'claim "a" ti‸cks of P > Other',
  'claim "a" pdr of Other > ‸P',
  'claim "a" pdr of Other > P over PA‸USE',
])('a name in a claim is a use of its declaration: %s', claim => {
  const [analysis, position] = at(file('', claim));
  const { definition } = analysis.occurrences.findLast(
    ({ span: { range } }) =>
      range.start.line === position.line &&
      range.start.character <= position.character &&
      position.character <= range.end.character,
  )!;
  expect(definition.span.uri).toBe(MAIN);
});
