import Papa from 'papaparse';
import { groupBy } from '../../../src/engine/group-by';
import { writeTides } from '../../../src/formats/write/tides';
import { runJob } from '../../../src/pipeline/run-job';
import { fleetSampleJob } from '../../../src/pipeline/sample';
import { simulateFleet } from '../../../src/simulator/fleet/simulate-fleet';
import { MIDNIGHT_MS } from '../../../src/simulator/fleet/timetable';
import { rowsOf } from '../drives';

// Every summary of the simulated fleet, against figures worked out here from what the simulator really did.

const SEED = Number(process.env.FLEET_SEED ?? 1);
/** Narrower than the usual minute, so that some calls are early. */
const EARLY_S = 10;
const { truth } = simulateFleet(SEED);
const recorded = truth.filter(({ unrecorded }) => !unrecorded);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const mean = (values) => sum(values) / values.length;
const periodOf = (timeS) => (timeS < 7 * 3600 ? 'early' : 'am_peak');

function percentile(values, percent) {
  const [sorted, rank] = [values.toSorted((a, b) => a - b), (percent / 100) * (values.length - 1)];
  return sorted[Math.floor(rank)] + (rank % 1) * (sorted[Math.ceil(rank)] - sorted[Math.floor(rank)]);
}

function dueS({ line: { stops, way }, startS }, i) {
  const atM = (n) => way.blocks[n].startM + stops[n].intoM;
  const from = stops.findLastIndex((stop, n) => n <= i && stop.dueS !== undefined);
  const to = stops.findIndex((stop, n) => n >= i && stop.dueS !== undefined);
  const share = (atM(i) - atM(from)) / (atM(to) - atM(from)) || 0;
  return startS + stops[from].dueS + share * (stops[to].dueS - stops[from].dueS);
}

/** One for each stop of each trip, reached or not. */
const calls = truth.flatMap(({ trip, events, unrecorded }) =>
  trip.line.stops.map((stop, i, stops) => {
    const [event, isLast] = [events.find((each) => each.stop === stop), i === stops.length - 1];
    const timeS = isLast ? event?.arrivalS : event?.departureS;
    const line = `${trip.line.routeId} ${trip.line.directionId}`;
    return {
      trip,
      stop,
      event,
      timeS,
      dueS: dueS(trip, i),
      line,
      isEnd: isLast || i === 0,
      seen: event && !unrecorded,
      unrecorded,
    };
  }),
);
for (const own of groupBy(calls, ({ line, stop }) => `${line} ${stop.id}`).values()) {
  const byDue = own.toSorted((a, b) => a.dueS - b.dueS);
  const came = own.filter(({ event }) => event).sort((a, b) => a.timeS - b.timeS);
  came.forEach((call, i) => {
    if (call.seen && came[i - 1]?.seen)
      Object.assign(call, {
        headwayS: call.timeS - came[i - 1].timeS,
        plannedS: call.dueS - byDue[byDue.indexOf(call) - 1].dueS,
      });
  });
}

function byPeriod(items, keyOf, timeOf) {
  const groups = [
    groupBy(items, (item) => `${keyOf(item)} all_day`),
    groupBy(items, (item) => `${keyOf(item)} ${periodOf(timeOf(item))}`),
  ];
  return new Map<string, typeof items>(groups.flatMap((group) => [...group]));
}

/** Each expected figure is a value and its tolerance. NaN must be met by an empty cell. */
function faultsOf(key, row, expected) {
  return Object.entries<number[]>(expected).flatMap(([name, [value, within]]) =>
    Math.abs(row[name] - value) <= within || Object.is(row[name], value)
      ? []
      : `${key}: ${name} is ${row[name]}, not ${value}`,
  );
}

/** A count of the values that pass a test, and how many are too near its limit to be sure of. */
function countOf(values, passes, withinS) {
  return [
    values.filter((value) => passes(value, 0)).length,
    values.filter((value) => passes(value, withinS) !== passes(value, -withinS)).length,
  ];
}
const shareOf = ([count, unsure], whole) => [(100 * count) / whole, (100 * unsure) / whole + 1e-9];

/** Fixes are 10 s apart. */
const TIME_S = 6;
let result;
const layer = (id) => rowsOf(result.layers[id]);
beforeAll(async () => {
  result = await runJob({ ...(await fleetSampleJob(SEED)), tides: true, settings: { earlyS: EARLY_S } });
});

it('times every call that was made, and no other', () => {
  const rows = new Map(layer('stop_times').map((row) => [`${row.trip_id_scheduled} ${row.stop_id}`, row]));
  const seen = calls.filter((call) => call.seen);
  expect([...rows.keys()].sort()).toEqual(seen.map(({ trip, stop }) => `${trip.id} ${stop.id}`).sort());
  const errorsS = seen.map(({ trip, stop, timeS, dueS }) =>
    Math.abs(rows.get(`${trip.id} ${stop.id}`).delay_s - (timeS - dueS)),
  );
  expect(percentile(errorsS, 90)).toBeLessThan(3);
  expect(Math.max(...errorsS)).toBeLessThan(2 * TIME_S);
});

it('gives each stop’s performance', () => {
  const groups = byPeriod(
    calls,
    ({ line, stop }) => `${line} ${stop.id}`,
    ({ dueS }) => dueS,
  );
  const rows = new Map(
    layer('stop_performance').map((row) => [`${row.route_id} ${row.direction_id} ${row.stop_id} ${row.period}`, row]),
  );
  expect([...rows.keys()].sort()).toEqual([...groups.keys()].sort());
  const faults = [...groups].flatMap(([key, due]) => {
    const seen = due.filter((call) => call.seen);
    const delaysS = seen.map(({ timeS, dueS }) => timeS - dueS);
    const spaced = seen.filter(({ headwayS }) => headwayS !== undefined);
    const [headwaysS, plannedS] = ['headwayS', 'plannedS'].map((name) => spaced.map((call) => call[name]));
    const waitS = (values) => sum(values.map((value) => value ** 2)) / (2 * sum(values));
    const judged = {
      early: countOf(delaysS, (delayS, offS) => delayS + offS < -EARLY_S, TIME_S),
      on_time: countOf(delaysS, (delayS, offS) => delayS + offS >= -EARLY_S && delayS + offS <= 300, TIME_S),
      late: countOf(delaysS, (delayS, offS) => delayS + offS > 300, TIME_S),
    };
    const isTimepoint = due[0].stop.dueS !== undefined;
    const within = (from, to) => (call, offS) =>
      call.headwayS + offS >= from * call.plannedS && call.headwayS + offS <= to * call.plannedS;
    return faultsOf(key, rows.get(key), {
      timepoint: [Number(isTimepoint), 0],
      visits: [seen.length, 0],
      scheduled_visits: [due.length, 0],
      observed_percent: [(100 * seen.length) / due.length, 1e-9],
      skipped: [due.filter(({ event }) => !event).length, 0],
      ...Object.fromEntries(
        Object.entries(judged).flatMap(([name, count]) => [
          [name, isTimepoint ? count : [NaN]],
          [`${name}_percent`, isTimepoint ? shareOf(count as never, seen.length) : [NaN]],
        ]),
      ),
      median_delay_s: [percentile(delaysS, 50), TIME_S],
      p90_delay_s: [percentile(delaysS, 90), TIME_S],
      mean_dwell_s: [due[0].isEnd ? NaN : mean(seen.map(({ event }) => event.departureS - event.arrivalS)), TIME_S],
      headways: [spaced.length, 0],
      mean_headway_s: [mean(headwaysS), TIME_S],
      scheduled_headway_s: [mean(plannedS), 0.01],
      bunched_percent: shareOf(countOf(spaced, within(-1, 0.5), TIME_S) as never, spaced.length),
      regular_percent: shareOf(countOf(spaced, within(0.75, 1.25), TIME_S) as never, spaced.length),
      excess_wait_s: [waitS(headwaysS) - waitS(plannedS), TIME_S],
      left_out: [0, 0],
    });
  });
  expect(faults).toEqual([]);

  const total = (name) => sum(result.service.totals.map((counts) => counts[name]));
  const allDay = (name) => sum([...rows.values()].map((row) => (row.period === 'all_day' && row[name]) || 0));
  for (const name of ['visits', 'scheduled_visits', 'early', 'on_time', 'late', 'headways'])
    expect(total(name)).toBe(allDay(name));
  expect(Math.min(...['early', 'late', 'bunched'].map(total))).toBeGreaterThan(0);
  expect(result.service).toMatchObject({ zone: 'Europe/London', routeNames: { 1: '1', 2: '2' } });
});

it('gives each segment’s speeds, and the parts of its run time', () => {
  const passes = calls.flatMap((from, i) => {
    const to = calls[i + 1];
    if (!from.seen || to?.trip !== from.trip || !to.seen) return [];
    const { events } = truth.find(({ trip }) => trip === from.trip);
    const lights = events.filter(({ stop, atM }) => !stop && atM > from.event.atM && atM < to.event.atM);
    return {
      key: `${from.line} ${from.stop.id} ${to.stop.id}`,
      startS: from.timeS,
      runS: to.timeS - from.timeS,
      lengthM: to.event.atM - from.event.atM,
      dwellS: to.timeS - to.event.arrivalS,
      haltedS: sum(lights.map(({ arrivalS, departureS }) => departureS - arrivalS)),
      plannedS: to.dueS - from.dueS,
    };
  });
  const groups = byPeriod(
    passes,
    ({ key }) => key,
    ({ startS }) => startS,
  );
  const keyOf = (row) => `${row.route_id} ${row.direction_id} ${row.from_stop_id} ${row.to_stop_id} ${row.period}`;
  const rows = new Map(layer('segment_speeds').map((row) => [keyOf(row), row]));
  expect([...rows.keys()].sort()).toEqual([...groups.keys()].sort());
  // A pass that starts within seconds of 7:00 may fall in either period.
  const unsure = passes.flatMap(({ key, startS }) =>
    Math.abs(startS - 7 * 3600) < TIME_S ? [`${key} early`, `${key} am_peak`] : [],
  );
  const faults = [...groups].flatMap(([key, own]) => {
    if (unsure.includes(key)) return [];
    const meanOf = (valueOf) => mean(own.map(valueOf));
    const speedAt = (percent, offS = 0) =>
      percentile(
        own.map(({ lengthM, runS }) => lengthM / (runS + offS)),
        percent,
      );
    const speed = (percent) => [speedAt(percent), speedAt(percent, -1.5 * TIME_S) - speedAt(percent)];
    return faultsOf(key, rows.get(key), {
      trips: [own.length, 0],
      length_m: [meanOf(({ lengthM }) => lengthM), 8],
      p20_speed_mps: speed(20),
      p50_speed_mps: speed(50),
      p80_speed_mps: speed(80),
      speed_variation: [
        own.length > 1 ? speedAt(80) / speedAt(20) : NaN,
        speedAt(80, -TIME_S) / speedAt(20) - speedAt(80) / speedAt(20),
      ],
      run_time_s: [meanOf(({ runS }) => runS), TIME_S],
      dwell_s: [meanOf(({ dwellS }) => dwellS), TIME_S],
      halted_s: [meanOf(({ haltedS }) => haltedS), TIME_S],
      moving_s: [meanOf(({ runS, dwellS, haltedS }) => runS - dwellS - haltedS), 1.5 * TIME_S],
      scheduled_run_time_s: [meanOf(({ plannedS }) => plannedS), 1],
    });
  });
  expect(faults).toEqual([]);
});

it('lists each halt, at its stop or at none', () => {
  const rows = layer('halts');
  const overlaps = (row, { arrivalS, departureS }) =>
    row.start_utc < MIDNIGHT_MS + 1000 * departureS && row.end_utc > MIDNIGHT_MS + 1000 * arrivalS;
  const halts = recorded.flatMap(({ trip, events }) =>
    events.map((event) => ({ ...event, tripId: trip.id, standS: event.departureS - event.arrivalS })),
  );
  const faults = halts
    .filter(({ standS }) => standS >= 15 + 2 * TIME_S)
    .flatMap((halt) => {
      const row = rows.find((each) => each.trip_id === halt.tripId && overlaps(each, halt)) ?? {};
      const found = { duration_s: row.duration_s, at_its_stop: Number(row.stop_id === (halt.stop?.id ?? null)) };
      return faultsOf(`${halt.tripId} at ${halt.atM}`, found, {
        duration_s: [halt.standS, 2 * TIME_S],
        at_its_stop: [1, 0],
      });
    });
  expect(faults).toEqual([]);
  expect(
    rows.filter((row) => !halts.some((halt) => halt.tripId === row.trip_id && halt.standS > 0 && overlaps(row, halt))),
  ).toEqual([]);
});

it('counts the passes along every street', () => {
  const passes = groupBy(
    recorded.flatMap(({ trip, way }) => way.blocks.map((pass) => ({ ...pass, trip }))),
    ({ block }) => block.id,
  );
  const rows = layer('coverage');
  expect(rows).toHaveLength(8 * 7 + 9 * 6);
  const faults = rows.flatMap((row) => {
    const own = passes.get(row.road_id) ?? [];
    return faultsOf(row.road_id, row, {
      passes: [own.length, 0],
      forward_passes: [own.filter(({ forward }) => forward).length, 0],
      left_out: [0, 0],
      backward_passes: [own.filter(({ forward }) => !forward).length, 0],
      vehicles: [new Set(own.map(({ trip }) => trip.vehicleId)).size, 0],
      driven_percent: [own.length > 0 ? 100 : 0, own.length > 0 ? 5 : 0],
    });
  });
  expect(faults).toEqual([]);
});

it('finds the closed street, and how many trips went round it', () => {
  const ofLine = recorded.filter(({ trip }) => trip.line.detour);
  const diverted = ofLine.filter(({ trip, way }) => way === trip.line.detour);
  expect(diverted.length).toBeGreaterThan(2);
  expect(layer('deviations')).toMatchObject([
    {
      route_id: '2',
      direction_id: '0',
      trips: diverted.length,
      passing_trips: ofLine.length,
      line_outdated: 0,
      furthest_m: expect.closeTo(300, -2.3),
    },
  ]);
});

it('gives each trip’s run time, and the stops that it did not reach', () => {
  const rows = new Map(layer('trips').map((row) => [row.trip_id_scheduled, row]));
  const faults = recorded.flatMap(({ trip }) => {
    const own = calls.filter((call) => call.trip === trip);
    const missedIds = own.flatMap(({ event, stop }) => (event ? [] : stop.id));
    expect(rows.get(trip.id)).toMatchObject({
      vehicle_id: trip.vehicleId,
      service_date: '2025-05-13',
      missed_stop_ids: missedIds.join('; ') || null,
    });
    return faultsOf(trip.id, rows.get(trip.id), {
      run_time_s: [own.at(-1).timeS - own[0].timeS, 2 * TIME_S],
      scheduled_run_time_s: [own.at(-1).dueS - own[0].dueS, 0],
    });
  });
  expect(faults).toEqual([]);
});

it('writes the TIDES tables, with their columns and unique keys', () => {
  const [visits, trips] = result.tides.map((table) =>
    Papa.parse<Record<string, string>>([...writeTides(table)].join(''), { header: true, skipEmptyLines: true }),
  );
  expect(visits.meta.fields.join(' ')).toBe(
    'service_date trip_id_performed trip_stop_sequence scheduled_stop_sequence stop_id vehicle_id pattern_id timepoint schedule_arrival_time ' +
      'schedule_departure_time actual_arrival_time actual_departure_time dwell distance schedule_relationship',
  );
  expect(trips.meta.fields.join(' ')).toBe(
    'service_date trip_id_performed vehicle_id trip_id_scheduled route_id direction_id shape_id block_id trip_start_stop_id trip_end_stop_id ' +
      'schedule_trip_start schedule_trip_end actual_trip_start actual_trip_end trip_type schedule_relationship',
  );
  const due = calls.filter(({ unrecorded }) => !unrecorded);
  expect(
    visits.data
      .map(
        (row) => `${row.service_date} ${row.trip_id_performed} ${row.trip_stop_sequence} ${row.schedule_relationship}`,
      )
      .sort(),
  ).toEqual(
    due
      .map(
        ({ trip, stop, event }) =>
          `2025-05-13 ${trip.id} ${trip.line.stops.indexOf(stop) + 1} ${event ? 'Scheduled' : 'Skipped'}`,
      )
      .sort(),
  );
  expect(trips.data.map((row) => `${row.trip_id_performed} ${row.vehicle_id}`).sort()).toEqual(
    recorded.map(({ trip }) => `${trip.id} ${trip.vehicleId}`).sort(),
  );
  expect(trips.data.find((row) => row.trip_id_scheduled === '1-1-1').schedule_trip_start).toBe('2025-05-13T05:30:00Z');
});
