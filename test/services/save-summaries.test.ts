import { runJob } from '../../src/pipeline/run-job';
import { LAYER_SPECS } from '../../src/reports/specs';
import { saveLayers } from '../../src/services/save-layer';
import { isoAt, placeAt, routeText, source } from '../pipeline/made-up-fleet';
import { DAY_MS, layerOf, MAY_1, tripRows, useStandIn } from './stand-in';

const t = useStandIn();

/** A run on those days of May. `left_out`, which every summary has, tells its rows from another run's. */
function save(
  id,
  mark,
  { days = [1], byDate = false, trip = 'bus', route = '9', latDeg = 52.5, isEmpty = false } = {},
) {
  const positions = days.flatMap((day) =>
    tripRows({ id: `${trip} ${day}`, startMs: MAY_1 + (day - 1) * DAY_MS, to: 2, latDeg }),
  );
  const rows = (byDate ? days.map((day) => [day]) : [days]).map((span) => ({
    route_id: route,
    first_service_date: `2024-05-0${span[0]}`,
    last_service_date: `2024-05-0${span.at(-1)}`,
    left_out: mark,
    lon: 13.4,
    lat: latDeg,
    paths: [[13.4, latDeg, 13.41, latDeg]],
  }));
  const layers = {
    positions: layerOf(positions),
    segment_speeds: layerOf(rows, 'segment_speeds'),
    [id]: layerOf(isEmpty ? [] : rows, id),
  };
  return saveLayers(layers, { [id]: t.server.targetUrl(id) }, t.options);
}
const marks = (id) =>
  t.server
    .features(t.server.targetUrl(id))
    .map(({ attributes }) => attributes.left_out)
    .sort();

const SUMMARIES = Object.values(LAYER_SPECS).filter(({ fields }) =>
  fields.some(({ name }) => name === 'first_service_date'),
);

it.each(SUMMARIES.map(({ id }) => id))('replaces %s of the same dates, and keeps other dates', async (id) => {
  await save(id, 1);
  await save(id, 2, { days: [2] });
  await save(id, 3, { days: [1, 2] });
  expect((await save(id, 1)).layers[0]).toMatchObject({ added: 0, unchanged: 1 });
  await save(id, 4);
  expect(marks(id)).toEqual([2, 3, 4]);
  expect(t.codes()).toEqual([]);

  // As when the file has grown, or a timetable now names the trips.
  await save(id, 5, { trip: 'run' });
  expect(marks(id)).toEqual([2, 3, 5]);
  expect(t.codes()).toEqual(['summary-replaced']);
});

it('keeps the same date’s summary of another route or town', async () => {
  await save('stop_performance', 1);
  await save('stop_performance', 2, { trip: 'tram', route: '76' });
  await save('stop_performance', 3, { latDeg: 48.1 });
  expect(marks('stop_performance')).toEqual([1, 2, 3]);
});

it('replaces one date of a summary by date', async () => {
  await save('stop_performance', 1, { days: [1, 2, 3], byDate: true });
  await save('stop_performance', 2, { days: [3, 4], byDate: true });
  expect(marks('stop_performance')).toEqual([1, 1, 2, 2]);
});

it.each(['bus', 'run'])('removes deviations that the trips named "%s" no longer have', async (trip) => {
  await save('deviations', 1);
  expect((await save('deviations', 2, { trip, isEmpty: true })).complete).toBe(true);
  expect(marks('deviations')).toEqual([]);
});

it('replaces a trip’s halts', async () => {
  for (const duration_s of [5, 6]) {
    const halts = layerOf(
      [{ trip_id: 'bus', start_utc: MAY_1, end_utc: MAY_1 + 5000, duration_s, lon: 13.4, lat: 52.5 }],
      'halts',
    );
    await saveLayers({ positions: layerOf(tripRows()), halts }, t.server.resultsUrl, t.options);
  }
  expect(t.server.features(t.server.targetUrl('halts')).map(({ attributes }) => attributes.duration_s)).toEqual([6]);
});

describe('the five reports of a whole run', () => {
  const REPORTS = ['stop_performance', 'segment_speeds', 'halts', 'coverage', 'deviations'];
  const stops = ['stop_id,lon,lat', ...[200, 750, 1450, 1900].map((m) => `S${m},${placeAt(m, 3, -3)}`)].join('\n');
  /** One corner is drawn on the far side of its block, so each bus leaves the line there. */
  const outdated = JSON.parse(routeText(2400));
  outdated.features[0].geometry.coordinates.splice(3, 1, placeAt(900, -300, 300));
  /** With a halt of 40 s at the first stop. */
  const drivenM = (timeS) => 8 * (Math.min(timeS, 25) + Math.max(0, timeS - 65));

  async function run(day, buses) {
    const rows = buses.flatMap((id, i) =>
      Array.from({ length: 300 }, (_, s) => [id, isoAt(86_400 * day + 600 * i + s), placeAt(drivenM(s))]),
    );
    const { layers, settings } = await runJob({
      track: source('fleet.csv', ['trip_id,time,lon,lat', ...rows].join('\n')),
      route: source('route.geojson', JSON.stringify(outdated)),
      roads: source('roads.geojson', routeText(2400)),
      stops: source('stops.csv', stops),
    });
    const targets = Object.fromEntries(REPORTS.map((id) => [id, t.server.targetUrl(id)]));
    const report = await saveLayers(layers, targets, { ...t.options, settings });
    expect(report.complete).toBe(true);
    return { rows: REPORTS.map((id) => layers[id].rowCount), added: report.layers.map(({ added }) => added) };
  }
  const held = () => REPORTS.map((id) => t.server.features(t.server.targetUrl(id)).length);

  it('are saved once, replaced when the day’s file has grown, and kept beside another day’s', async () => {
    const first = await run(0, ['a']);
    expect(first.rows).not.toContain(0);
    expect(held()).toEqual(first.rows);
    expect((await run(0, ['a'])).added).toEqual([0, 0, 0, 0, 0]);

    const grown = await run(0, ['a', 'b']);
    expect(held()).toEqual(grown.rows);
    const next = await run(1, ['a', 'b']);
    expect(held()).toEqual(grown.rows.map((rows, i) => rows + next.rows[i]));
  });
});
