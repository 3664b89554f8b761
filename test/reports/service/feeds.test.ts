import {
  expectCalls,
  idsOf,
  IN,
  largestShiftM,
  lines,
  OUT,
  report,
  SCATTER_M,
  scheduled,
  Town,
  town,
  type Step,
} from './made-up-service';

// Timetables that do not quite belong to the track, and tracks that do not say which trip they are.

const [BUS, NAMED] = [{ vehicle_id: 'V' }, { vehicle_id: 'V', trip_id: 'T' }];
const TRIPS = [scheduled('T', 'out', '08:00'), scheduled('back', 'in', '08:08')];
const ROADS = lines({
  west: [
    [0, 0],
    [500, 0],
  ],
  east: [
    [500, 0],
    [900, 0],
  ],
  north: [
    [900, 0],
    [900, 700],
  ],
  side: [
    [500, 0],
    [500, 400],
  ],
});

describe.each([NAMED, BUS])('with the columns %j', (columns) => {
  const bus = town.drive('07:59:00', columns, OUT);

  it('a feed without shapes works over roads', async () => {
    const { calls, layer } = await report([bus], { gtfs: new Town(town.stops).feed(TRIPS), roads: ROADS });
    expectCalls(calls, bus.calls);
    expect(layer('path').map((pass) => pass.road_id)).toEqual(['west', 'east', 'north']);
    expect(layer('coverage').map((road) => road.passes)).toEqual([1, 1, 1, 0]);
    expect(layer('segment_speeds').find((row) => row.from_stop_id === 'O3').length_m).toBeCloseTo(430, -1.6);
  });

  it('a feed for other dates is said to be, and the rest still comes out', async () => {
    const calendar_dates = [{ service_id: 'daily', date: 20240101, exception_type: 1 }];
    const { calls, layer, said } = await report([bus], { gtfs: town.feed(TRIPS, { calendar: [], calendar_dates }) });
    expect(said('timetable-other-dates').message).toMatch(/2024-01-01.*2025-03-04/);
    expectCalls(calls, bus.calls);
    expect(calls.map((call) => call.delay_s)).toEqual(Array(5).fill(NaN));
    expect(layer('segment_speeds')).toHaveLength(2 * 4);
  });

  it.each([{}, { roads: ROADS }])(
    'a feed for another city is said to be, and the rest still comes out (%#)',
    async (more) => {
      const far = new Town(
        Object.fromEntries(Object.entries(town.stops).map(([id, [x, y]]) => [id, [x + 200_000, y]])),
      );
      const { calls, layer, said, failures } = await report([bus], { gtfs: far.feed(TRIPS), ...more });
      expect(said('timetable-elsewhere').message).toContain('another city');
      expect([calls, failures]).toEqual([[], []]);
      expect(layer('halts').length).toBeGreaterThanOrEqual(2);
      expect(largestShiftM(layer('positions'))).toBeLessThan(SCATTER_M);
      if ('roads' in more) expect(layer('segment_speeds').map((row) => row.road_id)).toContain('east');
    },
  );
});

it('says when the fixes contradict the trip that the track names', async () => {
  const { calls, said } = await report([town.drive('08:07:00', NAMED, IN)], { gtfs: town.feed(TRIPS) });
  expect(said('trip-contradicted').message).toMatch(/"T".*"back"/);
  expect(idsOf(calls)).toBe('I1 I2 I3 I4 I5');
});

it('says when the timetable lacks the trips that the track names, and assigns them itself', async () => {
  const { calls, said } = await report([town.drive('07:59:00', { ...BUS, trip_id: 'old' }, OUT)], {
    gtfs: town.feed(TRIPS),
  });
  expect(said('trip-ids-unknown').message).toContain('"old"');
  expect(calls[0].trip_id_scheduled).toBe('T');
});

it('splits a vehicle’s day into its dead run and its trips', async () => {
  const bus = town.drive('07:55:00', BUS, [[0, -1500], 5, [0, 0], ...OUT, [900, 705], 100, ...IN, [0, 0], 60, ...OUT]);
  const { layer } = await report([bus], {
    gtfs: town.feed([...TRIPS, scheduled('again', 'out', '08:15'), scheduled('later', 'out', '08:45')]),
  });
  expect(layer('trips').map((trip) => [trip.trip_id_scheduled, trip.stops_served])).toEqual([
    [null, 0],
    ['T', 5],
    ['back', 5],
    ['again', 5],
  ]);
});

it('leaves unassigned a trip that could be either of two', async () => {
  const bus = town.drive('08:03:00', BUS, OUT);
  const { calls, said } = await report([bus], {
    gtfs: town.feed([scheduled('T', 'out', '08:00'), scheduled('next', 'out', '08:05:30')]),
  });
  expectCalls(calls, bus.calls);
  expect(calls[0]).toMatchObject({ trip_id_scheduled: null, delay_s: NaN });
  expect(said('trips-unassigned')).toMatchObject({ level: 'warning' });
});

describe('deviations', () => {
  const ROUND: Step[] = ['O1 60', 'O2', [450, 0], [450, -200], [650, -200], [650, 0], ...OUT.slice(2)];
  const gtfs = town.feed([0, 1, 2, 3].map((i) => scheduled(`T${i}`, 'out', `08:${i}0`)));
  const buses = (diverted: number) =>
    [0, 1, 2, 3].map((i) =>
      town.drive(`08:${i}0:00`, { vehicle_id: `V${i}`, trip_id: `T${i}` }, i < diverted ? ROUND : OUT),
    );

  it.each([
    [2, { gtfs }],
    [4, { gtfs }],
    [2, { route: lines({ out: town.shapes.out }) }],
  ])('count %i of 4 trips on one stretch (%#)', async (diverted, job) => {
    const found = (await report(buses(diverted), job)).layer('deviations');
    expect(found).toMatchObject([
      {
        trips: diverted,
        passing_trips: 4,
        line_outdated: Number(diverted === 4),
        furthest_m: expect.closeTo(200, -1.7),
      },
    ]);
    expect([found[0].from_m, found[0].to_m]).toEqual([expect.closeTo(430, -2.3), expect.closeTo(670, -2.3)]);
  });
});

describe('a track’s clock', () => {
  const gtfs = town.feed([0, 1, 2].map((i) => scheduled(`T${i}`, 'out', `08:${i}0`)));
  const buses = (timeText: (timeMs: number) => string) =>
    [0, 1, 2].map((i) => ({
      rows: town
        .drive(`08:${i}0:00`, { vehicle_id: `V${i}`, trip_id: `T${i}` }, OUT)
        .rows.map((row) => ({ ...row, time: timeText(Date.parse(`${row.time}`)) })),
    }));

  it.each(['Europe/Berlin', 'UTC'])(
    'is found from the timetable, when its times are in %s and do not say so',
    async (timeZone) => {
      const { calls } = await report(
        buses((timeMs) => new Date(timeMs).toLocaleString('sv', { timeZone })),
        { gtfs },
      );
      expect(calls[0].delay_s).toBeCloseTo(60, -1.7);
    },
  );

  it('is doubted when every trip is about an hour out', async () => {
    const { said } = await report(
      buses((timeMs) => new Date(timeMs + 3_600_000).toISOString()),
      { gtfs },
    );
    expect(said('clock-hours-out')).toMatchObject({ level: 'warning' });
  });
});

it('says when the timetable does not run the named trips on that day', async () => {
  const calendar_dates = [{ service_id: 'daily', date: 20250304, exception_type: 2 }];
  const { calls, said } = await report([town.drive('07:59:00', NAMED, OUT)], {
    gtfs: town.feed(TRIPS, { calendar_dates }),
  });
  expect(said('trips-not-that-day').message).toContain('2025-03-04');
  expect(calls[0]).toMatchObject({ trip_id_scheduled: 'T', delay_s: NaN });
});

it('refuses a stop_sequence that is no number', async () => {
  const stop_times = ['1', 'n/a'].map((stop_sequence, i) => ({
    trip_id: 'T',
    arrival_time: '',
    departure_time: '',
    stop_id: `O${i + 1}`,
    stop_sequence,
  }));
  await expect(
    report([town.drive('07:59:00', NAMED, OUT)], { gtfs: town.feed(TRIPS, { stop_times }) }),
  ).rejects.toMatchObject({ message: expect.stringMatching(/stop_times.txt.*stop_sequence/) });
});

it('judges no call of a trip during which the receiver was off', async () => {
  const bus = town.drive('07:59:00', BUS, [
    ...OUT,
    [900, 705],
    100,
    ...IN.slice(0, 2),
    200,
    ...IN.slice(2),
    [0, 0],
    60,
    ...OUT,
  ]);
  const [offMs, onMs] = [bus.calls[5].arrivalMs + 30_000, bus.calls[9].departureMs - 20_000];
  const rows = bus.rows.filter(({ time }) => Date.parse(`${time}`) < offMs || Date.parse(`${time}`) > onMs);
  const { calls } = await report([{ rows }], { gtfs: town.feed([...TRIPS, scheduled('again', 'out', '08:18')]) });
  expect(idsOf(calls.filter((call) => call.punctuality))).toBe('O1 O3 O5 O1 O3 O5');
});
