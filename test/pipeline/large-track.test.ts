import { gzipSync } from 'node:zlib';
import { writeLayer } from '../../src/formats/write/write-layer';
import { inspectJob } from '../../src/pipeline/load/inspect';
import { runJob } from '../../src/pipeline/run-job';
import { createLayerFile } from '../../src/pipeline/spill/layer-file';
import { streamJob } from '../../src/pipeline/stream-job';

const HEADER = ['vehicle_id', 'trip_id', 'time', 'lon', 'lat', 'note'];
const PART_BYTES = 6000;
const HOUR_S = 3600;

/** Made-up vehicles that drive north side by side, each on a trip of 40 rows every three hours. */
function fleet(vehicles, trips): string[][] {
  const rows = [];
  for (let trip = 0; trip < trips; trip++)
    for (let step = 0; step < 40; step++)
      for (let vehicle = 0; vehicle < vehicles; vehicle++) {
        const time = new Date(1.7e12 + 1000 * (3 * HOUR_S * trip + 10 * step)).toISOString();
        const place = [10 + vehicle / 100, 50 + step / 1000].map((degrees) => degrees.toFixed(5));
        rows.push([`v${vehicle}`, `${vehicle}-${trip}`, time, ...(step === 7 ? ['', ''] : place), `${rows.length}.50`]);
      }
  return rows;
}

const MANY = fleet(8, 3);
const FEW = fleet(2, 14);
const shuffled = (rows) => rows.map((_, i) => rows[(i * 7919) % rows.length]);
const text = (rows, header = HEADER, separator = ',', end = '\n') =>
  [header, ...rows].map((row) => row.join(separator) + end).join('');
const without = (column, rows) =>
  text(...([rows.map((row) => row.toSpliced(column, 1)), HEADER.toSpliced(column, 1)] as const));
const noted = (rows, noteOf) => rows.map((row, i) => row.with(5, noteOf(i, row[5])));
const byVehicle = MANY.toSorted((a, b) => a[0].localeCompare(b[0]));

const CASES: Record<string, (string | Uint8Array)[]> = {
  'interleaved vehicles': [text(MANY)],
  'rows in no order': [text(shuffled(MANY))],
  'vehicles too long for a part': [text(FEW)],
  'the same in no order': [text(shuffled(FEW))],
  'trips told apart by gaps alone': [without(1, FEW)],
  'no vehicle column': [without(0, MANY)],
  'one vehicle without any id': [
    text(
      fleet(1, 30).map((row) => row.slice(2)),
      HEADER.slice(2),
    ),
  ],
  'trip numbers that vehicles share': [text(MANY.map((row) => row.with(1, row[1].slice(2))))],
  'trips that go on in the next file': [text(MANY.slice(0, 500)), text(MANY.slice(500))],
  'files with different columns': [text(byVehicle.slice(0, 480)), text(byVehicle.slice(480), HEADER.with(5, 'remark'))],
  'more columns after cells with line ends': [
    text(noted(byVehicle.slice(0, 480), (i) => `"a""\n${i}"`)),
    text(byVehicle.slice(480), HEADER.with(5, 'remark')),
  ],
  'a column that is text on one row': [text(noted(MANY, (i, note) => (i === 900 ? 'none' : note)))],
  'quotes, and line ends within cells': [
    text(
      noted(MANY, (i) => (i % 5 ? `"a,""${i}"""` : `"b\r\n${i}"`)),
      HEADER,
      ',',
      '\r\n',
    ),
  ],
  'a title, blank lines, a second header and a footer': [
    `Fleet report\n\n${text(MANY.slice(0, 300))}\n${text(MANY.slice(300))}Total,,,,,\n`,
  ],
  'semicolons, decimal commas and a legacy code page': [
    Buffer.from(
      text(
        noted(MANY, () => 'Köln'),
        HEADER.with(5, 'Straße'),
        ';',
      ).replace(/(?<=;\d\d)\./g, ','),
      'latin1',
    ),
  ],
  'UTF-16 with tabs': [
    Buffer.from(
      `\ufeff${text(
        noted(MANY, () => 'Łódź'),
        HEADER,
        '\t',
        '\r\n',
      )}`,
      'utf16le',
    ),
  ],
  'the vehicle on its first row alone': [
    without(
      1,
      byVehicle.map((row, i) => (i % 120 ? row.with(0, '') : row)),
    ),
  ],
  gzip: [gzipSync(text(MANY), { level: 0 })],
};

function jobsOf(contents, more = {}) {
  const files = contents.map((content, i) => ({ name: `day${i}.csv`, bytes: Uint8Array.from(Buffer.from(content)) }));
  const streamed = files.map(({ name, bytes }) => ({
    name,
    size: bytes.length,
    async *stream() {
      for (let at = 0; at < bytes.length; at += 1001) yield bytes.subarray(at, at + 1001);
    },
  }));
  const job = { settings: { method: 'raw' }, layers: ['positions', 'trips'], ...more };
  return {
    whole: { ...job, track: { kind: 'files', files } },
    large: { ...job, track: { kind: 'stream', files: streamed } },
  };
}

async function streamed(job, formats, host = {}) {
  const files = ['positions', 'trips'].flatMap((id) =>
    formats.map((format) => ({ id, file: createLayerFile(format) })),
  );
  const parts = [];
  const stages = [];
  const outcome = await streamJob(
    job,
    (part) => {
      parts.push(part);
      for (const { id, file } of files) if (id === part.spec.id) file.add(part);
    },
    { partBytes: PART_BYTES, progress: (progress) => stages.push(progress), ...host },
  );
  const texts = files.map(({ file }) => Buffer.concat([...file.chunks()]).toString());
  for (const { file } of files) file.close();
  return { ...outcome, texts, parts, stages };
}

const textsOf = (layers, formats) =>
  [layers.positions, layers.trips].flatMap((layer) => formats.map((format) => [...writeLayer(layer, format)].join('')));

describe('a track that is sorted out on disk', () => {
  it.each(Object.entries(CASES))('gives the files that reading it whole gives: %s', async (_, contents) => {
    const jobs = jobsOf(contents);
    const formats = ['csv', 'esrijson'];
    const [whole, large] = [await runJob(jobs.whole), await streamed(jobs.large, formats)];
    expect(large.stages.some(({ stage, rows }) => stage === 'reading' && rows)).toBe(true);
    expect(large.texts).toEqual(textsOf(whole.layers, formats));
    expect(large.summary).toEqual(whole.summary);
    const counts = ({ notices }) => notices.filter(({ code }) => code === 'rows-without-fix');
    expect(counts(large)).toEqual(counts(whole));
    let finalBelow = 0;
    for (const part of large.parts.filter(({ spec }) => spec.id === 'positions')) {
      finalBelow = Math.max(finalBelow, part.finalBelow);
      expect(Math.min(...part.order)).toBeGreaterThanOrEqual(finalBelow);
    }
  });

  it('says which rows are final, where each vehicle’s rows lie together', async () => {
    const { parts } = await streamed(jobsOf([text(byVehicle)]).large, []);
    const finals = parts
      .filter(({ spec, rowCount }) => spec.id === 'positions' && rowCount)
      .map((part) => part.finalBelow);
    expect([...new Set(finals)]).toEqual([2, 122, 242, 362, 482, 602, 722, 842]);
  });

  it('gives the same GeoJSON, and one GPX track a trip', async () => {
    const jobs = jobsOf([text(shuffled(MANY))]);
    const [geoJson, gpx] = (await streamed(jobs.large, ['geojson', 'gpx'])).texts;
    const wanted = textsOf((await runJob(jobs.whole)).layers, ['geojson', 'gpx']);
    expect(geoJson).toEqual(wanted[0]);
    expect(gpx.split(/<\/?trk>/).sort()).toEqual(wanted[1].split(/<\/?trk>/).sort());
  });

  it('reports each vehicle’s trips in time order, though the file has the latest first', async () => {
    const { parts } = await streamed(jobsOf([text(FEW.toReversed())]).large, []);
    const ids = parts.flatMap(({ spec, columns }) => (spec.id === 'trips' ? columns[0] : []));
    expect(ids.filter((id) => id.startsWith('1-'))).toEqual(Array.from({ length: 14 }, (_, trip) => `1-${trip}`));
  });

  it('names the file’s own line in what it says of a part', async () => {
    const rows = MANY.with(700, [...MANY[700], 'extra']);
    const { notices } = await streamed(jobsOf([text(rows)]).large, []);
    expect(notices.filter(({ code }) => code === 'long-rows')).toMatchObject([
      { message: expect.stringContaining('line 702') },
    ]);
  });

  it('refuses a mistyped period, though only positions are asked for', async () => {
    const { large } = jobsOf([text(MANY)], { layers: ['positions'], settings: { method: 'raw', periods: 'nonsense' } });
    await expect(streamed(large, [])).rejects.toMatchObject({ code: 'bad-setting' });
  });

  it('follows the jobs before it', async () => {
    const [first, second] = [jobsOf([text(MANY)], { name: 'a' }), jobsOf([text(FEW)], { name: 'b' })];
    const { layers } = await runJob([first.whole, second.whole]);
    expect((await streamed([first.large, second.large], ['csv'])).texts).toEqual(textsOf(layers, ['csv']));
  });

  it('is inspected as if it had been read whole', async () => {
    const jobs = jobsOf([text(MANY)]);
    const [whole, large] = [await inspectJob(jobs.whole), await inspectJob(jobs.large, { partBytes: PART_BYTES })];
    expect([large.trips, large.area, large.inputs]).toEqual([whole.trips, whole.area, whole.inputs]);
  });

  it('refuses a file of another format that is too large, before reading it', async () => {
    let chunks = 0;
    async function* stream() {
      for (;;) yield Buffer.from(chunks++ === 0 ? '<gpx>' : '<trk></trk>\n'.repeat(10_000));
    }
    const track = { kind: 'stream', files: [{ name: 'a.gpx', size: 600 * 2 ** 20, stream }] };
    await expect(runJob({ track, settings: { method: 'raw' } })).rejects.toMatchObject({
      code: 'too-large',
      file: 'a.gpx',
    });
    expect(chunks).toBeLessThan(10);
  });
});
