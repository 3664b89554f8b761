import { readTrips } from '../../../src/formats/tracks/read-trips';
import { iso, read, rounded } from './reading';

const TIME = '2016-06-06T11:10:25.000Z';
const SECONDS = Date.parse(TIME) / 1000;
const three = (row) => [0, 1, 2].map(row);
const table = (header, row) => [header, ...three(row), ''].join('\n');
const fix = (i) => ({ time: SECONDS + i, lat: 52.505, lon: 13.375 });
const keyed = (key, value) => Object.fromEntries(three((i) => [key(i), value(i)]));

// Made-up rows under the headers that these programs write. Each starts at the same place and time.
it.each([
  [
    'Android GnssLogger',
    table(
      '# Raw,utcTimeMillis,TimeNanos,Svid,Cn0DbHz\n#\n# Fix,Provider,LatitudeDegrees,LongitudeDegrees,AltitudeMeters,UnixTimeMillis\n#',
      (i) =>
        `Raw,${SECONDS + i}000,1,5,33.1\nFix,NLP,52.6,13.4,,${SECONDS + i}000\nFix,GPS,52.505,13.375,75,${SECONDS + i}000`,
    ),
  ],
  [
    'Columbus',
    table(
      'INDEX,TAG,DATE,TIME,LATITUDE N/S,LONGITUDE E/W',
      (i) => `${i},T,160606,11102${5 + i},52.505000N,013.375000E`,
    ),
  ],
  [
    'Inertial Explorer',
    table(
      ' Week GPSTime Latitude Longitude H-Ell\n (weeks) (sec) (+/-D M S) (+/-D M S) (m)',
      (i) => `1900 12664${2 + i}.00  52 30 18.00000  13 22 30.00000  3.4`,
    ),
  ],
  [
    'RTKLIB in degrees, minutes and seconds',
    table(
      `% program : RTKLIB\n%  GPST  latitude(d'") longitude(d'") height(m) Q`,
      (i) => `2016/06/06 11:10:4${2 + i}.000  52 30 18.00000  13 22 30.00000  75.0 5`,
    ),
  ],
  ['ArduPilot', table('TimeUS,GMS,GWk,Lat,Lng', (i) => `${5 + i}123456,12664${2 + i}000,1900,52.505,13.375`)],
  [
    'Field Maps',
    table(
      'CreationDate,ESRIGNSS_LATITUDE,ESRIGNSS_LONGITUDE,ESRIGNSS_FIXDATETIME',
      (i) => `2016-06-06 11:20:0${i},52.505,13.375,2016-06-06 11:10:2${5 + i}`,
    ),
  ],
  [
    'a date with hour, minute and second apart',
    table('date,hour,minute,second,lat,lon', (i) => `2016-06-06,11,10,${25 + i},52.505,13.375`),
  ],
  ['year, month and day apart', table('year,month,day,time,lat,lon', (i) => `2016,6,6,11:10:${25 + i},52.505,13.375`)],
  ['a day of the year', table('year,doy,time,lat,lon', (i) => `2016,158,11:10:${25 + i},52.505,13.375`)],
  ['.NET ticks', table('time,lat,lon', (i) => `${62_135_596_800 + SECONDS + i}0000000,52.505,13.375`)],
  ['names cut short by dBASE', table('TIMESTAMP,GPS_LONGIT,GPS_LATITU', (i) => `${SECONDS + i},13.375,52.505`)],
  [
    'minutes and seconds in columns of their own',
    table('time,lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec', (i) => `${SECONDS + i},52,30,18,13,22,30`),
  ],
  [
    'a feed’s time and a stop’s place before the vehicle’s',
    table(
      'header.timestamp,stop_lat,stop_lon,bus_lat,bus_lon,vehicle.timestamp',
      (i) => `${SECONDS + i + 7},52.6,13.4,52.505,13.375,${SECONDS + i}`,
    ),
  ],
  [
    'pandas',
    JSON.stringify(
      Object.fromEntries(['time', 'lat', 'lon'].map((name) => [name, keyed(String, (i) => fix(i)[name])])),
    ),
  ],
  ['Firebase', JSON.stringify(keyed((i) => `-K${i}`, fix))],
  [
    'Strava',
    JSON.stringify({ latlng: { data: three(() => [52.505, 13.375]) }, time: { data: three((i) => SECONDS + i) } }),
  ],
])('reads %s', async (_, text) => {
  const { track } = await read(text);
  expect(iso(track.timeMs)).toEqual(three((i) => new Date(1000 * (SECONDS + i)).toISOString()));
  expect([rounded(track.lonDeg), rounded(track.latDeg)]).toEqual([three(() => 13.375), three(() => 52.505)]);
});

it('keeps the sign of degrees whose minutes are in the next column', async () => {
  const { track } = await read(table('lat_d,lat_m,lon_d,lon_m', () => '-33,15.0,-0,30.0'));
  expect([track.latDeg[0], track.lonDeg[0]]).toEqual([-33.25, -0.5]);
});

it('adds nanoseconds from the next column', async () => {
  const { track } = await read(table('stamp.sec,stamp.nanosec,lat,lon', (i) => `${SECONDS + i},200000000,52.5,13.4`));
  expect(iso(track.timeMs)[0]).toBe('2016-06-06T11:10:25.200Z');
});

it.each([
  ['two pairs of coordinates', 'raw_lat,raw_lon,snapped_lat,snapped_lon', '52.5,13.4,52.6,13.5', 'coordinate-columns'],
  ['a status that rules out most fixes', 'lat,lon,gps_status', '52.5,13.4,#', 'fix-column'],
  ['heights in millimetres', 'lat,lon,height', '52.5,13.4,75000', 'height-unit'],
])('tells of %s', async (_, header, row, code) => {
  const { codes } = await read(table(header, (i) => row.replace('#', i === 2 ? '1' : '0')));
  expect(codes).toContain(code);
});

it.each([
  ['odometer', 'km', (metres) => 80_000 + metres / 1000],
  ['odometer', 'mi', (metres) => 80_000 + metres / 1609.344],
  ['wheel_speed', 'km/h', () => 36],
])('finds from the fixes that %s is in %s', async (name, unit, reading) => {
  const rows = Array.from({ length: 101 }, (_, i) => `${SECONDS + i},${52.5 + i / 11_127},13.4,${reading(10 * i)}`);
  const { track, recognised } = await read([`time,lat,lon,${name}`, ...rows].join('\n'));
  expect(recognised.units.odometer).toBe(unit);
  expect(track.odometerM[100] - track.odometerM[0]).toBeCloseTo(1000, 3);
});

it.each([
  ['a00000001.gdbtable', 'file geodatabase'],
  ['track.bin', 'binary file'],
])('refuses %s with no word of its encoding', async (name, what) => {
  const notify = jest.fn();
  const bytes = new Uint8Array(400).map((_, i) => (i % 2 ? 0xe9 : 1 + (i % 7)));
  await expect(readTrips([{ name, bytes }], {}, notify)).rejects.toThrow(what);
  expect(notify).not.toHaveBeenCalled();
});
