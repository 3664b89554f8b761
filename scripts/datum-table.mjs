// Usage: node scripts/datum-table.mjs [/usr/share/proj/proj.db] > src/formats/crs/datum-table.json
// Lists each datum's shifts to WGS 84 from PROJ's copy of the EPSG dataset and of Esri's codes. Needs sqlite3.
import { execFileSync } from 'node:child_process';

const database = process.argv[2] ?? '/usr/share/proj/proj.db';
const query = (sql) =>
  JSON.parse(execFileSync('sqlite3', ['-readonly', '-json', database, sql], { maxBuffer: 2 ** 28 }));

const WGS84 = 'EPSG:6326';
const ARCSEC_PER_RAD = (180 * 3600) / Math.PI;
const COORDINATE_FRAME_METHODS = [9607, 9636];
/** A datum that is never further than this from WGS 84 is taken to be WGS 84. */
const NEGLIGIBLE_SHIFT_M = 3;
/** The dataset's own value for a shift of unknown accuracy. */
const UNKNOWN_ACCURACY_M = 999;

const DATUM_OF = `(select auth_name, code, datum_auth_name || ':' || datum_code as datum from geodetic_crs
  where type like 'geographic%' and auth_name in ('EPSG', 'ESRI'))`;
const unit = (name) =>
  `(select conv_factor from unit_of_measure where auth_name = t.${name}_uom_auth_name and code = t.${name}_uom_code)`;

/** The current operations of one table, between datums, each with its area of use. */
function operations(table, columns, condition) {
  return query(`select ${columns} source.datum as source, target.datum as target, t.code, t.accuracy, t.method_code as method,
      e.name as area, e.west_lon as west, e.south_lat as south, e.east_lon as east, e.north_lat as north
    from ${table} t
    join ${DATUM_OF} source on source.auth_name = t.source_crs_auth_name and source.code = t.source_crs_code
    join ${DATUM_OF} target on target.auth_name = t.target_crs_auth_name and target.code = t.target_crs_code
    join usage u on u.object_table_name = '${table}' and u.object_auth_name = t.auth_name and u.object_code = t.code
    join extent e on e.auth_name = u.extent_auth_name and e.code = u.extent_code
    where not t.deprecated and ${condition} and (t.auth_name = 'EPSG' or 'ESRI' in (source.auth_name, target.auth_name))
      and not exists (select 1 from supersession where superseded_table_name = '${table}' and same_source_target_crs
        and replacement_table_name = '${table}' and superseded_auth_name = t.auth_name and superseded_code = t.code)
    order by t.code`).map((row) => ({
    ...row,
    accuracyM: row.accuracy ?? UNKNOWN_ACCURACY_M,
    isOffshore: /offshore/i.test(row.area) && !/onshore/i.test(row.area),
    box: [row.west, row.south, row.east < row.west ? row.east + 360 : row.east, row.north],
  }));
}

/** The seven values of proj's +towgs84. A rotation about a pivot is one about the centre, with another translation. */
function helmert({ method, tx, ty, tz, rx, ry, rz, ds, px, py, pz, lengthM, angleRad, scale }) {
  const sign = COORDINATE_FRAME_METHODS.includes(method) ? -1 : 1;
  const [a, b, c] = [rx, ry, rz].map((angle) => sign * angle * angleRad);
  const s = ds * scale;
  const moved = [s * px - c * py + b * pz, c * px + s * py - a * pz, -b * px + a * py + s * pz];
  return [...[tx, ty, tz].map((t, i) => t * lengthM - moved[i]), ...[a, b, c].map((r) => r * ARCSEC_PER_RAD), s * 1e6];
}

const helmerts = operations(
  'helmert_transformation',
  `tx, ty, tz, rx, ry, rz, scale_difference as ds, px, py, pz, ${unit('translation')} as lengthM,
    ${unit('rotation')} as angleRad, ${unit('scale_difference')} as scale,`,
  't.method_code in (9603, 9606, 9607, 9636, 1063)',
).map((row) => ({ ...row, values: helmert(row) }));
// A datum that counts from Paris or Ferro is otherwise the same as its twin.
const meridians = operations(
  'other_transformation',
  '',
  `t.method_code = 9601 and (select count(distinct prime_meridian_code) from geodetic_datum d
  where d.auth_name || ':' || d.code in (source.datum, target.datum)) = 2`,
).map((row) => ({
  ...row,
  accuracyM: 0,
  isTwin: true,
  values: [0, 0, 0, 0, 0, 0, 0],
}));
const grids = operations('grid_transformation', '', 't.method_code in (9613, 9615, 1074, 1075, 1087, 9655)');
const reversed = (link) => ({ ...link, source: link.target, target: link.source, values: link.values.map((v) => -v) });
const links = [...helmerts, ...meridians].flatMap((link) => [link, reversed(link)]);

const linksFrom = (datum) => links.filter(({ source }) => source === datum);
const direct = (datum) => linksFrom(datum).filter(({ target }) => target === WGS84);
const isSmall = ({ values }) => Math.hypot(...values.slice(0, 3)) < NEGLIGIBLE_SHIFT_M;
const areaOf = ({ box: [west, south, east, north] }) => Math.max(0, east - west) * Math.max(0, north - south);
const covers = (outer, inner) => outer.every((edge, i) => (i < 2 ? edge <= inner[i] : edge >= inner[i]));

/** Shifts are small enough that two in succession are their sum. */
function chained(first, second) {
  return {
    isIndirect: !first.isTwin,
    isOffshore: first.isOffshore || second.isOffshore,
    accuracyM: Math.min(first.accuracyM + second.accuracyM, UNKNOWN_ACCURACY_M),
    box: first.box.map((edge, i) => (i < 2 ? Math.max : Math.min)(edge, second.box[i])),
    values: first.values.map((value, i) => value + second.values[i]),
  };
}

/** Best first, as PROJ would choose among those that cover a place. One that would never be chosen is left out. */
function shiftsOf(datum) {
  const own = direct(datum);
  const indirect = linksFrom(datum).flatMap((first) =>
    direct(first.target)
      .filter((second) => own.length === 0 || first.isTwin || isSmall(second))
      .map((second) => chained(first, second)),
  );
  const rank = ({ isOffshore, isIndirect }) => (isOffshore ? 2 : isIndirect ? 1 : 0);
  return [...own.reverse(), ...indirect.filter((shift) => areaOf(shift) > 0)]
    .sort((a, b) => rank(a) - rank(b) || a.accuracyM - b.accuracyM || areaOf(a) - areaOf(b))
    .filter((shift, i, all) => !all.slice(0, i).some((better) => covers(better.box, shift.box)));
}

/** 1, 2, 3, 7 as "1-3 7". */
function ranges(codes) {
  const sorted = [...new Set(codes)].sort((a, b) => a - b);
  const ends = sorted.filter((code, i) => sorted[i + 1] !== code + 1);
  const starts = sorted.filter((code, i) => sorted[i - 1] !== code - 1);
  return starts.map((start, i) => (start === ends[i] ? start : `${start}-${ends[i]}`)).join(' ');
}

const horizontals = query(`select datum, auth_name as authority, code from ${DATUM_OF}
  union all select g.datum, p.auth_name, p.code from projected_crs p
  join ${DATUM_OF} g on g.auth_name = p.geodetic_crs_auth_name and g.code = p.geodetic_crs_code
  where p.auth_name in ('EPSG', 'ESRI') order by authority desc`);
// Where the two share a number, EPSG's meaning holds.
const datumOfCode = new Map(horizontals.map(({ code, datum }) => [Number(code), datum]));
for (const { code, part } of query(`select code, horiz_crs_code as part from compound_crs where auth_name = 'EPSG'`))
  datumOfCode.set(Number(code), datumOfCode.get(Number(part)));
const systems = [...datumOfCode].map(([code, datum]) => ({ code, datum }));
const names = query(`select auth_name || ':' || code as datum, name from geodetic_datum
  union all select auth_name || ':' || code, alt_name from alias_name where table_name = 'geodetic_datum'
  union all select datum_auth_name || ':' || datum_code, name from geodetic_crs where not deprecated`);
const datums =
  query(`select d.auth_name || ':' || d.code as datum, e.semi_major_axis as semiMajorM from geodetic_datum d
  join ellipsoid e on e.auth_name = d.ellipsoid_auth_name and e.code = d.ellipsoid_code
  where d.auth_name in ('EPSG', 'ESRI') and e.celestial_body_code = 'EARTH' order by d.deprecated, d.auth_name, d.code`);

const rounded = (value, decimals) => Number(value.toFixed(decimals));
const rows = datums.flatMap(({ datum, semiMajorM }) => {
  const shifts = shiftsOf(datum);
  const isCentred = Math.abs(semiMajorM - 6_378_137) < 0.5 && shifts.every(isSmall);
  const boxes = grids.filter(({ source }) => source === datum).sort((a, b) => areaOf(b) - areaOf(a));
  if (isCentred || datum === WGS84 || shifts.length + boxes.length === 0) return [];
  const of = (list) => list.filter((row) => row.datum === datum);
  return {
    // As `datumNamed` spells them.
    names: [...new Set(of(names).map(({ name }) => name.toLowerCase().replace(/^d_|[^a-z0-9]/g, '')))].join(' '),
    codes: ranges(of(systems).map(({ code }) => code)),
    shifts: shifts.map(({ box, accuracyM, values }) => [
      ...box.map((edge) => rounded(edge, 2)),
      rounded(accuracyM, 1),
      ...values.map((value, i) => rounded(value, i < 3 ? 4 : 6)).slice(0, values.slice(3).some(Boolean) ? 7 : 3),
    ]),
    grids: boxes
      .map(({ box }) => box.map((edge) => rounded(edge, 2)))
      .filter((box, i, all) => !all.slice(0, i).some((larger) => covers(larger, box))),
  };
});

const versions = query(`select value from metadata where key in ('EPSG.VERSION', 'ESRI.VERSION') order by key`);
const source = `EPSG dataset ${versions[0].value} (IOGP) and the codes of ${versions[1].value} (Esri), by scripts/datum-table.mjs`;
console.log(`{"source":"${source}","datums":[\n${rows.map((row) => JSON.stringify(row)).join(',\n')}\n]}`);
