import { boundsOverlap, padBounds, type Bounds } from '../../engine/geodesy/bounds';
import { distanceM } from '../../engine/geodesy/distance';
import { joined, msg, type Message } from '../../engine/message';
import { mergeOptions, type ReadOptions } from '../read-options';
import { pairsByContent } from '../table/coordinate-columns';
import { tableCoordinates, type Coordinates } from '../table/coordinates';
import { namedColumns, rankOf } from '../table/find-column';
import { selectRows, type Rows } from '../table/rows';
import { sampledQuantile } from '../table/statistics';
import type { Table } from '../table/table';
import { hasPositions } from '../tracks/row-positions';
import { isOpen, type Question, type Rival } from './decide';
import { unlessRefused, type Inquiry, type Witnesses } from './inquiry';
import { spreadRows } from './sample';

interface Place extends Rival {
  /** Of the middle of the fixes. */
  lonDeg: number;
  latDeg: number;
  /** The number of different positions. */
  variety: number;
  /** False when the names speak against it, or do not speak of it. */
  isNamed: boolean;
}

type Proposal = Pick<Place, 'options' | 'prior' | 'isNamed'>;

const GLANCE_ROWS = 300;
const PRIOR = { otherOrder: 1.3, otherPair: 1.3, letterIsNoSide: 1.5, againstNames: 4, unnamed: 6, lostSign: 6 };
/** By `townLevel`. The most is too little to overrule a reading without a notice. */
const MISFIT_OF_EMPTINESS = [3.3, 1.6, 0.4, 0];
const MISFIT = { antarctic: 4, inTheZoneGiven: -3, standsStill: 6, farFromLines: 12 };
const NEAR_M = 30_000;
const SIDES = { west: msg`in the west`, south: msg`in the south`, 'south-west': msg`in the south and west` };

const ORDER: Omit<Question<Place>, 'rivals'> = {
  code: 'axis-order',
  overrules: ({ prior }) => prior >= PRIOR.againstNames,
  took: (taken, other) => msg`Positions were read as ${taken}, not as ${other}.`,
};

const pairOf = ({ names }: Table, lon: number, lat: number): ReadOptions => ({
  columns: { lon: names[lon], lat: names[lat] },
});

/** The same columns the other way round, or with a sign that they lack. */
function variantsOf(table: Table, plain: Coordinates): Proposal[] {
  const { columns, reading, orderIsGuessed, unit } = plain;
  if (unit !== 'degrees' || (columns.lonSide ?? columns.latSide) !== undefined) return [];
  const [{ lon, lat }, isNamed] = [columns, false];
  if (lon !== undefined && lat !== undefined && reading.hemisphere !== 'as-written') {
    const isBareLetter = [lon, lat].every((column) => !/[[(]|west|south|\b[WS]$/.test(table.names[column]));
    const prior = isBareLetter ? PRIOR.letterIsNoSide : PRIOR.againstNames;
    return [{ options: { hemisphere: 'as-written' }, prior, isNamed }];
  }
  const swap: ReadOptions =
    lon !== undefined && lat !== undefined
      ? pairOf(table, lat, lon)
      : { axisOrder: reading.axisOrder === 'lat-lon' ? 'lon-lat' : 'lat-lon' };
  return [
    { options: swap, prior: orderIsGuessed ? PRIOR.otherOrder : PRIOR.againstNames, isNamed },
    ...(['west', 'south', 'south-west'] as const).map((hemisphere) => ({
      options: { hemisphere },
      prior: PRIOR.lostSign,
      isNamed,
    })),
  ];
}

/** The likes of raw_lat and snapped_lat, and any two columns that are written as coordinates are. */
function otherPairs(table: Table, plain: Coordinates | undefined): Proposal[] {
  const [lons, lats] = [namedColumns(table, 'lon'), namedColumns(table, 'lat')];
  const taken = lats.find(({ column }) => column === plain?.columns.lat);
  const named = lats.flatMap((lat) => {
    const [lon] = lons
      .filter(({ column }) => column !== plain?.columns.lon)
      .sort((a, b) => Math.abs(a.column - lat.column) - Math.abs(b.column - lat.column));
    if (!taken || lat === taken || lat.fit === 'loose' || !lon) return [];
    const prior = PRIOR.otherPair + 3 * (rankOf(table, lat) - rankOf(table, taken));
    return { options: pairOf(table, lon.column, lat.column), prior, isNamed: true };
  });
  const used = Object.values(plain?.columns ?? {});
  const unnamed = pairsByContent(table)
    .filter((pair) => !pair.every((column) => used.includes(column)))
    .flatMap(([first, second]) => {
      const prior = (plain ? PRIOR.unnamed : 0) + (second === first + 1 ? 0 : PRIOR.otherPair);
      return [pairOf(table, first, second), pairOf(table, second, first)].map((options) => ({
        options,
        prior,
        isNamed: false,
      }));
    });
  return [...named, ...(plain || table.rowCount >= 5 ? unnamed : [])];
}

function labelOf(table: Table, { columns, reading }: Coordinates): Message {
  const { lon = 0, lat = 0, position } = columns;
  const side = reading.hemisphere && reading.hemisphere !== 'as-written' && SIDES[reading.hemisphere];
  if (position === undefined)
    return joined([msg`longitude in ${table.names[lon]} and latitude in ${table.names[lat]}`, side], ', ');
  const name = table.names[position];
  const order = reading.axisOrder === 'lat-lon' ? msg`latitude first in ${name}` : msg`longitude first in ${name}`;
  return joined([order, side], ', ');
}

function placeOf(table: Table, read: Coordinates, proposal: Proposal): Place | undefined {
  const rows = [...read.lonDeg.keys()].filter((row) => Math.abs(read.lonDeg[row]) + Math.abs(read.latDeg[row]) > 0);
  if (rows.length === 0) return undefined;
  const middle = (values: Float64Array): number =>
    sampledQuantile(
      rows.map((row) => values[row]),
      0.5,
    );
  const variety = new Set(rows.map((row) => read.lonDeg[row] + read.latDeg[row])).size;
  const [lonDeg, latDeg] = [middle(read.lonDeg), middle(read.latDeg)];
  return { ...proposal, label: labelOf(table, read), misfit: 0, lonDeg, latDeg, variety };
}

async function weighByTowns(places: Place[], timeZone: string | undefined): Promise<void> {
  const { townLevel } = await import('./towns');
  const zoneAt = timeZone?.includes('/') ? (await import('@photostructure/tz-lookup')).default : undefined;
  for (const place of places) {
    place.misfit += MISFIT_OF_EMPTINESS[townLevel(place.lonDeg, place.latDeg)];
    if (place.latDeg < -60) place.misfit += MISFIT.antarctic;
    if (zoneAt && zoneAt(place.latDeg, place.lonDeg) === timeZone) place.misfit += MISFIT.inTheZoneGiven;
  }
}

function weighByLines(places: Place[], lines: Bounds): void {
  const near = padBounds(lines, NEAR_M);
  for (const place of places) {
    const { lonDeg, latDeg } = place;
    if (!boundsOverlap(near, { westDeg: lonDeg, eastDeg: lonDeg, southDeg: latDeg, northDeg: latDeg }))
      place.misfit += MISFIT.farFromLines;
  }
}

/** A format that fixes the order of its coordinates is doubted only once they have missed the lines. */
async function whichOrder(
  { lonDeg, latDeg }: NonNullable<Rows['geometry']>,
  witnesses: Witnesses,
): Promise<Question<Place> | undefined> {
  const lines = witnesses.missedLines ? await witnesses.bounds?.() : undefined;
  if (!lines) return undefined;
  const [x, y] = [lonDeg, latDeg].map((values) => sampledQuantile(values.filter(Boolean), 0.5));
  const common = { misfit: 0, variety: 0, isNamed: false };
  const rivals: Place[] = [
    { ...common, options: { axisOrder: 'lon-lat' }, label: msg`longitude first`, prior: 0, lonDeg: x, latDeg: y },
    {
      ...common,
      options: { axisOrder: 'lat-lon' },
      label: msg`latitude first`,
      prior: PRIOR.againstNames,
      lonDeg: y,
      latDeg: x,
    },
  ];
  weighByLines(rivals, lines);
  return { ...ORDER, rivals };
}

/** Which columns are the coordinates, which is the latitude, and whether a sign is missing. Vehicles keep to towns and roads. */
export async function whichPositions({ parser, options, witnesses }: Inquiry): Promise<Question<Place> | undefined> {
  const { rows } = parser;
  const { lon, lat, position } = options.columns ?? {};
  const isSettled = (lon ?? lat ?? options.axisOrder ?? options.hemisphere) !== undefined;
  if (isSettled || rows.format === 'NMEA') return undefined;
  if (rows.geometry) return whichOrder(rows.geometry, witnesses);
  const table = selectRows(rows, spreadRows(rows.rowCount, GLANCE_ROWS));
  const read = (rival: ReadOptions): Promise<Coordinates | undefined> =>
    unlessRefused(tableCoordinates(table, mergeOptions(options, rival), () => undefined));
  const plain = await read({});
  if (!plain && hasPositions(table, options)) return undefined;

  const { columns, axisOrder, hemisphere } = plain?.reading ?? {};
  const byName = hemisphere === 'as-written' ? { columns: { lon: columns?.lon, lat: columns?.lat } } : { hemisphere };
  const first =
    plain && placeOf(table, plain, { options: axisOrder ? { axisOrder } : byName, prior: 0, isNamed: true });
  if (plain && !first) return undefined;
  const places = first ? [first] : [];
  const apartM = (a: Place, b: Place): number => distanceM(a.lonDeg, a.latDeg, b.lonDeg, b.latDeg);
  for (const proposal of [...(plain ? variantsOf(table, plain) : []), ...(position ? [] : otherPairs(table, plain))]) {
    const coordinates = await read(proposal.options);
    const place = coordinates?.unit === 'degrees' ? placeOf(table, coordinates, proposal) : undefined;
    if (!place || places.some((known) => apartM(known, place) < 1)) continue;
    // Another fix of the same vehicle is close by. Anything else has only the name of one, as lat_minutes has.
    const isFalseFriend = place.isNamed && first && apartM(first, place) > NEAR_M;
    places.push(isFalseFriend ? { ...place, prior: PRIOR.unnamed, isNamed: false } : place);
  }
  if (places.length === 0) return undefined;

  // A stop's or a depot's coordinates stand still while the vehicle's move.
  const variety = Math.max(...places.map((place) => (place.isNamed ? place.variety : 0)));
  for (const place of places) if (place.variety < variety / 4) place.misfit += MISFIT.standsStill;
  const mayLose = places.some(({ prior }, i) => i > 0 && prior <= PRIOR.againstNames);
  if (mayLose || !first) await weighByTowns(places, options.timeZone);
  const question: Question<Place> = {
    ...ORDER,
    ...(places.filter(({ isNamed }) => isNamed).length > 1 && { code: 'coordinate-columns' }),
    rivals: places,
  };
  const lines = witnesses.missedLines || isOpen(question) ? await witnesses.bounds?.() : undefined;
  if (lines) weighByLines(places, lines);
  // A plain reading that wins needs no options, unless they are what stops the reader from announcing its guess.
  if (first && !plain?.orderIsGuessed && !isOpen(question) && places.every((place) => place.misfit >= first.misfit))
    return undefined;
  return question;
}
