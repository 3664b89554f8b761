import {
  expectCalls,
  files,
  idsOf,
  IN,
  largestShiftM,
  lines,
  OUT,
  report,
  SCATTER_M,
  scheduled,
  table,
  Town,
  town,
  type Step,
} from './made-up-service';

// The kinds of trip whose calls are easily lost, doubled or mistimed.

const BUS = { vehicle_id: 'V1' };
const T = { ...BUS, trip_id: 'T' };

describe.each([
  ['names its trip', T],
  ['names no trip', BUS],
])('a track that %s', (_, columns) => {
  async function expectRight(own: Town, calls: string, script: Step[], others = []) {
    const bus = own.drive('07:59:00', columns, script);
    const result = await report([bus], { gtfs: own.feed([...others, { trip_id: 'T', calls, shape_id: 'S' }]) });
    expectCalls(result.calls, bus.calls);
    expect([...new Set(result.calls.map((call) => call.trip_id_scheduled))]).toEqual(['T']);
    expect(largestShiftM(result.layer('positions'))).toBeLessThan(SCATTER_M);
    return result;
  }

  it('calls again at the stop where it began', async () => {
    const lollipop = new Town(
      { A: [0, 0], B: [300, -4], C: [750, -4], D: [904, 200], E: [700, 304] },
      {
        S: [
          [0, 0],
          [900, 0],
          [900, 300],
          [500, 300],
          [500, 0],
          [0, 0],
        ],
      },
    );
    const script: Step[] = ['A 60', 'B', 'C', [900, 0], 'D', [900, 300], 'E', [500, 300], [500, 0], 'A 40'];
    const { calls } = await expectRight(lollipop, 'A 08:00, B, C, D, E, A 08:06', script);
    expect(calls.map((call) => call.scheduled_stop_sequence)).toEqual([10, 20, 30, 40, 50, 60]);
  });

  it('gets the local’s stops where an express shares its streets', async () => {
    const express = { trip_id: 'X', calls: 'O1 08:10, O5 08:13', shape_id: 'fast' };
    await expectRight(
      new Town(town.stops, { fast: town.shapes.out, S: town.shapes.out }),
      scheduled('T', 'out', '08:00').calls,
      OUT,
      [express],
    );
  });

  it('calls once at a stop that it passes twice', async () => {
    const loop = new Town(
      { A: [0, -4], B: [550, -4], C: [704, 150], D: [1000, -4], E: [1300, -4] },
      {
        S: [
          [0, 0],
          [700, 0],
          [700, 300],
          [400, 300],
          [400, 0],
          [1300, 0],
        ],
      },
    );
    const script: Step[] = ['A 60', [700, 0], 'C', [700, 300], [400, 300], [400, 0], 'B', 'D', 'E 40'];
    await expectRight(loop, 'A 08:00, C, B, D, E 08:06', script);
  });

  it('keeps to its own stops when the shapes are drawn backwards', async () => {
    const swapped = new Town(town.stops, { S: town.shapes.in, in: town.shapes.out });
    await expectRight(swapped, scheduled('T', 'out', '08:00').calls, OUT, [scheduled('back', 'in', '08:01')]);
  });

  it('waits at the tip of a spur', async () => {
    const spur = new Town(
      { A: [0, -4], B: [300, -4], C: [600, 220], D: [900, -4], E: [1250, -4] },
      {
        S: [
          [0, 0],
          [600, 0],
          [600, 220],
          [600, 0],
          [1250, 0],
        ],
      },
    );
    await expectRight(spur, 'A 08:00, B, C, D, E 08:06', ['A 60', 'B', [600, 0], 'C 110', [600, 0], 'D', 'E 40']);
  });

  it.each([70, 260])('serves a stop that lies %i m off the shape', async (northM) => {
    const side = new Town(
      { A: [0, -4], B: [300, -4], X: [700, northM], C: [1100, -4], D: [1500, -4] },
      {
        S: [
          [0, 0],
          [1500, 0],
        ],
      },
    );
    const bus = side.drive('07:59:00', columns, [
      'A 60',
      'B',
      [600, 0],
      [600, northM],
      'X 50',
      [800, northM],
      [800, 0],
      'C',
      'D 40',
    ]);
    const gtfs = side.feed([{ trip_id: 'T', calls: 'A 08:00, B, X, C, D 08:06', shape_id: 'S' }]);
    expectCalls((await report([bus], { gtfs })).calls, bus.calls);
  });

  const ZIGZAG = { A: [0, 0], B: [300, 250], C: [650, 500], D: [900, 150], E: [1300, 400] } as Town['stops'];
  it.each([
    ['straight from stop to stop', { S: Object.values(ZIGZAG) }],
    ['missing', {}],
  ])('is timed when the shape is %s', async (_, shapes) => {
    const script: Step[] = ['A 60', [300, 0], 'B', [300, 500], 'C', [900, 500], 'D', [1300, 150], 'E 40'];
    await expectRight(new Town(ZIGZAG, shapes), 'A 08:00, B, C, D, E 08:06', script);
  });

  it('turns short, and is told which stops it did not reach', async () => {
    const next = 'trip_id' in columns ? { trip_id: 'back' } : {};
    const bus = town.drive('07:59:00', columns, ['O1 60', 'O2', 'O3', [820, 0], 10, next, 'I3', 'I4', 'I5 40']);
    const gtfs = town.feed([scheduled('T', 'out', '08:00'), scheduled('back', 'in', '08:01')]);
    const { calls, layer } = await report([bus], { gtfs });
    expectCalls(calls, bus.calls);
    expect(layer('trips').map((trip) => trip.missed_stop_ids)).toEqual(['O4; O5', 'I1; I2']);
  });

  it('lays over in a bay that ends one trip and starts the next', async () => {
    const bay = new Town(
      { ...town.stops, T: [950, 730] },
      { out: [...town.shapes.out, [950, 730]], in: [[950, 730], ...town.shapes.in] },
    );
    const next = 'trip_id' in columns ? { trip_id: 'back' } : {};
    const bus = bay.drive('07:59:00', columns, [
      ...OUT.slice(0, -1),
      [900, 700],
      'T 400',
      next,
      [900, 700],
      ...IN.slice(1),
    ]);
    const trips = [scheduled('T', 'out', '08:00'), scheduled('back', 'in', '08:11')];
    const gtfs = bay.feed(trips.map((trip) => ({ ...trip, calls: trip.calls.replace(/O5|I1/, 'T') })));
    const { calls } = await report([bus], { gtfs });
    expectCalls(calls, bus.calls);
    expect(calls.filter((call) => call.stop_id === 'T').map((call) => call.punctuality)).toEqual([
      'on_time',
      'on_time',
    ]);
  });

  it('runs one trip by frequency again and again', async () => {
    const again = (start_time: string) => ('trip_id' in columns ? { start_time } : {});
    const deadRun: Step[] = [
      [900, 700],
      [0, 700],
      [0, 0],
    ];
    const bus = town.drive('07:59:00', { ...columns, ...again('08:00:00') }, [
      ...OUT,
      ...deadRun,
      again('08:10:00'),
      'O1 100',
      ...OUT.slice(1),
    ]);
    const frequencies = [
      { trip_id: 'T', start_time: '08:00:00', end_time: '09:00:00', headway_secs: 600, exact_times: 1 },
    ];
    const { calls, layer } = await report([bus], {
      gtfs: town.feed([scheduled('T', 'out', '00:00')], { frequencies }),
    });
    for (const lap of [0, 5]) expectCalls(calls.slice(lap, lap + 5), bus.calls.slice(lap, lap + 5));
    expect(
      calls.flatMap((call) =>
        call.stop_id === 'O1' ? new Date(call.scheduled_departure_utc).toISOString().slice(11, 16) : [],
      ),
    ).toEqual(['07:00', '07:10']);
    expect(largestShiftM(layer('positions'))).toBeLessThan(SCATTER_M);
  });

  it.each([
    ['parked in the depot', [[300, 2500], 400]],
    ['driving elsewhere', [[0, 1500], [1500, 1500], 20, [1500, 3000]]],
  ])('is parted from another vehicle under its id, %s', async (_, script) => {
    const [bus, other] = [town.drive('07:59:00', columns, OUT), town.drive('07:59:02.5', columns, script as Step[])];
    const { calls, said } = await report([bus, other], { gtfs: town.feed([scheduled('T', 'out', '08:00')]) });
    expectCalls(calls, bus.calls);
    expect(said('shared-id')).toMatchObject({ level: 'warning' });
  });
});

it.each([60, 250])('reaches its last stop although trip_id changes %i m short of it', async (shortM) => {
  const script: Step[] = [...OUT.slice(0, -1), [902, 680 - shortM], { trip_id: 'back' }, 'O5 120', [900, 705], ...IN];
  const bus = town.drive('07:59:00', T, script);
  const { calls } = await report([bus], {
    gtfs: town.feed([scheduled('T', 'out', '08:00'), scheduled('back', 'in', '08:08')]),
  });
  expect(idsOf(calls)).toBe('O1 O2 O3 O4 O5 I1 I2 I3 I4 I5');
  expectCalls(calls.slice(0, 5), bus.calls.slice(0, 5));
  expectCalls(calls.slice(5), bus.calls.slice(5));
});

it('keeps its calls in order when local times, newest first, pass the end of summer time', async () => {
  const bus = town.drive('2025-10-26T00:57:00Z', BUS, OUT);
  const local = (time) => new Date(time).toLocaleString('sv', { timeZone: 'Europe/Berlin' });
  const track = files(table('track.csv', bus.rows.map((row) => ({ ...row, time: local(row.time) })).reverse()));
  const stops = files(table('stops.csv', town.stopRows().slice(0, 5)));
  const { calls } = await report([], {
    track,
    stops,
    route: lines({ out: town.shapes.out }),
    read: { track: { timeZone: 'Europe/Berlin' } },
  });
  expectCalls(calls, bus.calls);
});

describe('a layer of stops with an order, and no timetable', () => {
  const job = {
    route: lines({ out: town.shapes.out }),
    stops: files(
      table(
        'stops.csv',
        town
          .stopRows()
          .slice(0, 5)
          .map((stop, i) => ({ ...stop, stop_sequence: i })),
      ),
    ),
  };

  it('names the stops that the positions fall short of', async () => {
    const { calls, layer, said } = await report([town.drive('08:00:00', BUS, OUT.slice(0, 4))], job);
    expect([idsOf(calls), layer('trips')[0].missed_stop_ids]).toEqual(['O1 O2 O3', 'O4; O5']);
    expect(said('stops-not-seen').message).toContain('O4, O5');
  });

  it('estimates a departure just before the first fix, and says so', async () => {
    const bus = town.drive('08:00:00', BUS, OUT, 5);
    const { calls } = await report([{ rows: bus.rows.slice(15) }], job);
    expectCalls(calls, bus.calls);
    expect(calls[0].estimated).toBe('both');
  });
});

it('parts two buses under one id that pass each other', async () => {
  const buses = [town.drive('07:59:00', BUS, OUT), town.drive('07:59:02.5', BUS, IN)];
  const { calls } = await report(buses, {
    gtfs: town.feed([scheduled('T', 'out', '08:00'), scheduled('back', 'in', '08:00')]),
  });
  ['T', 'back'].forEach((id, i) =>
    expectCalls(
      calls.filter((call) => call.trip_id_scheduled === id),
      buses[i].calls,
    ),
  );
});
