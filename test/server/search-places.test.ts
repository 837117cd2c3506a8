import { expect, test } from 'vitest';
import { search } from '../../server/search';
import { compile, simulate } from '../support';

const searched = (text: string, tries: number) =>
  search({ compiled: compile(text).protocols.at(-1)!, params: {} }, tries);

const observer = (body: string) => `import "hopstep/gpsr" protocol Mine extends Gpsr { ${body} }`;

test.each([
  [
    'data in perimeter mode',
    observer('rule a before learnPlace on receive d: Data { assert d.perimeter == none continue }'),
  ],
  [
    'a link that movement broke',
    observer('rule a before rescueData on failure d: Data to n { assert false, n continue }'),
  ],
  [
    'a node on its way',
    observer('rule a before sendBeacon on timer beacon { assert speed == 0m/s continue }'),
  ],
  [
    'a place, for a protocol without the oracle',
    `import "hopstep/direct" protocol Mine extends Direct {
      rule a before deliverData on receive d: Data { assert position.x != 80m || position.y != 0m continue }
    }`,
  ],
])('the search reaches %s, and its scenario shows the same failure', (_, text) => {
  const { failure, items } = searched(text, 400)!;
  expect(items.filter(item => item.startsWith('node ')).length).toBeGreaterThan(0);
  const again = simulate(`${text}\nscenario Found {\nprotocol Mine\n${items.join('\n')}\n}`);
  expect(again.failures).toContain(failure.message);
});

test('it finds nothing in Gpsr', () => {
  expect(searched(observer(''), 60)).toBeUndefined();
});
