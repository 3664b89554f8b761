import { expectCalls, idsOf, msOf, OUT, report, scheduled, Town, town, WITHIN_S, type Step } from './made-up-service';

// Where timetable tools have gone wrong.

const on = (trip_id: string, more = {}) => ({ vehicle_id: `bus ${trip_id}`, trip_id, ...more });
const about = (seconds: number) => expect.closeTo(seconds, -Math.log10(2 * WITHIN_S));
const atStop = (rows, id: string) =>
  rows.filter((row) => row.stop_id === id && (row.visits === undefined || row.period === 'all_day'));

describe('the service day', () => {
  it.each([
    ['spring', '2025-03-30', '01:30', '2025-03-29T23:30:00Z'],
    ['spring', '2025-03-30', '08:00', '2025-03-30T06:00:00Z'],
    ['autumn', '2025-10-26', '08:00', '2025-10-26T07:00:00Z'],
    ['autumn', '2025-10-26', '00:30', '2025-10-25T23:30:00Z'],
  ])('counts from noon less 12 hours when clocks change in %s (%s %s)', async (_, date, leaves, due) => {
    const bus = town.drive(new Date(msOf(due) - 60_000).toISOString(), on('T'), OUT);
    const { calls } = await report([bus], { gtfs: town.feed([scheduled('T', 'out', leaves)]) });
    expect(calls[0]).toMatchObject({ service_date: date, scheduled_departure_utc: msOf(due), delay_s: about(0) });
  });

  it.each([on('T'), { vehicle_id: 'V' }])('is the day before for times past 24:00 (%j)', async (columns) => {
    const { calls } = await report([town.drive('01:11:00', columns, OUT)], {
      gtfs: town.feed([scheduled('T', 'out', '25:10')]),
    });
    expect(calls[0]).toMatchObject({ service_date: '2025-03-03', delay_s: about(120), period: 'owl' });
  });

  it.each([
    [20250303, '23:50'],
    [20250304, '23:50'],
  ])('is start_date (%i) where the track has it, unless that is a day out', async (start_date, leaves) => {
    const bus = town.drive('00:19:00', on('T', { start_date }), OUT);
    const { calls } = await report([bus], { gtfs: town.feed([scheduled('T', 'out', leaves)]) });
    expect(calls[0]).toMatchObject({ service_date: '2025-03-03', delay_s: about(1800) });
  });

  it('keeps one trip_id on two days apart', async () => {
    const buses = ['2025-03-04', '2025-03-05'].map((date, i) => town.drive(`${date}T07:0${i}:00Z`, on('T'), OUT));
    const { calls, layer, tides } = await report(buses, {
      gtfs: town.feed([scheduled('T', 'out', '08:00')]),
      tides: true,
      settings: { byDate: true },
    });
    expect(atStop(calls, 'O1')).toMatchObject([
      { service_date: '2025-03-04', delay_s: about(60), headway_s: NaN },
      { service_date: '2025-03-05', delay_s: about(120), headway_s: NaN },
    ]);
    expect(atStop(layer('stop_performance'), 'O3').map((row) => [row.first_service_date, row.visits])).toEqual([
      ['2025-03-04', 1],
      ['2025-03-05', 1],
    ]);
    expect(new Set(tides[0].rows.map((row) => row.slice(0, 3).join())).size).toBe(10);
  });

  it('follows the calendar and its exceptions', async () => {
    const trips = [scheduled('usual', 'out', '08:00'), scheduled('holiday', 'out', '07:58', { service_id: 'holiday' })];
    const calendar_dates = [2, 1].map((type, i) => ({
      service_id: ['daily', 'holiday'][i],
      date: 20250304,
      exception_type: type,
    }));
    const { calls } = await report([town.drive('07:59:00', { vehicle_id: 'V' }, OUT)], {
      gtfs: town.feed(trips, { calendar_dates }),
    });
    expect(calls[0]).toMatchObject({ trip_id_scheduled: 'holiday', delay_s: about(120) });
  });
});

describe('frequencies', () => {
  const feed = (exact_times: number) =>
    town.feed([scheduled('F', 'out', '00:00')], {
      frequencies: [{ trip_id: 'F', start_time: '08:00:00', end_time: '08:30:00', headway_secs: 600, exact_times }],
    });
  const buses = (columnsOf) =>
    ['07:59:30', '08:11:00', '08:19:00'].map((start, i) =>
      town.drive(start, { vehicle_id: `V${i}`, ...columnsOf(i) }, OUT),
    );
  const LABELS = [(i) => ({ trip_id: 'F', start_time: `08:${i}0:00` }), () => ({ trip_id: 'F' }), () => ({})];

  it.each(LABELS)('give each run its own times (%#)', async (columnsOf) => {
    const { calls, tides } = await report(buses(columnsOf), { gtfs: feed(1), tides: true });
    expect(atStop(calls, 'O1').map((call) => call.delay_s)).toEqual([about(30), about(120), about(0)]);
    expect(new Set(tides[1].rows.map((row) => row[1])).size).toBe(3);
  });

  it.each(LABELS)('give a headway and no lateness without exact times (%#)', async (columnsOf) => {
    const { calls, layer } = await report(buses(columnsOf), { gtfs: feed(0) });
    expect(atStop(calls, 'O1')).toMatchObject(
      [NaN, about(690), about(480)].map((headway_s) => ({
        headway_s,
        scheduled_headway_s: 600,
        delay_s: NaN,
        punctuality: null,
      })),
    );
    expect(atStop(layer('stop_performance'), 'O3')).toMatchObject([
      { visits: 3, observed_percent: 100, on_time_percent: NaN, regular_percent: 100 },
    ]);
  });
});

describe('one trip', () => {
  const gtfs = town.feed([scheduled('T', 'out', '08:00')]);
  const run = async (start: string, script: Step[], job = {}) => {
    const bus = town.drive(start, on('T'), script);
    return { bus, ...(await report([bus], { gtfs, ...job })) };
  };

  it('has empty times filled in by distance, and is judged only at timepoints', async () => {
    const { calls } = await run('07:59:00', OUT);
    expect(calls.map((call) => [call.timepoint, call.punctuality])).toEqual(
      [1, 0, 1, 0, 1].map((is) => [is, is ? 'on_time' : null]),
    );
    expect(calls[1].scheduled_departure_utc).toBe(msOf('08:00:00') + 1000 * Math.round((135 * 330) / 700));
  });

  it('is judged on arrival at its last stop', async () => {
    const { bus, calls } = await run('07:59:00', [...OUT.slice(0, -1), 'O5 600']);
    expect(calls[4]).toMatchObject({
      delay_s: about((bus.calls[4].arrivalMs - msOf('08:04:30')) / 1000),
      punctuality: 'on_time',
    });
  });

  it.each([12, 45, 130])('has not left when it draws forward %i m at its terminal and waits', async (forwardM) => {
    const { calls } = await run('07:52:00', ['O1 200', [20 + forwardM, -4], 330, ...OUT.slice(1)]);
    expect(calls[0].delay_s).toBeGreaterThan(45);
    expect(calls[0].delay_s).toBeLessThan(90);
  });

  it('has not left when it goes round the block to its layover', async () => {
    const round: Step[] = ['O1 20', [300, 0], [300, 120], [100, 120], 400, [0, 120], [0, 0]];
    const { bus, calls, layer } = await run('07:50:00', [...round, ...OUT]);
    expectCalls(calls, bus.calls.slice(1));
    expect(layer('deviations')).toEqual([]);
  });

  it('is not early while it holds at a timepoint, and is when it leaves early', async () => {
    expect(
      (await run('07:56:00', ['O1 60', 'O2', 'O3 220', ...OUT.slice(3)])).calls.map((call) => call.punctuality),
    ).toEqual(['early', null, 'on_time', null, 'on_time']);
  });

  it('is judged by the window and the periods of the settings', async () => {
    const { calls, layer } = await run('08:02:00', OUT, { settings: { lateS: 120, periods: 'rush=7:30-9' } });
    expect(calls[0]).toMatchObject({ punctuality: 'late', period: 'rush' });
    expect(layer('stop_performance').slice(0, 2)).toMatchObject(
      ['all_day', 'rush'].map((period) => ({ period, late_percent: 100 })),
    );
  });

  it('keeps arrivals in order with no fix beyond its last stop, and says that it estimates', async () => {
    const bus = town.drive('07:59:00', on('T'), OUT, 30);
    const rows = bus.rows.filter(({ time }) => Date.parse(`${time}`) < bus.calls[4].arrivalMs - 8000);
    const { calls } = await report([{ rows }], { gtfs });
    const timesMs = calls.flatMap((call) => [call.arrival_utc, call.departure_utc]);
    expect(timesMs).toEqual(timesMs.toSorted());
    expect(calls[4]).toMatchObject({ stop_id: 'O5', estimated: 'both' });
    expect(Math.abs(calls[4].arrival_utc - bus.calls[4].arrivalMs)).toBeLessThan(15_000);
  });

  it('shows a stop that it went round, in every table', async () => {
    const { calls, layer, said, tides } = await run(
      '07:59:00',
      ['O1 60', 'O2', [500, 0], [500, 150], [900, 150], 'O4', 'O5 40'],
      { tides: true },
    );
    expect(idsOf(calls)).toBe('O1 O2 O4 O5');
    expect(said('stops-not-reached').message).toContain('O3');
    expect(atStop(layer('stop_performance'), 'O3')).toMatchObject([{ visits: 0, skipped: 1, on_time_percent: NaN }]);
    expect(tides[0].rows.map((row) => row.at(-1)).join(' ')).toBe('Scheduled Scheduled Skipped Scheduled Scheduled');
    expect(layer('deviations')).toMatchObject([{ trips: 1, passing_trips: 1, line_outdated: 0 }]);
  });

  it.each(['no rows', 'rows without a fix'])(
    'leaves calls out of the summaries where a long gap has %s',
    async (form) => {
      const bus = town.drive('07:59:00', on('T'), ['O1 60', 'O2', [500, 0], 500, ...OUT.slice(2)]);
      const isSeen = (timeMs: number) =>
        timeMs < bus.calls[1].departureMs + 15_000 || timeMs > bus.calls[3].arrivalMs - 15_000;
      const rows = bus.rows.flatMap((row) =>
        isSeen(Date.parse(`${row.time}`)) ? row : form === 'no rows' ? [] : { ...row, lon: '', lat: '' },
      );
      const { layer, service } = await report([{ rows }], { gtfs });
      expect(atStop(layer('stop_performance'), 'O3')).toMatchObject([{ visits: 0, left_out: 1, late: NaN }]);
      expect(service.totals).toMatchObject([{ visits: 4, left_out: 1 }]);
    },
  );
});

it('joins on stop_sequence, where a stop serves both directions and repeats in a trip', async () => {
  const street = new Town(
    { A: [0, 0], B: [400, 0], C: [800, 0] },
    {
      S: [
        [0, 0],
        [800, 0],
        [0, 0],
      ],
    },
  );
  const bus = street.drive('07:59:00', on('T'), ['A 60', 'B', 'C', 'B', 'A 40']);
  const { calls } = await report([bus], {
    gtfs: street.feed([{ trip_id: 'T', shape_id: 'S', calls: 'A 08:00, B 08:01, C 08:02, B 08:03, A 08:04' }]),
  });
  expectCalls(calls, bus.calls);
  expect(calls.map((call) => (call.scheduled_departure_utc - msOf('08:00:00')) / 60_000)).toEqual([0, 1, 2, 3, 4]);
  expect(calls.map((call) => call.headway_s)).toEqual(Array(5).fill(NaN));
});

it('takes stops from the trip, where one shape carries several patterns', async () => {
  const trips = [scheduled('all', 'out', '08:00'), { trip_id: 'short', shape_id: 'out', calls: 'O2 08:11, O4 08:13' }];
  expect(idsOf((await report([town.drive('08:09:00', on('short'), OUT)], { gtfs: town.feed(trips) })).calls)).toBe(
    'O2 O4',
  );
});

describe('headways', () => {
  const gtfs = town.feed([0, 1, 2, 3].map((i) => scheduled(`T${i}`, 'out', `08:${i}0`)));
  const run = (starts: Record<string, string>) =>
    report(
      Object.entries(starts).map(([name, start]) =>
        town.drive(start, { vehicle_id: name, trip_id: name.slice(0, 2) }, OUT),
      ),
      { gtfs },
    );

  it('give bunching and excess wait, and none below 0 when one bus overtakes another', async () => {
    const { calls, layer } = await run({ T0: '07:59:00', T1: '08:21:00', T2: '08:19:00', T3: '08:29:00' });
    expect(atStop(calls, 'O3').map((call) => call.headway_s)).toEqual([NaN, about(1200), about(120), about(480)]);
    const waitS = (1200 ** 2 + 120 ** 2 + 480 ** 2) / (2 * 1800);
    expect(atStop(layer('stop_performance'), 'O3')).toMatchObject([
      { headways: 3, bunched_percent: 100 / 3, regular_percent: 100 / 3, excess_wait_s: about(waitS - 300) },
    ]);
  });

  it('count two buses on one trip once, and keep the timetable’s id for a join', async () => {
    const { calls, layer } = await run({ T0: '07:59:00', T1: '08:09:00', 'T1 again': '08:09:20', T2: '08:19:00' });
    expect(atStop(calls, 'O3').map((call) => call.trip_id_scheduled)).toEqual(['T0', 'T1', 'T1', 'T2']);
    expect(calls.filter((call) => call.headway_s < 500)).toEqual([]);
    expect(atStop(layer('stop_performance'), 'O3')).toMatchObject([
      { visits: 3, scheduled_visits: 3, bunched_percent: 0 },
    ]);
  });

  it('are not made long by a trip that was not seen, and the share seen is given', async () => {
    const { calls, layer } = await run({ T0: '07:59:00', T2: '08:19:00', T3: '08:29:00' });
    expect(atStop(calls, 'O3').map((call) => call.headway_s)).toEqual([NaN, NaN, about(600)]);
    expect(atStop(layer('stop_performance'), 'O3')).toMatchObject([
      { visits: 3, scheduled_visits: 4, observed_percent: 75 },
    ]);
  });
});

it('does not call a stop skipped that lies in a gap of the positions', async () => {
  const far = new Town({ A: [0, 0], B: [400, 0], C: [900, 900], D: [1400, 0], E: [1800, 0] });
  const bus = far.drive('07:59:00', on('T'), ['A 60', [0, -150], [400, -150], 'B', 'C 200', 'D', 'E 40']);
  const rows = bus.rows.filter(
    ({ time }) =>
      msOf(`${time}`) < bus.calls[1].departureMs + 15_000 || msOf(`${time}`) > bus.calls[3].arrivalMs - 15_000,
  );
  const { said, tides } = await report([{ rows }], {
    gtfs: far.feed([{ trip_id: 'T', calls: 'A 08:00, B, C, D, E 08:08' }]),
    tides: true,
  });
  expect(tides[0].rows[2].at(-1)).toBe('Missing');
  expect(said('stops-not-seen').message).toContain(': C.');
});
