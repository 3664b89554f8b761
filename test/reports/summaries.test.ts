import { buildLayers } from './build-layers';
import { Periods, UTC } from '../../src/reports/local-time';
import { at, drive, rowsOf, steady } from './drives';
import { lines, OUT, report, town } from './service/made-up-service';

const EASTWARD = [
  [0, 0],
  [2500, 0],
];
const road = (id, fromM, toM) => ({
  parts: [Float64Array.from([fromM, toM].flatMap((eastM) => Object.values(at(eastM))))],
  properties: { id },
});
const roads = {
  name: 'roads',
  features: [road('road1', 0, 1500), road('road2', 2300, 1500), road('road3', 2300, 3000)],
};
const allDay = (layer) => rowsOf(layer).filter(({ period }) => period === 'all_day');

describe('on roads', () => {
  const driven = (halts = {}) => drive(EASTWARD, steady(2000, halts), { roads: [1500, 2000] });

  it('covers each road as far as it was driven, and by direction', () => {
    expect(rowsOf(buildLayers([driven()], { roads }).coverage)).toMatchObject([
      { forward_passes: 1, backward_passes: 0, driven_percent: expect.closeTo(100, 0) },
      { forward_passes: 0, backward_passes: 1, driven_percent: expect.closeTo(62.5, 0) },
      { passes: 0, driven_percent: 0, last_utc: NaN },
    ]);
  });

  it('cuts a long road into segments, and splits their run time', () => {
    expect(allDay(buildLayers([driven({ 300: 25 })], { roads }).segment_speeds)).toMatchObject([
      { road_id: 'road1', p50_speed_mps: expect.closeTo(7.5, 1), halted_s: expect.closeTo(25, 0) },
      { road_id: 'road1', p50_speed_mps: expect.closeTo(10, 1), halted_s: 0, dwell_s: NaN },
    ]);
  });

  it('leaves a doubtful pass out, and does not call its road missed', () => {
    const trip = driven();
    trip.result.path[0].confidence = 0.6;
    const layers = buildLayers([trip], { roads });
    expect(rowsOf(layers.coverage)[0]).toMatchObject({ passes: 0, left_out: 1, driven_percent: NaN });
    expect(allDay(layers.segment_speeds)[0]).toMatchObject({ trips: 0, left_out: 1, p50_speed_mps: NaN });
  });

  it('lists halts by the settings', () => {
    const durationsS = (settings) =>
      rowsOf(buildLayers([driven({ 300: 8, 600: 20, 610: 20 })], { settings }).halts).map((halt) => halt.duration_s);
    expect(durationsS({})).toEqual([41]);
    expect(durationsS({ shortestHaltS: 5, haltDistanceM: 5 })).toEqual([8, 20, 20]);
  });
});

it('leaves a call of low confidence out of the summaries, and keeps its row', () => {
  const trip = drive(EASTWARD, steady(1000));
  trip.result.positions.confidence.fill(0.5, 40, 60);
  const features = [200, 500, 800].map((eastM) => ({ ...at(eastM, -5), properties: {} }));
  const layers = buildLayers([trip], { stops: { name: 'stops', features } });
  expect(layers.stop_times.rowCount).toBe(3);
  expect(allDay(layers.stop_performance).map((row) => `${row.visits} ${row.left_out}`)).toEqual(['1 0', '0 1', '1 0']);
  expect(allDay(layers.segment_speeds).map((row) => row.left_out)).toEqual([1, 1]);
});

describe('local time', () => {
  it.each([
    [{}, 'Europe/Berlin', '2025-03-04', 'owl'],
    [{ reportZone: 'America/New_York' }, 'America/New_York', '2025-03-03', 'pm_peak'],
  ])('is that of the place, unless set (%j)', async (settings, zone, service_date, period) => {
    const { layer, service } = await report([town.drive('00:30:00', {}, OUT)], { route: lines(town.shapes), settings });
    expect(service.zone).toBe(zone);
    expect(layer('trips')).toMatchObject([{ service_date, period }]);
  });

  it('has periods that may pass midnight and leave hours out', () => {
    const periods = new Periods('peak=6:30-9, night=22-5', UTC);
    expect([1, 6.25, 6.5, 9, 23].map((hours) => periods.at(3_600_000 * hours))).toEqual([
      'night',
      null,
      'peak',
      null,
      'night',
    ]);
  });

  it.each([
    ['peak', /not a period/],
    ['a=6-9, b=8-10', /overlap/],
  ])('refuses the periods "%s"', (text, problem) => {
    expect(() => new Periods(text, UTC)).toThrow(problem);
  });
});
