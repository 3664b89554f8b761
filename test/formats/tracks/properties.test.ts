import fc from 'fast-check';
import { gzipSync, strToU8, zipSync } from 'fflate';
import { OmmgpsError } from '../../../src/engine/errors';
import { detectFile } from '../../../src/formats/inputs/detect';
import { readDetections } from '../../../src/formats/inputs/read-detections';
import { readOdometer } from '../../../src/formats/inputs/read-odometer';
import { parseNumber } from '../../../src/formats/table/numbers';
import { read } from './reading';
import { SAMPLES } from './samples';

/** For a longer search: FUZZ_RUNS=50000 FUZZ_SEED=2 npx jest tracks/properties */
const runs = (numRuns) => ({
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? numRuns),
});

const texts = [
  ...Object.values(SAMPLES),
  'week;tow;speed [km/h];bus;lat;lon\n1902;569441;3,5;a;5230.12N;01324.5E\n1902;569442;4,5;a;5230.13N;01324.6E\n',
  '1.5 13.4001 52.5001\n2.5 13.4002 52.5002\n',
  'trip,OPD_DATE,ACT_TIME,METERS,position\n1,25JUN2016:00:00:00,90000,5,POINT (1 2)\n1,6/25/16,90005,9,POINT (1 3)\n',
].map((text) => strToU8(text));
const packed = [
  gzipSync(texts[0], { mtime: 0 }),
  zipSync({ a: texts[0], b: texts[3] }, { mtime: '2024-01-01' }),
  Uint8Array.of(0x1f, 0x9d, 0x90, ...texts[0]),
];
const original = fc.constantFrom(...texts, ...packed);
const insertion = fc.oneof(
  fc.uint8Array({ maxLength: 4 }),
  fc
    .constantFrom(...'" , ; \n - . : null [] {} 1e999 99999999999999999999 __proto__ constructor <a> </a>'.split(' '))
    .map((text) => strToU8(text)),
  fc
    .tuple(original, fc.nat(), fc.nat(60))
    .map(([bytes, at, length]) => bytes.subarray(at % bytes.length).subarray(0, length)),
);
const edit = fc.tuple(fc.nat(), fc.oneof(fc.nat(3), fc.nat(30), fc.constant(Infinity)), insertion);
const damaged = fc.tuple(original, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([start, edits]) =>
  edits.reduce((bytes, [place, cut, added]) => {
    const at = place % (bytes.length + 1);
    return Uint8Array.of(...bytes.subarray(0, at), ...added, ...bytes.subarray(at + cut));
  }, start),
);

/** Byte damage seldom leaves JSON valid, so this swaps one of its values for any other. */
const reshaped = fc
  .tuple(
    fc.constantFrom(...Object.values(SAMPLES).filter((text) => /^[[{]/.test(text) && !text.endsWith('\n'))),
    fc.nat(30),
    fc.jsonValue({ maxDepth: 2 }),
  )
  .map(([text, target, replacement]) => {
    let count = 0;
    return strToU8(JSON.stringify(JSON.parse(text, (_, value) => (count++ === target ? replacement : value))));
  });

const ourErrorOnly = (promise) => promise.catch((error) => expect(error).toBeInstanceOf(OmmgpsError));

function expectSound({ trips, recognised }) {
  const order = trips.flatMap((trip) => [...trip.inputOrder]).sort((a, b) => a - b);
  expect(order).toEqual([...order.keys()]);
  expect(order.length).toBeGreaterThanOrEqual(recognised.rowCount);
  expect(new Set(trips.map(({ id }) => id)).size).toBe(trips.length);
  for (const { track, attributes, inputOrder } of trips) {
    for (const column of [...Object.values(track), ...attributes.columns])
      expect(column).toHaveLength(inputOrder.length);
    expect(track.timeMs).toEqual(track.timeMs.toSorted());
    expect(
      track.latDeg.some((lat, i) => Math.abs(lat) > 90 || Number.isNaN(lat) !== Number.isNaN(track.lonDeg[i])),
    ).toBe(false);
  }
}

it('gives sound trips or our own error for cut, spliced and corrupted files', async () => {
  const property = fc.asyncProperty(fc.oneof(damaged, damaged, reshaped), async (bytes) => {
    const file = { name: 'damaged', bytes };
    await detectFile(file);
    const result = await ourErrorOnly(read(file));
    if (result) expectSound(result);
    await ourErrorOnly(readOdometer([file], {}, () => undefined));
    await ourErrorOnly(readDetections([file], {}, () => undefined));
  });
  await fc.assert(property, runs(500));
});

it('keeps any text in any CSV dialect', async () => {
  const note = fc.stringOf(fc.constantFrom(...'ab ,;\t|"\n\'=é時1.'), { maxLength: 12 });
  const property = fc.asyncProperty(
    fc.array(note, { minLength: 1, maxLength: 8 }),
    fc.constantFrom(...',;\t|'),
    fc.constantFrom('\n', '\r\n'),
    async (notes, separator, end) => {
      const rows = notes.map((text, i) => [`2024-03-01T10:00:0${i}Z`, `"${text.replaceAll('"', '""')}"`, 13.4, 52.5]);
      const { trips } = await read(
        [['time', 'note', 'lon', 'lat'], ...rows].map((row) => row.join(separator)).join(end),
      );
      expect(trips[0].attributes.columns[1]).toEqual(notes.map((text) => text || null));
    },
  );
  await fc.assert(property, runs(100));
});

it('reads any moment as Intl writes it, in any language and zone', async () => {
  const style = fc.constantFrom(
    ['en-US', 'short', 'mdy'],
    ['en-GB', 'short', 'dmy'],
    ['en-US', 'long'],
    ['de', 'medium'],
    ['de', 'long'],
    ['fr', 'medium'],
    ['es', 'long'],
    ['it', 'medium'],
    ['nl', 'medium'],
    ['pt', 'long'],
    ['pl', 'long'],
    ['sv', 'short'],
    ['fi', 'short'],
    ['ru', 'medium'],
    ['ja', 'long'],
    ['zh', 'long'],
    ['ko', 'long'],
  );
  const zone = fc.constantFrom('UTC', 'America/Los_Angeles', 'Australia/Lord_Howe', 'Asia/Kathmandu');
  const property = fc.asyncProperty(
    fc.integer({ min: 1e9, max: 2e9 }),
    style,
    zone,
    async (seconds, [locale, dateStyle, dateOrder], timeZone) => {
      const format = new Intl.DateTimeFormat(locale, { dateStyle, timeStyle: 'medium', timeZone });
      const { track, codes } = await read(`time;lon;lat\n${format.format(seconds * 1000)};13.4;52.5\n`, {
        timeZone,
        dateOrder,
      });
      if (codes.includes('repeated-hour')) expect(format.format(track.timeMs[0])).toBe(format.format(seconds * 1000));
      else expect(track.timeMs[0]).toBe(seconds * 1000);
    },
  );
  await fc.assert(property, runs(150));
});

it('reads numbers exactly as JavaScript does', () => {
  const written = fc
    .tuple(fc.double({ min: -1e9, max: 1e9, noNaN: true }), fc.nat(12))
    .map(([value, places]) => value.toFixed(places));
  fc.assert(
    fc.property(written, (text) => parseNumber(text) === Number(text)),
    runs(500),
  );
});
