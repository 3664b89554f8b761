import { strToU8, zipSync } from 'fflate';
import { readTrips } from '../../../src/formats/inputs/read-trips';
import { iso, read, rounded } from './reading';
import { SAMPLES, sentence, TIMES } from './samples';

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
    'a server’s time before the receiver’s',
    table('timestamp,gps_timestamp,lat,lon', (i) => `${SECONDS + 9 + 2 * i},${SECONDS + i},52.505,13.375`),
  ],
  [
    'GPS-Server',
    table('dt_server,dt_tracker,lat,lng', (i) => `2016-06-06 11:11:0${i},2016-06-06 11:10:2${5 + i},52.505,13.375`),
  ],
  [
    'ROS',
    table(
      '%time,field.header.stamp,field.latitude,field.longitude',
      (i) => `${SECONDS + i}400000000,${SECONDS + i}000000000,52.505,13.375`,
    ),
  ],
  [
    'a receiver’s time that is patchy',
    table('timestamp,gps_time,lat,lon', (i) => `${SECONDS + i},${i ? SECONDS + i - 1 : ''},52.505,13.375`),
  ],
  [
    'a receiver’s time that stops beside an odometer',
    table(
      'timestamp,gps_time,lat,lon,odometer_m',
      (i) => `${SECONDS + i},${SECONDS + Math.min(i, 1)},52.505,13.375,${i}`,
    ),
  ],
  [
    'a receiver’s time from 1980',
    table('timestamp,gps_time,lat,lon', (i) => `${SECONDS + i},${SECONDS + i - 315_964_783},52.505,13.375`),
  ],
  [
    'a device’s time without its zone',
    table('timestamp,device_time,lat,lon', (i) => `${SECONDS + i},2016-06-06 13:10:2${5 + i},52.505,13.375`),
  ],
  [
    'FIT records',
    table('timestamp,position_lat,position_long', (i) => `${SECONDS + i - 631_065_600},626409050,159569965`),
  ],
  [
    'names run together',
    table('pingtimestamp,acclat,acclng,rawlat,rawlng', (i) => `${SECONDS + i},0.5,0.25,52.505,13.375`),
  ],
  [
    'ExifTool',
    table(
      'GPSDateTime\tGPSLatitude\tGPSLongitude',
      (i) => `2016:06:06 11:10:2${5 + i}Z\t52 deg 30' 18.00" N\t13 deg 22' 30.00" E`,
    ),
  ],
  ['psql', table(' time | lat | lon\n------+-----+-----', (i) => ` ${SECONDS + i} | 52.505 | 13.375`)],
  ['named coordinates in one cell', table('time;place', (i) => `${SECONDS + i};{'lat': 52.505, 'lng': 13.375}`)],
  ['a cell of GeoJSON', table('time;geo', (i) => `${SECONDS + i};{'coordinates': [13.375, 52.505], 'type': 'Point'}`)],
  [
    'PostGIS in hexadecimal',
    table('time,geom', (i) => `${SECONDS + i},0101000020E61000000000000000C02A40713D0AD7A3404A40`),
  ],
  ['PostGIS with a CRS', table('time,geom', (i) => `${SECONDS + i},SRID=3857;POINT(1488898.19 6891956.09)`)],
  ['gpsd', three((i) => `{"class":"SKY","hdop":1}\n${JSON.stringify({ class: 'TPV', ...fix(i) })}`).join('\n')],
  ['a pair of texts', JSON.stringify(three((i) => ({ time: SECONDS + i, at: ['13.375', '52.505'] })))],
  [
    'local time before a count from 1970',
    table('date,time,epoch,lat,lon', (i) => `2016-06-06,04:10:2${5 + i},${SECONDS + i},52.505,13.375`),
  ],
  [
    'local time before UTC',
    table('Time,UTC Time,lat,lon', (i) => `2016-06-06 16:55:2${5 + i},2016-06-06 11:10:2${5 + i},52.505,13.375`),
  ],
  ['a zone at the end of a name', table('time_pdt,lat,lon', (i) => `2016-06-06 04:10:2${5 + i},52.505,13.375`)],
  ['a place in a name', table('Time (Asia/Tokyo),lat,lon', (i) => `2016-06-06 20:10:2${5 + i},52.505,13.375`)],
  ['an estimated time', table('time_est,lat,lon', (i) => `2016-06-06 11:10:2${5 + i},52.505,13.375`)],
  [
    'PM in the next column',
    table('date,time (UTC+2),half,lat,lon', (i) => `2016-06-06,1:10:2${5 + i},PM,52.505,13.375`),
  ],
  [
    'a date on the first row alone',
    table('date,time,lat,lon', (i) => `${i ? '' : '2016-06-06'},11:10:2${5 + i},52.505,13.375`),
  ],
  [
    'a vehicle on the first row alone',
    table('vehicle,time,lat,lon', (i) => `${i ? '' : 'B7'},${SECONDS + i},52.505,13.375`),
  ],
  ['decimal hours', table('date,Time (h),lat,lon', (i) => `2016-06-06,${(40_225 + i) / 3600},52.505,13.375`)],
  ['a time in brackets', table('time,lat,lon', (i) => `[06/Jun/2016:13:10:2${5 + i} +0200],52.505,13.375`)],
  ['a time with underscores', table('time,lat,lon', (i) => `2016_06_06_11_10_2${5 + i},52.505,13.375`)],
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

it('takes a bad cell of geometry for a row without a fix', async () => {
  const point = '0101000000000000000000F03F0000000000000040';
  const { track } = await read(table('time,geom', (i) => `${SECONDS + i},${i === 1 ? point.slice(0, 30) : point}`));
  expect([...track.latDeg]).toEqual([2, NaN, 2]);
});

const drive = (header, row) =>
  read([header, ...Array.from({ length: 100 }, (_, i) => `${52.5 + i / 1e4},13.4,${row(i)}`)].join('\n'));
const hhmmss = (i) => new Date(1000 * (SECONDS + i)).toISOString().slice(11, 19).replaceAll(':', '');

it.each([
  ['hhmmss and hundredths, as TinyGPS writes', (i) => `${hhmmss(i)}50`],
  ['hhmmss and thousandths', (i) => `${hhmmss(i)}500`],
  ['milliseconds of the day', (i) => 40_225_500 + 1000 * i],
])('tells %s by their values', async (_, clock) => {
  const times = iso((await drive('lat,lon,date,time', (i) => `2016-06-06,${clock(i)}`)).track.timeMs);
  expect([times[0], times[99]]).toEqual(['2016-06-06T11:10:25.500Z', '2016-06-06T11:12:04.500Z']);
});

it.each([
  ['ticks', (i) => 5000 + 1000 * i, false],
  ['ticks', (i) => 5000 + 1100 * i, true],
  ['fuel_mileage', (i) => 20 + (i % 7), false],
  ['wheel_temp', (i) => 20 + i, false],
])('uses %s as an odometer only if it counts distance', async (name, value, isUsed) => {
  const { track } = await drive(`lat,lon,time,${name}`, (i) => `${SECONDS + i},${value(i)}`);
  expect('odometerM' in track).toBe(isUsed);
});

it.each([
  ['Latitude (S),Longitude (W)', '33.25,70.5', [-33.25, -70.5]],
  ['lat_S,lon_W', '-33.25,-70.5', [-33.25, -70.5]],
  ['Latitude N/S,Longitude E/W', '33.25,70.5', [33.25, 70.5]],
])('follows the sides in %s', async (header, row, expected) => {
  const { track } = await read(table(header, () => row));
  expect([track.latDeg[0], track.lonDeg[0]]).toEqual(expected);
});

it('takes the seconds from a second column when a spreadsheet has dropped them from the first', async () => {
  const { track } = await read(
    table('datetime,timestamp,lat,lon', (i) => `2016-06-06 11:1${i},${SECONDS + 60 * i},52.5,13.4`),
  );
  expect(iso(track.timeMs)[0]).toBe(TIME);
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

describe('vehicles under a name that says nothing', () => {
  const fleet = (apartDeg) =>
    ['ordem,linha,stop,time,lat,lon']
      .concat(
        Array.from({ length: 120 }, (_, i) =>
          [
            `A${i % 3}`,
            i % 3 ? 1 : 2,
            `${i % 3}-${Math.floor(i / 30)}`,
            SECONDS + i,
            52.5 + i / 1e4,
            13.4 + (i % 3) * apartDeg,
          ].join(),
        ),
      )
      .join('\n');

  it('are told apart by the column that ends the leaps between them', async () => {
    const { trips, codes } = await read(fleet(0.01));
    expect(trips.map(({ id, track }) => [id, track.timeMs.length])).toEqual(three((i) => [`A${i}`, 40]));
    expect(codes).not.toContain('trip-fields');
  });

  it('are not looked for in a track that one vehicle could drive, or against the user’s word', async () => {
    expect((await read(fleet(0.0002))).trips).toHaveLength(1);
    expect((await read(fleet(0.01), { tripFields: [] })).trips).toHaveLength(1);
  });
});

describe('a column of zones', () => {
  const timesWith = async (name, zones, options = {}) => {
    const { trips } = await read(
      table(`time,lat,lon,${name}`, (i) => `2016-06-06 12:00:0${i},52.5,13.4,${zones[i]}`),
      { tripGapS: 0, ...options },
    );
    return iso(trips[0].track.timeMs).map((time) => time.slice(11, 19));
  };

  it.each([
    ['utc_offset', [5.5, '', -3]],
    ['utcOffset', [330, 330, -180]],
    ['tz_offset', [19800, 19800, -10800]],
    ['GMT offset', ['+0530', '+0530', '-0300']],
    ['UTCOfst', ['05:30', '05:30', '-03:00']],
    ['timezone', ['Asia/Kolkata', 'Asia/Kolkata', 'America/Sao_Paulo']],
  ])('is followed row by row: %s', async (name, zones) =>
    expect(await timesWith(name, zones)).toEqual(['06:30:00', '06:30:01', '15:00:02']),
  );

  it.each([
    ['leap seconds', 'utc_offset', 17, {}],
    ['minutes that may count westward', 'timezoneOffset', -120, {}],
    ['the user’s zone', 'utc_offset', 2, { timeZone: 'UTC' }],
  ])('is passed over for %s', async (_, name, value, options) =>
    expect(
      (
        await timesWith(
          name,
          three(() => value),
          options,
        )
      )[0],
    ).toBe('12:00:00'),
  );
});

describe('a receiver that has lost count of GPS weeks', () => {
  const log = (...fixes) =>
    fixes.map(([clock, date]) => sentence(`GPRMC,${clock},A,5230.3,N,01322.5,E,0,0,${date},,`)).join('');

  it('keeps its date, with a remedy that works', async () => {
    const text = log(['100000', '160704']);
    const { track, notices } = await read(text);
    expect(iso(track.timeMs)).toEqual(['2004-07-16T10:00:00.000Z']);
    expect(notices).toMatchObject([{ code: 'week-rollover', message: expect.stringContaining('to 2024-03-01') }]);
    expect(iso((await read(text, { startDate: '2024-03-01' })).track.timeMs)).toEqual(['2024-03-01T10:00:00.000Z']);
  });

  it('is followed across the moment itself', async () => {
    const { track } = await read(log(['235959', '060419'], ['000000', '220899']));
    expect(iso(track.timeMs)).toEqual(['2019-04-06T23:59:59.000Z', '2019-04-07T00:00:00.000Z']);
  });
});

it.each([
  ['uses', (i) => `5230.${i}`, [52.5, 52.501667, 52.503333]],
  ['leaves out', () => '5230.0', [NaN, NaN, NaN]],
])('%s NMEA that is void throughout, by whether it moves', async (_, lat, expected) => {
  const { track } = await read(three((i) => sentence(`GPRMC,10000${i},V,${lat(i)},N,01322.5,E,0,0,010324,,`)).join(''));
  expect(rounded(track.latDeg)).toEqual(expected);
});

it('reads a VBOX’s speed and satellites, and its day in UTC', async () => {
  const { track } = await read(SAMPLES.VBOX.replace('01/03/2024 @ 07:00', '29/02/2024 @ 23:59'));
  expect([iso(track.timeMs)[0], track.speedMps[0], track.satellites[0]]).toEqual([TIMES[0], 10, 9]);
});

it('names an OpenDocument spreadsheet and a FIT file for what they are', async () => {
  const sheet = zipSync({ mimetype: strToU8('application/x'), 'content.xml': strToU8('<a/>') });
  await expect(read({ name: 'a.ods', bytes: sheet })).rejects.toThrow(/OpenDocument.*xlsx/);
  await expect(read('\x0e\x10\0\0\0\0\0\0.FIT\0\0')).rejects.toThrow(/FIT file.*GPX/);
});

it('says nothing of the index in a KMZ', async () => {
  const index = '<kml><NetworkLink><Link><href>layers/a.kml</href></Link></NetworkLink></kml>';
  const bytes = zipSync({ 'doc.kml': strToU8(index), 'layers/a.kml': strToU8(SAMPLES['KML points']) });
  expect((await read({ name: 'a.kmz', bytes })).codes).toEqual([]);
});
