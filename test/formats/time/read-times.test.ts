import { failure, iso, read } from '../tracks/reading';

const table = (header, ...cells) =>
  `${header};lon;lat\n${cells.map((cell, i) => `${cell};13.${1000 + i};52.5`).join('\n')}\n`;
const times = async (header, cells, options = {}) =>
  iso((await read(table(header, ...cells), { tripGapS: 0, ...options })).track.timeMs);

describe('one moment in many spellings', () => {
  it.each([
    ['time', '2016-06-25T14:10:24Z'],
    ['time', '2016-06-25 14:10:24'],
    ['time', '2016-06-25T16:10:24+02:00'],
    ['time', '2016-06-25 16:10:24.000000+02'],
    ['time', '2016-06-25T07:10:24-0700'],
    ['time', '2016-06-25 19:40:24 +05:30'],
    ['time', '2016-06-25T16:10:24+02:00[Europe/Berlin]'],
    ['time', '2016-06-25 16:10:24 Europe/Berlin'],
    ['time', '2016-06-25 14:10:24 UTC'],
    ['time', '2016/6/25 14:10:24'],
    ['time', '2016:06:25 14:10:24'],
    ['time', '2016-06-25-14.10.24.000000'],
    ['time', '2016-06-25_14-10-24'],
    ['time', '20160625T141024Z'],
    ['time', '20160625T161024+02:00'],
    ['time', '20160625141024'],
    ['time', '20160625 141024'],
    ['time', '25/06/2016 14:10:24'],
    ['time', '25.06.2016 14:10:24,000'],
    ['time', '25.6.2016 14.10.24'],
    ['time', '25.06.16 14:10:24'],
    ['time', '6/25/2016 2:10:24 PM'],
    ['time', '6/25/16, 2:10:24\u202fp.m.'],
    ['time', '25-Jun-16 14:10:24'],
    ['time', '25-JUN-16 02.10.24.000000 PM'],
    ['time', '25JUN2016:14:10:24'],
    ['time', '25JUN16:14:10:24'],
    ['time', '25/Jun/2016:16:10:24 +0200'],
    ['time', 'June 25th, 2016 at 2:10:24 PM'],
    ['time', 'Jun 25 2016  2:10:24:000PM'],
    ['time', 'Sat, 25 Jun 2016 14:10:24 GMT'],
    ['time', 'Sat Jun 25 07:10:24 PDT 2016'],
    ['time', 'Sat Jun 25 2016 16:10:24 GMT+0200 (Central European Summer Time)'],
    ['time', '14:10:24 25/06/2016'],
    ['Zeit', '25. Juni 2016 14:10:24'],
    ['horodatage', 'sam. 25 juin 2016 14h10m24s'],
    ['fecha_hora', '25 de junio de 2016 2:10:24 p. m.'],
    ['Время', '25 июня 2016 г. 14:10:24'],
    ['時刻', '2016年6月25日 午後2時10分24秒'],
    ['Time (UTC+2)', '2016-06-25 16:10:24'],
    ['GPST', '2016/06/25 14:10:41.000'],
    ['anything', '2016-06-25 14:10:24'],
    ['timestamp', '1466863824'],
    ['timestamp', '1466863824,0'],
    ['timestamp', '1466863824000'],
    ['timestamp', '1466863824000000'],
    ['timestamp', '1466863824000000000'],
    ['timestamp', '1.466863824E+09'],
    ['time', '/Date(1466863824000)/'],
    ['millisSinceGpsEpoch', '1150899041000'],
    ['time', '42546.5905555556'],
    ['Date', '42546,5905555556'],
    ['date;time', '2016-06-25;14:10:24'],
    ['Datum;Uhrzeit', '25.06.2016;14.10.24'],
    ['date;time', '20160625;141024'],
    ['date;time', '42546;0.590555555556'],
    ['date;time', '2016-06-25;1899-12-30 14:10:24'],
    ['date;time', '1466812800000;14:10:24'],
    ['OPD_DATE;ACT_TIME', '25JUN2016:00:00:00;51024'],
    ['service_date;time', '2016-06-24;38:10:24'],
    ['service_date;seconds', '2016-06-24;137424'],
    ['LOCAL DATE;LOCAL TIME;UTC DATE;UTC TIME', '2016/06/26;00:10:24;2016/06/25;14:10:24'],
    ['server_time;gps_time', '2016-06-25 14:11:00;2016-06-25 14:10:24'],
    ['Date;idle_time', '2016-06-25 14:10:24;12'],
    ['year;month;day;hour;minute;second', '2016;6;25;14;10;24'],
    ['GPS week;GPS TOW', '1902;569441'],
    ['GPSWEEK;GPSSECONDSOFWEEK', '1902;569441'],
    ['time;timezone', '2016-06-25 16:10:24;Europe/Berlin'],
    ['week;iTOW', '1902;569441000'],
  ])('%s: %s', async (header, cell) => {
    expect(await times(header, [cell])).toEqual(['2016-06-25T14:10:24.000Z']);
  });

  it('adds milliseconds from the next column', async () => {
    expect(await times('time;MS', ['2016-06-25 14:10:24;200'])).toEqual(['2016-06-25T14:10:24.200Z']);
  });

  it('takes 12 AM as midnight and 12 PM as noon', async () => {
    expect(await times('time', ['6/25/2016 12:00:01 AM', '6/25/2016 12:00:01 PM'])).toEqual([
      '2016-06-25T00:00:01.000Z',
      '2016-06-25T12:00:01.000Z',
    ]);
  });

  it('takes a date alone, among times, as midnight', async () => {
    expect((await times('time', ['2016-06-25 23:59:59', '2016-06-26']))[1]).toBe('2016-06-26T00:00:00.000Z');
  });
});

describe('day and month', () => {
  it('asks when both orders fit, and names the line', async () => {
    const text = table('time', '03/04/2024 10:00:00');
    await expect(read(text)).rejects.toMatchObject(
      failure('ambiguous', /line 2: The date 03\/04\/2024 .*--date-order/),
    );
    expect(iso((await read(text, { dateOrder: 'dmy' })).track.timeMs)).toEqual(['2024-04-03T10:00:00.000Z']);
    expect(iso((await read(text, { dateOrder: 'mdy' })).track.timeMs)).toEqual(['2024-03-04T10:00:00.000Z']);
  });

  it.each([
    ['time', ['03/04/2024 10:00:00', '13/04/2024 10:00:00'], '2024-04-03'],
    ['time', ['03/04/2024 10:00:00', '03/14/2024 10:00:00'], '2024-03-04'],
    ['time', ['03/04/2024 23:59:59', '03/05/2024 00:00:01'], '2024-03-04'],
    ['time', ['03.04.2024 10:00:00'], '2024-04-03'],
    ['time', ['04/04/2024 10:00:00'], '2024-04-04'],
    ['time (mm/dd/yyyy)', ['03/04/2024 10:00:00'], '2024-03-04'],
    ['date;time', ['240304;235959', '240305;000001'], '2024-03-04'],
  ])('lets the column settle it: %s %j', async (header, cells, day) => {
    expect((await times(header, cells))[0].slice(0, 10)).toBe(day);
  });

  it('refuses a column in two orders, and an order that cannot be', async () => {
    await expect(times('time', ['13/04/2024 10:00:00', '04/14/2024 10:00:00'])).rejects.toMatchObject(
      failure('ambiguous', /more than one order/),
    );
    await expect(times('time', ['13/04/2024 10:00:00'], { dateOrder: 'mdy' })).rejects.toMatchObject(
      failure('ambiguous', /cannot be month/),
    );
  });
});

describe('zones', () => {
  const london = { timeZone: 'Europe/London' };

  it('assumes UTC and says so, only when nothing states a zone', async () => {
    expect((await read(table('time', '2024-07-01 10:00:00'))).codes).toContain('time-zone');
    expect((await read(table('time', '2024-07-01 10:00:00Z'))).codes).toEqual([]);
    expect((await read(table('time_utc', '2024-07-01 10:00:00'))).codes).toEqual([]);
  });

  it('knows daylight saving, and leaves stated zones alone', async () => {
    expect(await times('time', ['2024-01-01 10:00:00', '2024-07-01 10:00:00', '2024-07-02 10:00:00Z'], london)).toEqual(
      ['2024-01-01T10:00:00.000Z', '2024-07-01T09:00:00.000Z', '2024-07-02T10:00:00.000Z'],
    );
    expect(await times('time', ['1719828000'], london)).toEqual(['2024-07-01T10:00:00.000Z']);
  });

  it('follows each vehicle through the hour that repeats, in either row order', async () => {
    const clocks = ['00:59:00', '01:20:00', '01:40:00', '01:59:00', '01:01:00', '01:20:00', '01:45:00', '02:01:00'];
    const expected = ['23:59', '00:20', '00:40', '00:59', '01:01', '01:20', '01:45', '02:01'];
    for (const order of [clocks, clocks.toReversed()]) {
      const rows = ['a', 'b'].flatMap((bus) => order.map((clock) => `${bus};2024-10-27 ${clock}`));
      const { trips, codes } = await read(table('bus;time', ...rows), london);
      expect(trips.map(({ track }) => iso(track.timeMs).map((time) => time.slice(11, 16)))).toEqual([
        expected,
        expected,
      ]);
      expect(codes).toContain('repeated-hour');
    }
  });

  it('runs a service day’s seconds on evenly when the clocks change', async () => {
    expect(await times('date;act_time', ['2024-10-26;93595', '2024-10-26;93605'], london)).toEqual([
      '2024-10-27T00:59:55.000Z',
      '2024-10-27T01:00:05.000Z',
    ]);
  });

  it('asks about zones that it cannot know', async () => {
    await expect(times('time', ['2024-07-01 10:00:00 IST'])).rejects.toMatchObject(failure('ambiguous', /IST/));
    expect(await times('time', ['2024-07-01 10:00:00 IST'], { timeZone: 'Asia/Kolkata' })).toEqual([
      '2024-07-01T04:30:00.000Z',
    ]);
    await expect(times('time', ['2024-07-01 10:00:00'], { timeZone: 'Europe/Atlantis' })).rejects.toMatchObject(
      failure('bad-setting'),
    );
  });
});

describe('times without a date', () => {
  it('counts on across midnight', async () => {
    expect(await times('time', ['23:59:58', '00:00:01'], { startDate: '2024-02-29' })).toEqual([
      '2024-02-29T23:59:58.000Z',
      '2024-03-01T00:00:01.000Z',
    ]);
  });

  it.each([
    ['time', ['0', '1', '2.5'], [0, 1000, 2500]],
    ['time', ['0', '1000', '2000'], [0, 1000, 2000]],
    ['time_ms', ['0', '100', '200'], [0, 100, 200]],
    ['t', ['0', '120', '240', '360'], [0, 120_000, 240_000, 360_000]],
    ['time', ['095959', '100000'], [35_999_000, 36_000_000]],
    ['time', ['40000.25', '40000.5'], [40_000_250, 40_000_500]],
  ])('reads %s %j', async (header, cells, expected) => {
    const { track, codes } = await read(table(header, ...cells));
    expect([...track.timeMs]).toEqual(expected);
    expect(codes).toContain('no-date');
  });

  it('places a second of the week, and a week that has rolled over, by the start date', async () => {
    const options = { startDate: '2016-06-22' };
    expect(await times('tow', ['569441'], options)).toEqual(['2016-06-25T14:10:24.000Z']);
    expect(await times('week;tow', ['878;569441'], options)).toEqual(['2016-06-25T14:10:24.000Z']);
  });
});

describe('times that a spreadsheet has damaged', () => {
  it('spreads rows over their minute when the seconds are gone', async () => {
    const minutes = [0, 1, 1, 1, 2, 2].map((minute) => `6/25/2016 14:0${minute}`);
    const { track, codes } = await read(table('time', ...minutes));
    expect(iso(track.timeMs).map((time) => time.slice(14, 19))).toEqual([
      '00:40',
      '01:00',
      '01:20',
      '01:40',
      '02:00',
      '02:20',
    ]);
    expect(codes).toContain('times-without-seconds');
  });

  it('names the cause when only minutes and seconds are left', async () => {
    await expect(times('time', ['10:24.5', '10:24.7'])).rejects.toMatchObject(
      failure('bad-value', /line 2.*spreadsheet/),
    );
  });

  it('matches in row order when only dates are left', async () => {
    const { trips, codes } = await read(
      table('time', ...['24', '24', '24', '25', '25', '25'].map((day) => `2016-06-${day}`)),
    );
    expect(trips.map(({ track }) => iso(track.timeMs))).toEqual([
      [null, null, null],
      [null, null, null],
    ]);
    expect(codes).toContain('untimed-trips');
  });

  it.each([
    ['time', ['59:58', '59:59', '00:00'], ['00:59:58', '00:59:59', '01:00:00']],
    ['time (mm:ss)', ['12:00', '12:01'], ['00:12:00', '00:12:01']],
    ['time (hh:mm)', ['12:00', '12:01'], ['12:00:00', '12:01:00']],
  ])('tells minutes from hours in %s: %j', async (header, cells, expected) => {
    expect((await times(header, cells)).map((time) => time.slice(11, 19))).toEqual(expected);
  });

  it('never passes over a time column that it cannot read', async () => {
    await expect(times('time', ['soon', 'later'])).rejects.toMatchObject(failure('bad-value', /"soon" in column time/));
    expect(await times('time', ['soon', 'later'], { columns: { time: '' } })).toEqual([null, null]);
  });
});
