import type { Cell } from '../../engine/features';
import { distanceM } from '../../engine/geodesy/distance';
import { msg } from '../../engine/message';
import { mergeOptions } from '../read-options';
import { hasWord, namedColumns } from '../table/find-column';
import { countsRows, filledDown, type Table } from '../table/table';
import { isImpossible, isLikeDriving, strainOf, type OrderedFixes, type Strain } from '../tracks/motion';
import { findSeries, type Series } from '../tracks/series';
import { splitIntoRuns } from '../tracks/split';
import { gapMsOf, type ParsedTrack } from '../tracks/track-parser';
import { findClocks } from './clocks';
import type { Question, Rival } from './decide';
import { motionMisfit, tryReading, type Inquiry } from './inquiry';

interface Grouping extends Rival {
  series: Series;
  strain: Strain;
  tripCount: number;
}

const LIKE_AN_ID = /id$|^(no|nr|num|number|name|code|label|ref|key|serial|unit)$|veh|bus|truck|device/;
const PRIOR = { unnamed: 1.5, unlikeAnId: 0.7, continues: 1.5, continuesUnderTitles: -3 };
/** Vehicles that each last less than this, and hand over to one another, are stops or roads under a vehicle's name. */
const SHORTEST_SHIFT_S = 300;
const [MISFIT_WITHOUT_LEAPS, LEAST_MOVES] = [4, 20];
/** These tell one vehicle's sources of positions apart, which may disagree as much as two vehicles do. */
const OF_THE_SOURCE = /^(provider|fix|valid|quality|status|accuracy|sats?|satellites)$/;
const [HANDOVER_M, LEAST_JOURNEY_M] = [200, 200];
const MOST_CLOCKS = 3;
/** A poll has each vehicle's last fix, which may be this old. */
const LONGEST_POLL_S = 1800;
const [GLANCE_ROWS, NEIGHBOUR_M] = [200, 100];

const faultsOf = ({ leaps, reversals }: Strain): number => leaps + reversals;

/** True when few fixes have another near them, as in one poll of a fleet. */
function isScattered({ lonDeg, latDeg }: OrderedFixes): boolean {
  const rows = [...lonDeg.keys()].filter((row) => !Number.isNaN(lonDeg[row])).slice(0, GLANCE_ROWS);
  const isNear = (a: number, b: number): boolean =>
    a !== b && distanceM(lonDeg[a], latDeg[a], lonDeg[b], latDeg[b]) < NEIGHBOUR_M;
  return rows.filter((row) => rows.some((other) => isNear(row, other))).length < 0.4 * rows.length;
}

/** Columns with a value on most rows. One that has a new value on each can be an id only if each row is a vehicle. */
function columnsLikeIds(table: Table, taken: number[], isSnapshot: boolean): number[] {
  return table.columns.flatMap((written, column) => {
    const cells = filledDown(written).filter((cell) => cell !== null);
    const values = new Set<Cell>(cells);
    if (taken.includes(column) || values.size < 2 || cells.length < table.rowCount / 2) return [];
    if ([...values].slice(0, 50).some((cell) => /^-?\d+[.,]\d*[1-9]\d*$/.test(String(cell)))) return [];
    return values.size <= cells.length / 2 || (isSnapshot && !countsRows(cells)) ? column : [];
  });
}

/** True when each group of one lies within a group of the other, so far as the fixes show. */
function refines(fine: Series, coarse: Series, { lonDeg }: OrderedFixes): boolean {
  const within = new Int32Array(fine.keys.length).fill(-1);
  return fine.ofRow.every((group, row) => {
    if (Number.isNaN(lonDeg[row])) return true;
    if (within[group] < 0) within[group] = coarse.ofRow[row];
    return within[group] === coarse.ofRow[row];
  });
}

/** False for groups that each keep to one place, as those of a stop's name do. */
function goesAnywhere({ ofRow }: Series, { lonDeg, latDeg }: OrderedFixes): boolean {
  const firstRows = new Map<number, number>();
  return ofRow.some((group, row) => {
    if (Number.isNaN(lonDeg[row])) return false;
    const first = firstRows.get(group) ?? row;
    firstRows.set(group, first);
    return distanceM(lonDeg[first], latDeg[first], lonDeg[row], latDeg[row]) > LEAST_JOURNEY_M;
  });
}

/** The clocks fine enough to show leaps. Which of them is the fix's own can be told only once the vehicles are apart. */
async function fineClocks(inquiry: Inquiry): Promise<ParsedTrack[]> {
  const found = await findClocks(inquiry);
  const exact = found.filter(({ isRounded }) => !isRounded);
  const clocks = [exact.filter(({ times }) => times.isDated), exact].find(({ length }) => length > 0) ?? found;
  const finest = Math.max(...clocks.map(({ variety }) => variety));
  const fine = clocks.filter(({ variety }) => variety >= finest / 2).slice(0, MOST_CLOCKS);
  return fine.length > 0 ? fine.map(({ parsed }) => parsed) : [await tryReading(inquiry, { columns: { time: '' } })];
}

/** Which column tells the vehicles apart: grouping by it ends the leaps between them. */
export async function whichVehicle(inquiry: Inquiry): Promise<Question<Grouping> | undefined> {
  const { parser, options } = inquiry;
  const { rows } = parser;
  if (options.tripFields || options.columns?.vehicle !== undefined) return undefined;
  const tracks = await fineClocks(inquiry);
  const groupingBy = (column: number | undefined, prior: number, known?: Series): Grouping => {
    const rival = { columns: { vehicle: column === undefined ? '' : rows.names[column] } };
    const series = known ?? findSeries(rows, mergeOptions(options, rival));
    const [best] = tracks
      .map((track) => {
        const { runs } = known ? track : splitIntoRuns(series, track.timeMs, track.lonDeg, gapMsOf(series, options));
        const motion = { ...track, runs };
        return { misfit: motionMisfit(motion), strain: strainOf(motion), tripCount: runs.length };
      })
      .sort((a, b) => a.misfit - b.misfit);
    const label = column === undefined ? msg`one vehicle` : msg`a vehicle for each ${rows.names[column]}`;
    return { ...best, options: rival, label, prior, series };
  };
  const [{ series, positions }] = tracks;
  const usual = groupingBy(series.vehicle, 0, series);
  const question = (rivals: Grouping[]): Question<Grouping> => ({
    code: 'trip-fields',
    rivals: [usual, ...rivals],
    differ: (a, b) => !refines(a.series, b.series, tracks[0]) || !refines(b.series, a.series, tracks[0]),
    asks: (a, b) => a !== usual && b !== usual,
    took: (taken, other) => msg`The rows were read as ${taken}, not as ${other}.`,
  });

  const { strain, tripCount } = usual;
  const leaps = isImpossible(strain) || (strain.leaps > 0 && strain.leaps === strain.steps);
  const isInScraps = series.vehicle !== undefined && tripCount >= 4 && strain.durationS < SHORTEST_SHIFT_S * tripCount;
  // Vehicles that are close together, seldom heard or only briefly out at once seem to be one that goes to and fro.
  const isUnnamed = series.vehicle === undefined || series.keys.length === 1;
  const signs = [strain.turnsBack > Math.max(4, 0.15 * strain.moves), faultsOf(strain) >= 4];
  const zigzags = !leaps && (isUnnamed ? signs.some(Boolean) : signs.every(Boolean));
  if (!leaps && !isInScraps && !zigzags) {
    if (isUnnamed) return undefined;
    // Where each vehicle takes up just as another leaves off, the name stands, but with a notice. A mere title yields.
    const isNamed = namedColumns(rows, 'vehicle').some(({ column }) => column === series.vehicle);
    const whole = groupingBy(undefined, isNamed ? PRIOR.continues : PRIOR.continuesUnderTitles);
    const continues =
      faultsOf(whole.strain) <= faultsOf(strain) &&
      whole.strain.pathM - strain.pathM < HANDOVER_M * (tripCount - whole.tripCount);
    return continues ? question([{ ...whole, misfit: usual.misfit }]) : undefined;
  }

  const taken = [positions.columns, ...tracks.map(({ times }) => times?.columns ?? {})].flatMap((columns) =>
    Object.values(columns),
  );
  const isSnapshot =
    leaps && faultsOf(strain) > strain.steps / 2 && strain.durationS < LONGEST_POLL_S && isScattered(tracks[0]);
  const straightens = ({ strain: own, series: groups }: Grouping): boolean =>
    own.steps >= 0.8 * strain.steps &&
    goesAnywhere(groups, tracks[0]) &&
    own.pathM < 0.75 * strain.pathM &&
    own.turnsBack + faultsOf(own) <= (strain.turnsBack + faultsOf(strain)) / 3;
  const joinsScraps = (other: Grouping): boolean =>
    other.tripCount <= tripCount / 2 && other.strain.moves >= LEAST_MOVES && isLikeDriving(other.strain);
  const isBetter = (other: Grouping): boolean =>
    faultsOf(other.strain) <= 0.05 * other.strain.steps &&
    (leaps || (zigzags && straightens(other)) || (isInScraps && joinsScraps(other)));
  const columns = columnsLikeIds(rows, taken, isSnapshot).filter(
    (column) => !hasWord(rows, column, OF_THE_SOURCE) && !(zigzags && hasWord(rows, column, /^(source|mode|type)$/)),
  );
  const mended = [...(isInScraps ? [undefined] : []), ...columns]
    .map((column) => {
      const isLikeAnId = column === undefined || hasWord(rows, column, LIKE_AN_ID);
      return groupingBy(column, PRIOR.unnamed + (isLikeAnId ? 0 : PRIOR.unlikeAnId));
    })
    .filter(isBetter)
    .sort((a, b) => a.series.keys.length - b.series.keys.length || a.prior - b.prior);
  // Stops and road names end the leaps too, but only by cutting each vehicle's track into pieces.
  const coarsest = mended.filter(
    ({ series: fine }, i) => !mended.slice(0, i).some((other) => refines(fine, other.series, tracks[0])),
  );
  if (!leaps) usual.misfit += MISFIT_WITHOUT_LEAPS;
  return coarsest.length > 0 ? question(coarsest) : undefined;
}
