import { strToU8, zipSync } from 'fflate';
import { detectFile } from '../../../src/formats/inputs/detect';
import { failure, iso, read, rounded, textFile } from './reading';
import { POINTS, SAMPLES, sentence, TIMES } from './samples';

const pointsOf = (track) => rounded(track.lonDeg).map((lon, i) => [lon, rounded(track.latDeg)[i]]);

it.each(Object.entries(SAMPLES))('detects and reads %s, whatever its name', async (_, text) => {
  const file = textFile(text, 'drive.tif');
  const { trips, track } = await read(file);
  expect([trips.length, iso(track.timeMs), pointsOf(track)]).toEqual([1, TIMES, POINTS]);
  expect((await detectFile(file)).role).toBe('track');
});

it('reads KMZ, and passes over its pictures', async () => {
  const bytes = zipSync({
    'doc.kml': strToU8(SAMPLES['KML track']),
    'files/icon.png': Uint8Array.of(0x89, 0x50, 0x4e, 0x47),
  });
  const { trips, codes } = await read({ name: 'monday.kmz', bytes });
  expect([trips[0].id, pointsOf(trips[0].track), codes]).toEqual(['monday', POINTS, []]);
});

it.each([
  [
    'GeoJSON',
    JSON.stringify({
      type: 'Feature',
      properties: { time: TIMES[0], length_km: 3 },
      geometry: { type: 'LineString', coordinates: POINTS },
    }),
  ],
  ['KML', `<kml><Placemark><LineString><coordinates>${POINTS.join(' ')}</coordinates></LineString></Placemark></kml>`],
  ['GPX', `<gpx><rte>${POINTS.map(([lon, lat]) => `<rtept lon="${lon}" lat="${lat}"/>`).join('')}</rte></gpx>`],
  ['WKT', `id;geom\n1;LINESTRING (${POINTS.map((point) => point.join(' ')).join(', ')})\n`],
])('reads a %s line without times in vertex order', async (_, text) => {
  const { track, codes } = await read(text);
  expect([iso(track.timeMs), pointsOf(track), track.odometerM]).toEqual([[null, null], POINTS, undefined]);
  expect(codes).toContain('no-times');
});

it('keeps a GPX point’s extensions', async () => {
  const { trips, track } = await read(
    '<gpx><trk><trkseg><trkpt lat="1" lon="2"><extensions><a:b><a:speed>3.5</a:speed><a:hr>80</a:hr></a:b></extensions></trkpt></trkseg></trk></gpx>',
  );
  expect([trips[0].attributes, track.speedMps[0]]).toEqual([
    { names: ['speed', 'hr'], columns: [['3.5'], ['80']] },
    3.5,
  ]);
});

it('says what a file is when it is no track', async () => {
  await expect(read(`${'     2.11           O'.padEnd(60)}RINEX VERSION / TYPE\n`)).rejects.toMatchObject(
    failure('unknown-format', /RINEX 2.11.*--obs/),
  );
  await expect(read('<html><body>Sign in</body></html>')).rejects.toMatchObject(failure('unknown-format', /html/));
});

describe('NMEA', () => {
  const gga = (time, quality = 1) => sentence(`GPGGA,${time},5230.000,N,01324.000,E,${quality},08,1.0,40,M,,,,`);
  const rmc = (time, date, status = 'A') => sentence(`BDRMC,${time},${status},5230.000,N,01324.000,E,0,0,${date},,`);

  it('merges the sentences of an epoch', async () => {
    const { track } = await read(SAMPLES.NMEA);
    const first = ['heightM', 'satellites', 'hdop', 'speedMps', 'headingDeg'].map((name) => track[name][0]);
    expect(rounded(first, 3)).toEqual([500.5, 9, 0.9, 5.144, 90]);
  });

  it('carries a date both ways across midnight', async () => {
    const expected = ['1999-12-31T23:59:59.000Z', '2000-01-01T00:00:00.000Z', '2000-01-01T00:00:00.200Z'];
    expect(iso((await read(gga('235959') + rmc('000000.0', '010100') + gga('000000.2'))).track.timeMs)).toEqual(
      expected,
    );
    expect(iso((await read(rmc('235959', '311299') + gga('000000.0') + gga('000000.2'))).track.timeMs)).toEqual(
      expected,
    );
  });

  it('takes the start date when there is no other', async () => {
    expect(iso((await read(gga('100000'), { startDate: '2024-03-01' })).track.timeMs)).toEqual([TIMES[0]]);
  });

  it('keeps epochs without a fix, even before the receiver knows the time', async () => {
    const cold = sentence('GPGGA,,,,,,0,00,99.9,,,,,,');
    const { track } = await read(
      cold + cold + cold + cold + gga('100000', 0) + rmc('100001', '010324', 'V') + gga('100002'),
    );
    expect(rounded(track.lonDeg)).toEqual([NaN, NaN, 13.4, NaN, NaN, NaN, NaN]);
    expect(iso(track.timeMs)[0]).toBe(TIMES[0]);
  });

  it('finds sentences among a logger’s own text, and leaves out damaged ones', async () => {
    const { track, notices } = await read(
      `10:00 NMEA,${rmc('100000', '010324').trim()},170\n${gga('100001').replace('5230', '5930')}${gga('100002')}`,
    );
    expect([...track.latDeg]).toEqual([52.5, 52.5]);
    expect(notices[0].message).toMatch(/checksums.*: 1, the first on line 2/);
  });

  it('reads a log without checksums', async () => {
    expect((await read(SAMPLES.NMEA.replace(/\*../g, ''))).track.timeMs).toHaveLength(2);
  });
});
