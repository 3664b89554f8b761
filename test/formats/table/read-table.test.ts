import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { numberColumn, parseNumber } from '../../../src/formats/table/numbers';
import { readOdometer } from '../../../src/formats/inputs/read-odometer';
import { readTable } from '../../../src/formats/readers/table/read-table';
import { expectOnlyOurErrors } from '../damage';
import { failure, iso, read, textFile } from '../tracks/reading';

async function table(input, options = {}) {
  const codes = [];
  const file = typeof input === 'string' ? textFile(input) : input;
  return { ...(await readTable(file, options, ({ code }) => codes.push(code))), codes };
}

describe('layouts', () => {
  it.each([
    ['commas', 'id,lon,lat\na,1.5,2.5\nb,3.5,4.5\n'],
    ['no last line end', 'id,lon,lat\na,1.5,2.5\nb,3.5,4.5'],
    ['semicolons and decimal commas', 'id;lon;lat\r\na;1,5;2,5\r\nb;3,5;4,5\r\n'],
    ['quoted decimal commas', '"id","lon","lat"\n"a","1,5","2,5"\n"b","3,5","4,5"\n'],
    ['tabs, with some left over', 'id\tlon\tlat\t\t\ra\t1.5\t2.5\t\t\rb\t3.5\t4.5\t\t\r'],
    ['bars', 'id | lon | lat\na|1.5|2.5\nb|3.5|4.5\n'],
    ['aligned by spaces', '  id   lon   lat\n  a    1.5   2.5\n  b    3.5   4.5\n'],
    ['a separator line', 'sep=;\nid;lon;lat\na;1.5;2.5\nb;3.5;4.5\n'],
    ['padding with zero bytes', 'id,lon,lat\na\0\0,1.5\0,2.5\nb\0\0,3.5\0,4.5\n'],
    ['titles', 'Fleet report,,\nExported,2024-03-01,\n,,\nid,lon,lat\na,1.5,2.5\nb,3.5,4.5\n'],
    ['remarks', '# Logger 2, version 1.3\n#id,lon,lat\na,1.5,2.5\n# paused\nb,3.5,4.5\n'],
    ['empty rows and columns', '\n,id,lon,lat\n\n,a,1.5,2.5\n,,,\n,b,3.5,4.5\n\n'],
    ['two files joined', 'id,lon,lat\na,1.5,2.5\nid,lon,lat\nb,3.5,4.5\n'],
    ['a total', 'id,lon,lat\na,1.5,2.5\nb,3.5,4.5\nTotal,5,7\n(2 rows)\n'],
  ])('%s', async (_, text) => {
    const result = await table(text);
    expect([result.names, result.columns[0]]).toEqual([
      ['id', 'lon', 'lat'],
      ['a', 'b'],
    ]);
    expect([...numberColumn(result, 1), ...numberColumn(result, 2)]).toEqual([1.5, 3.5, 2.5, 4.5]);
  });

  it('keeps cells as written, and counts lines through quoted line ends', async () => {
    const { columns, lines } = await table('id,note,v\n007,"say ""hi"",\nthen go",12.0\n008,=1+1,\n');
    expect(columns).toEqual([
      ['007', '008'],
      ['say "hi",\nthen go', '=1+1'],
      ['12.0', null],
    ]);
    expect([...lines]).toEqual([2, 4]);
  });

  it('keeps quoted line ends whole in a long file', async () => {
    const { columns } = await table(`n,note\n${Array.from({ length: 8000 }, (_, i) => `${i},"a\nb\nc"\n`).join('')}`);
    expect([columns[0].length, columns[0].at(-1), [...new Set(columns[1])]]).toEqual([8000, '7999', ['a\nb\nc']]);
  });

  it('is not misled by separators inside quotes', async () => {
    expect((await table('a,b,c\n1,"\n;\n;",2\n')).names).toEqual(['a', 'b', 'c']);
  });

  it('is not misled by a list in every row', async () => {
    const rows = Array.from({ length: 50 }, (_, i) => `${i}.5,2.5,a;b|c\n`).join('');
    expect((await table(`lon,lat,tags\n${rows}`)).names).toEqual(['lon', 'lat', 'tags']);
  });

  it('joins a row of units to the names, and makes names unique', async () => {
    expect((await table('time,v,v,\ns,km/h,km/h,\n1,2,3,4\n')).names).toEqual([
      'time [s]',
      'v [km/h]',
      'v [km/h]_2',
      'column_4',
    ]);
  });

  it('lines up R’s header with its numbered rows', async () => {
    expect((await table('"lon" "lat"\n"1" 1.5 2.5\n"2" 3.5 4.5\n')).names).toEqual(['column_1', 'lon', 'lat']);
  });

  it('reads an OziExplorer track', async () => {
    const preamble =
      'Geolife trajectory\r\nWGS 84\r\nAltitude is in Feet\r\nReserved 3\r\n0,2,255,My Track,0,0,2,8421376\r\n0\r\n';
    const { track } = await read(`${preamble}52.5001,13.4001,0,100,42546.5905555556,2016-06-25,14:10:24\r\n`);
    expect([...track.lonDeg, ...track.heightM, ...iso(track.timeMs)]).toEqual([
      13.4001,
      30.48,
      '2016-06-25T14:10:24.000Z',
    ]);
  });
});

describe('damage', () => {
  it('loses no row to a stray quote', async () => {
    const { columns, codes } = await table('id,v\na,1\n"b,2\nc,3\n');
    expect([columns[1], codes]).toEqual([['1', '2', '3'], ['stray-quotes']]);
  });

  it('warns of a long row and of a cut-off end', async () => {
    expect((await table('id,v\na,1.5\nb,c,2.5\nd,3.5\n')).codes).toEqual(['long-rows']);
    expect((await table('id,v\na,1.55\nb,2.55\nc,3.55\nd,4')).codes).toEqual(['cut-off']);
  });

  it('refuses commas that mark both decimals and cells', async () => {
    await expect(table('time,id,lon,lat\n10:00:00,a,13,4001,52,5001\n')).rejects.toMatchObject(
      failure('ambiguous', /line 2/),
    );
  });

  it('refuses binary files, and tables beyond the limit', async () => {
    await expect(
      table({ name: 'a', bytes: Uint8Array.from({ length: 999 }, (_, i) => i % 251) }),
    ).rejects.toMatchObject(failure('unknown-format'));
    await expect(table('1,'.repeat(3000))).rejects.toMatchObject(failure('too-large'));
  });
});

describe('numbers', () => {
  it.each([
    ['1,234.5', 'point', 1234.5],
    ['1.234,5', 'comma', 1234.5],
    ['1\u00a0234,5', 'comma', 1234.5],
    ["1'234.5", 'point', 1234.5],
    ['1,23,456', 'point', 123456],
    ['  12.5 km/h', 'point', 12.5],
    ['="12.5"', 'point', 12.5],
    ['(12.5)', 'point', -12.5],
    ['１２．５', 'point', 12.5],
    ['-1.25E+2', 'point', -125],
    ['0x10', 'point', NaN],
    ['1.2.3', 'point', NaN],
    ['#DIV/0!', 'point', NaN],
    [' ', 'point', NaN],
  ])('%s', (cell, mark, value) => expect(parseNumber(cell, mark)).toBe(value));

  it('reads 1,234 as the rest of the table shows, and otherwise asks', async () => {
    expect([...numberColumn(await table('a;b\n1,234;0,5\n'), 0)]).toEqual([1.234]);
    expect([...numberColumn(await table('a;b\n1,234;0.5\n'), 0)]).toEqual([1234]);
    expect([...numberColumn(await table('a;b\n98.470 m;0,5\n'), 0)]).toEqual([98.47]);
    expect([...numberColumn(await table('a;b\n1,234;5\n', { decimalMark: 'comma' }), 0)]).toEqual([1.234]);
    const unclear = await table('a;b\n1,234;5\n');
    expect(() => numberColumn(unclear, 0)).toThrow(/line 2.*--decimal-mark/);
  });
});

describe('workbooks', () => {
  /** A pair is a serial date and its style: 1 shows a date and time, 2 a date, and 3 a time. */
  function workbook(sheets, properties = '') {
    const cell = (value, r, c) => {
      const place = `r="${'ABCDEF'[c]}${r + 1}"`;
      if (typeof value === 'string') return `<c ${place} t="inlineStr"><is><t>${value}</t></is></c>`;
      const [number, style = 0] = [value].flat();
      return `<c ${place} s="${style}"><v>${number}</v></c>`;
    };
    const names = Object.keys(sheets);
    const relation = (id, type, target) =>
      `<Relationship Id="${id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${type}" Target="${target}"/>`;
    const parts = {
      'xl/workbook.xml': `<workbook xmlns:r="r">${properties}<sheets>${names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="s${i}"/>`).join('')}</sheets></workbook>`,
      'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, i) => relation(`s${i}`, 'worksheet', `worksheets/${i}.xml`)).join('')}${relation('y', 'styles', 'styles.xml')}</Relationships>`,
      'xl/styles.xml': `<styleSheet><cellXfs>${[0, 22, 14, 21].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
    };
    names.forEach((name, i) => {
      const rows = sheets[name].map(
        (row, r) => `<row r="${r + 1}">${row.map((value, c) => cell(value, r, c)).join('')}</row>`,
      );
      parts[`xl/worksheets/${i}.xml`] = `<worksheet><sheetData>${rows.join('')}</sheetData></worksheet>`;
    });
    return {
      name: 'book',
      bytes: zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]))),
    };
  }

  const seconds = Array.from({ length: 50 }, (_, i) => 51_000 + i);
  const book = workbook({
    Notes: [['Made by the depot']],
    Whole: [
      ['Bus 7'],
      [],
      ['time', 'lon', 'lat'],
      ...seconds.map((s) => [[(42546 + s / 86400).toPrecision(15), 1], 13.4, 52.5]),
    ],
    Apart: [
      ['date', 'time', 'lon', 'lat'],
      ...seconds.map((s) => [[42546, 2], [(s / 86400).toPrecision(15), 3], 13.4, 52.5]),
    ],
  });
  const expected = seconds.map((s) => Date.UTC(2016, 5, 25, -2, 0, s));

  it('reads the longest sheet, with its dates to the millisecond in the user’s zone', async () => {
    const { track, codes } = await read(book, { timeZone: 'Europe/Berlin' });
    expect([...track.timeMs]).toEqual(expected);
    expect(codes).toContain('sheet-chosen');
  });

  const parts = unzipSync(
    workbook({
      A: [
        ['time', 'lon', 'lat'],
        [[42546.5, 1], 13.4, 52.5],
      ],
      B: [['x']],
    }).bytes,
  );
  it.each(Object.keys(parts))('gives only our own errors when %s is damaged', (path) => {
    return expectOnlyOurErrors(parts[path], (bytes) =>
      read({ name: 'book', bytes: zipSync({ ...parts, [path]: bytes }, { level: 0 }) }),
    );
  });

  it('takes the sheet of fixes as the track, and a longer one of readings as the odometer', async () => {
    const both = workbook({
      Codes: [['code'], ...seconds.concat(seconds).map((s) => [s])],
      Wheel: [['time', 'odometer_m'], ...seconds.map((s) => [s, 3 * s])],
      Fixes: [
        ['time', 'lon', 'lat'],
        [51_000, 13.4, 52.5],
        [51_001, 13.5, 52.5],
      ],
    });
    expect([...(await read(both)).track.lonDeg]).toEqual([13.4, 13.5]);
    expect((await readOdometer([both], {}, () => undefined)).log.distanceM).toHaveLength(50);
  });

  it('passes over a sheet that is a chart', async () => {
    const [whole, path] = [unzipSync(book.bytes), 'xl/_rels/workbook.xml.rels'];
    whole[path] = strToU8(strFromU8(whole[path]).replace('/worksheet"', '/chartsheet"'));
    expect((await read({ name: 'book', bytes: zipSync(whole) })).track.timeMs).toHaveLength(50);
  });

  it('joins a date and a time that count from 1904', async () => {
    const rows = [0.5, 0.51].map((clock) => [[41084, 2], [clock, 3], 13.4, 52.5]);
    const { track } = await read(
      workbook({ Mac: [['date', 'time', 'lon', 'lat'], ...rows] }, '<workbookPr date1904="1"/>'),
    );
    expect(track.timeMs[0]).toBe(Date.UTC(2016, 5, 25, 12));
  });

  it('reads the sheet that the user names', async () => {
    const { track, recognised } = await read(book, { timeZone: 'Europe/Berlin', sheet: 'apart' });
    expect([[...track.timeMs], recognised.columns.date]).toEqual([expected, 'date']);
    await expect(read(book, { sheet: 'x' })).rejects.toMatchObject(failure('bad-setting', /Notes, Whole, Apart/));
  });
});
