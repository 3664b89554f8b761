import { saveLayers } from '../../src/services/save-layer';
import { addTarget, DAY_MS, edits, held, layerOf, MAY_1, saveLayer, summary, tripRows, useStandIn } from './stand-in';
import { WITHOUT_SAVE_FIELDS } from './stand-in';

const t = useStandIn();
const save = (rows, url) => saveLayer(layerOf(rows), url, t.options);
const unplaced = (rows) => rows.map((row) => ({ ...row, lon: null, lat: null, source: 'none' }));
const untimed = (rows) => rows.map((row) => ({ ...row, time_utc: null }));
const every = (step, rows) => rows.filter((_, i) => i % step === 0);

describe.each([
  ['with trip_key', {}],
  ['without trip_key', WITHOUT_SAVE_FIELDS],
])('in a layer %s', (_, fields) => {
  let url;
  beforeEach(() => (url = addTarget(t.server, { fields })));

  it('adds before it deletes, and sends nothing when nothing changed', async () => {
    await save(tripRows(), url);
    await save(tripRows({ shiftDeg: 0.0001 }), url);
    expect(await save(tripRows({ shiftDeg: 0.0001 }), url)).toMatchObject({ layers: [{ added: 0, unchanged: 20 }] });
    expect(edits(t.server).map(({ params }) => (params.adds ? 'add' : 'delete'))).toEqual(['add', 'add', 'delete']);
    expect(held(t.server, url)).toEqual(summary(tripRows({ shiftDeg: 0.0001 })));
  });

  it.each([
    ['trimmed at both ends', tripRows({ from: 5, to: 17, shiftDeg: 0.0001 })],
    ['made longer', tripRows({ to: 50, shiftDeg: 0.0001 })],
    ['placed kilometres away by another method', tripRows({ shiftDeg: 0.05 })],
    ['at another interval', every(6, tripRows())],
  ])('replaces a trip that was %s', async (_, rows) => {
    await save(tripRows(), url);
    expect((await save(rows, url)).complete).toBe(true);
    expect(held(t.server, url)).toEqual(summary(rows));
  });

  it.each([
    ['another id', tripRows({ id: 'BUS' })],
    ['the same id on another day', tripRows({ startMs: MAY_1 + DAY_MS })],
    ['the same id an hour later', tripRows({ startMs: MAY_1 + 3_600_000 })],
    ['the same id in the next file of the log', every(30, tripRows({ from: 22, to: 900 }))],
  ])('leaves alone a trip with %s', async (_, other) => {
    await save(other, url);
    await save(tripRows(), url);
    await save(tripRows({ shiftDeg: 0.0001 }), url);
    expect(held(t.server, url)).toEqual(summary([...other, ...tripRows({ shiftDeg: 0.0001 })]));
  });

  it('leaves alone a day that falls in a hole of the trip', async () => {
    const [monday, tuesday, wednesday] = [0, 1, 2].map((day) => tripRows({ startMs: MAY_1 + day * DAY_MS }));
    await save(tuesday, url);
    await save([...monday, ...wednesday], url);
    expect(held(t.server, url)).toEqual(summary([...monday, ...tuesday, ...wednesday]));
  });

  it('does not let a trip that failed replace one that worked', async () => {
    await save(tripRows(), url);
    const report = await save(unplaced(tripRows()), url);
    expect(report).toMatchObject({ complete: true, layers: [{ added: 0, removed: 0 }] });
    expect(report.layers[0].rowsLeftOut[0].rows).toHaveLength(20);
    expect(held(t.server, url)).toEqual(summary(tripRows()));
  });

  it('replaces a track without times', async () => {
    await save(untimed(tripRows()), url);
    await save(untimed(tripRows({ shiftDeg: 0.0001 })), url);
    expect(held(t.server, url)).toEqual(summary(untimed(tripRows({ shiftDeg: 0.0001 }))));
  });

  it('keeps rows that are exactly alike', async () => {
    const [row] = tripRows();
    await save([row, row], url);
    await save([row, row, row], url);
    expect(held(t.server, url)).toHaveLength(3);
  });
});

describe('another vehicle with the same id at the same time', () => {
  const other = tripRows({ latDeg: 52.51 });

  it('is told apart by trip_key', async () => {
    const url = addTarget(t.server);
    for (const rows of [other, tripRows(), tripRows({ shiftDeg: 0.0001 })]) await save(rows, url);
    expect(held(t.server, url)).toEqual(summary([...other, ...tripRows({ shiftDeg: 0.0001 })]));
  });

  it('stops that one trip where there is no trip_key', async () => {
    const url = addTarget(t.server, { fields: WITHOUT_SAVE_FIELDS });
    await save(other, url);
    const report = await save([...tripRows(), ...tripRows({ id: 'tram' })], url);
    expect(report.layers[0].missing).toMatchObject([
      { tripId: 'bus', reason: expect.stringContaining('another vehicle') },
    ]);
    expect(held(t.server, url)).toEqual(summary([...other, ...tripRows({ id: 'tram' })]));
  });
});

describe('a trip whose id changed with the rest of its file', () => {
  const halves = (first, second) => [...tripRows({ id: first, to: 10 }), ...tripRows({ id: second, from: 10 })];

  it.each([
    ['gains its vehicle', tripRows({ id: 'A7' }), tripRows({ id: '12/A7' })],
    ['loses its vehicle', tripRows({ id: '12/A7' }), tripRows({ id: 'A7', shiftDeg: 0.001 })],
    ['is split by a timetable', tripRows(), halves('bus#1', 'bus#2')],
    ['is joined', halves('bus#1', 'bus#2'), tripRows()],
    ['is numbered anew', halves('bus#1', 'bus#2'), halves('bus#2', 'bus#3')],
  ])('is replaced when it %s', async (_, before, after) => {
    const url = addTarget(t.server);
    await save(before, url);
    expect(await save(after, url)).toMatchObject({ complete: true, layers: [{ added: 20, removed: 20 }] });
    expect(held(t.server, url)).toEqual(summary(after));
  });

  it.each([
    ['another vehicle on the same trip', { id: '13/A7' }],
    ['another name', { id: '12/B7' }],
    ['another day', { id: 'A7', startMs: MAY_1 + DAY_MS }],
    ['a vehicle 150 m away', { id: 'A7', latDeg: 52.5014 }],
    ['only its start', { id: 'A7', to: 12 }],
  ])('is not taken for %s', async (_, other) => {
    const url = addTarget(t.server);
    for (const rows of [tripRows({ id: '12/A7' }), tripRows(other)]) await save(rows, url);
    expect(held(t.server, url)).toEqual(summary([...tripRows({ id: '12/A7' }), ...tripRows(other)]));
  });

  it('stays until all its parts are in, and goes when the save is resumed', async () => {
    const [url, parts] = [addTarget(t.server), halves('bus#1', 'bus#2')];
    await save(tripRows(), url);
    t.server.faults.add({ kind: 'refuse-feature', skip: 15, times: Infinity });
    expect((await save(parts, url)).complete).toBe(false);
    expect(held(t.server, url)).toEqual(expect.arrayContaining(summary(tripRows())));
    t.server.faults.clear();
    await save(parts, url);
    expect(held(t.server, url)).toEqual(summary(parts));
  });

  it('is found among more trips than one page lists', async () => {
    const url = addTarget(t.server, { maxRecordCount: 100 });
    const fleet = (prefix) => Array.from({ length: 230 }, (_, i) => tripRows({ id: `${prefix}${i}`, to: 2 })).flat();
    for (const prefix of ['', '12/']) await save(fleet(prefix), url);
    expect(held(t.server, url)).toEqual(summary(fleet('12/')));
  });
});

it('never takes a key of a later format for its own', async () => {
  const url = addTarget(t.server);
  await save(tripRows(), url);
  for (const { attributes } of t.server.features(url)) attributes.trip_key = attributes.trip_key.replace(/^1/, '2');
  const features = t.server.features(url);
  expect((await save(tripRows(), addTarget(t.server, { features }))).layers[0]).toMatchObject({
    added: 20,
    removed: 0,
  });
});

it('keeps two files that overlap a little, and says so', async () => {
  const url = addTarget(t.server);
  await save(tripRows(), url);
  await save(tripRows({ from: 18, to: 40 }), url);
  expect(held(t.server, url)).toHaveLength(42);
  expect(t.codes()).toEqual(['namesake-kept']);
});

it('treats any text in an id as text', async () => {
  const url = addTarget(t.server);
  const ids = ["O'Brien", "x' OR 'a'='a", '1=1', '50%_', 'a\\', 'say "hi" `x`', 'Straße 7', '公交', 'a+b & c', ''];
  const bystander = tripRows({ id: 'Strasse 7', to: 2 });
  await save(bystander, url);
  for (const shiftDeg of [0, 0.0001]) {
    for (const id of ids) expect((await save(tripRows({ id, to: 2, shiftDeg }), url)).complete).toBe(true);
  }
  expect(held(t.server, url)).toEqual(
    summary([...bystander, ...ids.flatMap((id) => tripRows({ id, to: 2, shiftDeg: 0.0001 }))]),
  );
});

it('saves a fleet in few requests', async () => {
  const url = addTarget(t.server);
  const rows = Array.from({ length: 60 }, (_, i) => tripRows({ id: `bus ${i}`, to: 3 })).flat();
  await save(rows, url);
  expect(held(t.server, url)).toEqual(summary(rows));
  expect(t.server.calls.length).toBeLessThan(10);
});

it('does not read back the other days of a daily trip', async () => {
  const days = Array.from({ length: 110 }, (_, day) => tripRows({ startMs: MAY_1 - day * DAY_MS })).flat();
  const features = days.map((attributes) => ({ attributes, geometry: { x: attributes.lon, y: attributes.lat } }));
  const url = addTarget(t.server, { features });
  expect((await save(tripRows({ shiftDeg: 0.0001 }), url)).layers[0]).toMatchObject({ added: 20, removed: 20 });
  expect(t.server.calls.flatMap((call) => call.params.objectIds?.split(',') ?? []).length).toBeLessThan(100);
});

it('removes a trip’s old rows from a layer in which it now has none', async () => {
  const stop = { trip_id: 'bus', arrival_utc: MAY_1 + 5000, departure_utc: MAY_1 + 9000, lon: 13.4007, lat: 52.5 };
  for (const stops of [[stop], []]) {
    const layers = { positions: layerOf(tripRows()), stop_times: layerOf(stops, 'stop_times') };
    await saveLayers(layers, t.server.resultsUrl, t.options);
    expect(t.server.features(t.server.targetUrl('stop_times'))).toHaveLength(stops.length);
  }
});

it('replaces a summary of all trips only by a summary of the same trips', async () => {
  const url = t.server.targetUrl('gps_quality');
  const saveQuality = (rows, positions) => {
    const quality = layerOf([{ road_id: '1', positions, paths: [[13.4, 52.5, 13.41, 52.5]] }], 'gps_quality');
    return saveLayers({ positions: layerOf(rows), gps_quality: quality }, { gps_quality: url }, t.options);
  };
  await saveQuality(tripRows(), 1);
  await saveQuality(tripRows({ startMs: MAY_1 + DAY_MS }), 2);
  await saveQuality(tripRows({ shiftDeg: 0.0001 }), 3);
  expect(t.server.features(url).map((feature) => feature.attributes.positions)).toEqual([2, 3]);
});

it('adds nothing beside an earlier save that it may not delete', async () => {
  const url = addTarget(t.server, { capabilities: 'Query,Create,Editing' });
  expect((await save(tripRows(), url)).complete).toBe(true);
  const report = await save(tripRows({ shiftDeg: 0.0001 }), url);
  expect(report.layers[0].missing[0].reason).toContain('does not allow deleting');
  expect(held(t.server, url)).toEqual(summary(tripRows()));
});
