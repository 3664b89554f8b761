import fc from 'fast-check';
import { createLayerFile } from '../../src/pipeline/spill/layer-file';

function inMemory() {
  let held = Buffer.alloc(0);
  return {
    append: (bytes) => (held = Buffer.concat([held, bytes])),
    read: (offset, target) => held.copy(target, 0, offset, offset + target.length),
    clear: () => (held = Buffer.alloc(0)),
    text: () => held.toString(),
  };
}

const cellOf = (name, order) => (order % 3 ? `${name}${order}` : `"${name}",\n${order}`);
const quoted = (cell) => (cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell);

function partOf(orders, names, finalBelow) {
  const fields = names.map((name) => ({ name, alias: name, type: 'string', copied: true }));
  return {
    spec: { id: 'positions', title: '', geometry: 'point', fields },
    rowCount: orders.length,
    columns: names.map((name) => orders.map((order) => cellOf(name, order))),
    geometry: { kind: 'point' },
    order: Float64Array.from(orders),
    finalBelow,
  };
}

function write(trips: { orders: number[]; names: string[] }[]) {
  const early = inMemory();
  const file = createLayerFile('csv', early);
  trips.forEach(({ orders, names }, i) =>
    file.add(partOf(orders, names, Math.min(...trips.slice(i).flatMap((trip) => trip.orders)))),
  );
  const rest = Buffer.concat([...file.chunks()]).toString();
  file.close();
  return { early: early.text(), rest };
}

it('writes rows early once no part can come before them', () => {
  const { early, rest } = write([[2, 10_001], [1], [20_002], [20_003]].map((orders) => ({ orders, names: ['a'] })));
  expect([early, rest]).toEqual(['a\na1\na2\na10001\n', 'a20002\na20003\n']);
});

it('gives every row in order with every column, however late rows and columns come', () => {
  const trip = fc.record({
    offsets: fc.uniqueArray(fc.nat(2000), { minLength: 1 }),
    names: fc.oneof({ arbitrary: fc.constant(['a']), weight: 6 }, fc.constant(['a', 'b']), fc.constant(['c'])),
  });
  fc.assert(
    fc.property(fc.array(trip, { minLength: 1, maxLength: 9 }), (given) => {
      const trips = given.map(({ offsets, names }, i) => ({ names, orders: offsets.map((k) => 7001 * i + 10 * k) }));
      const header = [...new Set(trips.flatMap(({ names }) => names))];
      const lines = trips
        .flatMap(({ orders, names }) => orders.map((order) => ({ order, names })))
        .sort((a, b) => a.order - b.order)
        .map(({ order, names }) => header.map((name) => (names.includes(name) ? quoted(cellOf(name, order)) : '')));
      const { early, rest } = write(trips);
      expect(early + rest).toBe([header, ...lines].map((cells) => `${cells.join()}\n`).join(''));
    }),
    { seed: 1, numRuns: 300 },
  );
});
