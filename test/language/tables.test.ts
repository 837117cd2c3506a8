import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createTable, erase, has, keys, lookup, put, values } from '../../language/runtime/tables';
import { clone } from '../../server/simulator/core/clone';

// Keys on both sides of the boundary between the array and the map.
const anyKey = fc.oneof(
  fc.integer({ min: -2, max: 20 }),
  fc.integer({ min: 2045, max: 2050 }),
  fc.constantFrom(0.5, 2 ** 32 + 1, '1', '1,2', true, false),
);
const changes = fc.array(fc.tuple(fc.constantFrom('put', 'put', 'erase', 'erase', 'copy'), anyKey), {
  maxLength: 400,
  size: 'max',
});

test('a table has the entries of a Map, in its order, also after it is copied', () => {
  fc.assert(
    fc.property(changes, steps => {
      let table = createTable();
      const model = new Map();
      steps.forEach(([change, key], value) => {
        if (change === 'copy') table = clone(table);
        if (change === 'put') put(table, key, null, value, 0);
        if (change === 'put') model.set(key, value);
        if (change === 'erase') erase(table, key);
        if (change === 'erase') model.delete(key);
        expect([has(table, key), lookup(table, key)]).toEqual([model.has(key), model.get(key) ?? null]);
      });
      expect([table.size, keys(table), values(table)]).toEqual([
        model.size,
        [...model.keys()],
        [...model.values()],
      ]);
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('erased entries do not pile up', () => {
  const table = createTable();
  for (let key = 0; key < 10_000; key++) {
    put(table, key, null, key, 0);
    erase(table, key - 3);
  }
  expect(keys(table)).toEqual([9997, 9998, 9999]);
  expect(table.order.length).toBeLessThan(20);
});
