import type { Attributes, Trip } from '../../engine/trip';
import { parseServiceDate, parseServiceTime } from '../../formats/readers/gtfs/calendars';
import type { Recognition } from '../../formats/recognition';
import { namedColumns } from '../../formats/table/find-column';
import { sampleCells, type Table } from '../../formats/table/table';
import { idText, vehicleColumn } from '../../formats/tracks/series';
import type { ScheduledTrip, Timetable } from '../../reports/timetable/timetable';

/** What the track's own columns say of rows `firstRow` up to the next label's. */
export interface Label {
  firstRow: number;
  /** The trip that they name, if the timetable has it. */
  scheduled?: ScheduledTrip;
  /** Present when they name a trip that it lacks. */
  unknownId?: string;
  routeId?: string;
  /** NaN when not given. */
  startDay: number;
  startS: number;
}

const COLUMN_NAMES = {
  tripId: /trip_?id(_?scheduled)?$|gtfs_?trip|journey_?ref$/i,
  routeId: /(route_?id|line_?ref)$/i,
  startDate: /(start|service)_?date$|data_?frame_?ref$/i,
  startTime: /start_?time$/i,
};

function tableOf({ names, columns }: Attributes): Table {
  return { name: '', format: '', names, columns, rowCount: columns[0]?.length ?? 0, hasHeader: true };
}

/** From the column with a vehicle's name, or else the one by which the reader told the vehicles apart. */
export function vehicleOf({ attributes }: Trip, recognised: Recognition[]): string | undefined {
  if (!attributes) return undefined;
  const table = tableOf(attributes);
  const isVehicle = (name: string, column: number): boolean =>
    recognised.some(({ tripFields }) => tripFields.includes(name)) &&
    !/trip|jrn|date|day|time|route|line|start|run/i.test(name) &&
    !namedColumns(table, 'trip').some((trip) => trip.column === column);
  const column = vehicleColumn(table, false) ?? table.names.findIndex(isVehicle);
  return idText(table.columns[column]?.find((cell) => cell !== null) ?? null) || undefined;
}

/** By its values, among the columns whose names suggest trips, or any whose values are too long to agree by chance. */
function tripIdColumn(table: Table, { trips }: Timetable): number {
  const named = [
    ...[...table.names.keys()].filter((column) => COLUMN_NAMES.tripId.test(table.names[column])),
    ...namedColumns(table, 'trip').map(({ column }) => column),
  ];
  const holdsIds = (column: number, shortest: number): boolean =>
    sampleCells(table.columns[column], 20)
      .map(idText)
      .some((id) => id.length >= shortest && trips.has(id));
  const isOdd = (column: number): boolean =>
    sampleCells(table.columns[column], 20).every((id) => trips.has(idText(id)));
  return (
    named.find((column) => holdsIds(column, 1)) ??
    [...table.names.keys()].find((column) => holdsIds(column, 7) && isOdd(column)) ??
    named.find((column) => COLUMN_NAMES.tripId.test(table.names[column])) ??
    -1
  );
}

/** A new label begins wherever the trip, its date or its start changes. Empty cells change nothing. */
export function labelsOf(trip: Trip, timetable: Timetable): Label[] {
  const table = tableOf(trip.attributes ?? { names: [], columns: [] });
  const [routeId, startDate, startTime] = [COLUMN_NAMES.routeId, COLUMN_NAMES.startDate, COLUMN_NAMES.startTime].map(
    (pattern) => table.names.findIndex((name) => pattern.test(name)),
  );
  const tripId = tripIdColumn(table, timetable);
  const textAt = (column: number, row: number): string => idText(table.columns[column]?.[row] ?? null);
  const labelAt = (row: number): Label => {
    const scheduled = timetable.trips.get(tripId < 0 ? trip.id : textAt(tripId, row));
    return {
      firstRow: row,
      scheduled,
      unknownId: (!scheduled && textAt(tripId, row)) || undefined,
      routeId: textAt(routeId, row) || undefined,
      startDay: parseServiceDate(textAt(startDate, row)),
      startS: parseServiceTime(textAt(startTime, row)),
    };
  };

  const labels: Label[] = [];
  const keys = [tripId, startDate, startTime].flatMap((column) => (column < 0 ? [] : [table.columns[column]]));
  const changes = (from: number, to: number): boolean => !Number.isNaN(from + to) && from !== to;
  for (let row = 0; tripId >= 0 && row < table.rowCount; row++) {
    if (row > 0 && keys.every((cells) => cells[row] === cells[row - 1])) continue;
    const [last, label] = [labels.at(-1), labelAt(row)];
    if (!label.scheduled && !label.unknownId) continue;
    const isAnother = !last || label.scheduled !== last.scheduled || label.unknownId !== last.unknownId;
    // A vehicle's feed may restate the start of a trip that runs only once.
    const runsAgain = last && label.scheduled?.frequencies.length && changes(last.startS, label.startS);
    if (isAnother || runsAgain || changes(last.startDay, label.startDay))
      labels.push({ ...label, firstRow: last ? row : 0 });
  }
  if (labels.length > 0) return labels;
  const routes = new Set(sampleCells(table.columns[routeId] ?? [], 50).map(idText));
  return [{ ...labelAt(0), routeId: routes.size === 1 ? [...routes][0] : undefined }];
}
