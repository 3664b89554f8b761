import { PbfReader } from 'pbf';
import type { Properties } from '../../engine/features';
import { startsWithFeed } from '../containers/signature';
import { shortFloat32 } from '../table/float32';
import { asDamage } from './damage';
import { liveFeedReader, tripFieldsOf, type Poll, type VehicleReport } from './polls';
import { eachField, eachInnerField } from './protobuf';

// Field numbers and the names of values are those of gtfs-realtime.proto, version 2.0.

const FORMAT = 'GTFS Realtime';
const SCHEDULE_RELATIONSHIPS = 'SCHEDULED ADDED UNSCHEDULED CANCELED 4 REPLACEMENT DUPLICATED DELETED NEW'.split(' ');
const STOP_STATUSES = ['INCOMING_AT', 'STOPPED_AT', 'IN_TRANSIT_TO'];
const OCCUPANCY_STATUSES = [
  'EMPTY',
  'MANY_SEATS_AVAILABLE',
  'FEW_SEATS_AVAILABLE',
  'STANDING_ROOM_ONLY',
  'CRUSHED_STANDING_ROOM_ONLY',
  'FULL',
  'NOT_ACCEPTING_PASSENGERS',
  'NO_DATA_AVAILABLE',
  'NOT_BOARDABLE',
];
/** As seconds this is in the year 5138. Some feeds count milliseconds, against the standard. */
const LEAST_MILLISECONDS = 1e11;

/** In the order of their columns. A value that the feed leaves out stays empty, and is not its default of 0. */
function emptyFields(): Properties {
  return {
    timestamp: null,
    vehicle_id: null,
    trip_id: null,
    route_id: null,
    direction_id: null,
    start_date: null,
    start_time: null,
    schedule_relationship: null,
    odometer: null,
    bearing: null,
    speed: null,
    stop_id: null,
    current_stop_sequence: null,
    current_status: null,
    occupancy_status: null,
    occupancy_percentage: null,
    vehicle_label: null,
    license_plate: null,
  };
}

function readEnum(pbf: PbfReader, names: string[]): string {
  const value = pbf.readVarint();
  return names[value] ?? String(value);
}

function readTimeS(pbf: PbfReader): number | null {
  const count = pbf.readVarint();
  return count >= LEAST_MILLISECONDS ? count / 1000 : count || null;
}

function readTrip(pbf: PbfReader, fields: Properties): void {
  eachInnerField(pbf, (field) => {
    if (field === 1) fields.trip_id = pbf.readString();
    else if (field === 2) fields.start_time = pbf.readString();
    else if (field === 3) fields.start_date = pbf.readString();
    else if (field === 4) fields.schedule_relationship = readEnum(pbf, SCHEDULE_RELATIONSHIPS);
    else if (field === 5) fields.route_id = pbf.readString();
    else if (field === 6) fields.direction_id = pbf.readVarint();
  });
}

function readPosition(pbf: PbfReader, report: VehicleReport): void {
  eachInnerField(pbf, (field) => {
    if (field === 1) report.latDeg = pbf.readFloat();
    else if (field === 2) report.lonDeg = pbf.readFloat();
    else if (field === 3) report.fields.bearing = shortFloat32(pbf.readFloat());
    else if (field === 4) report.fields.odometer = pbf.readDouble();
    else if (field === 5) report.fields.speed = shortFloat32(pbf.readFloat());
  });
}

function readVehicle(pbf: PbfReader, fields: Properties): void {
  eachInnerField(pbf, (field) => {
    if (field === 1) fields.vehicle_id = pbf.readString();
    else if (field === 2) fields.vehicle_label = pbf.readString();
    else if (field === 3) fields.license_plate = pbf.readString();
  });
}

function readVehiclePosition(pbf: PbfReader): VehicleReport {
  const fields = emptyFields();
  const report = { vehicle: '', lonDeg: NaN, latDeg: NaN, fields };
  eachInnerField(pbf, (field) => {
    if (field === 1) readTrip(pbf, fields);
    else if (field === 2) readPosition(pbf, report);
    else if (field === 3) fields.current_stop_sequence = pbf.readVarint();
    else if (field === 4) fields.current_status = readEnum(pbf, STOP_STATUSES);
    else if (field === 5) fields.timestamp = readTimeS(pbf);
    else if (field === 7) fields.stop_id = pbf.readString();
    else if (field === 8) readVehicle(pbf, fields);
    else if (field === 9) fields.occupancy_status = readEnum(pbf, OCCUPANCY_STATUSES);
    else if (field === 10) fields.occupancy_percentage = pbf.readVarint();
  });
  return report;
}

/** Undefined for an entity that is deleted or of another kind. */
function readEntity(pbf: PbfReader): VehicleReport | undefined {
  const entity: { id?: string; isDeleted?: boolean; report?: VehicleReport } = {};
  eachInnerField(pbf, (field) => {
    if (field === 1) entity.id = pbf.readString();
    else if (field === 2) entity.isDeleted = pbf.readBoolean();
    else if (field === 4) entity.report = readVehiclePosition(pbf);
  });
  if (!entity.report || entity.isDeleted) return undefined;
  const { fields } = entity.report;
  // An entity's id is the last resort, since some feeds number their entities anew in each poll.
  fields.vehicle_id ||= fields.vehicle_label || fields.license_plate || (fields.trip_id ? null : (entity.id ?? null));
  entity.report.vehicle = String(fields.vehicle_id ?? fields.trip_id);
  return entity.report;
}

/** Polls that were appended to one file read as one message, whose header changes along the way. */
function addFeed(poll: Poll, bytes: Uint8Array): void {
  let pollTimeS: number | null = null;
  eachField(bytes, (field, pbf) => {
    if (field === 1) eachInnerField(pbf, (inner) => inner === 3 && (pollTimeS = readTimeS(pbf)));
    if (field !== 2) return;
    const report = readEntity(pbf);
    if (!report) poll.otherCount++;
    else {
      report.fields.timestamp ??= pollTimeS;
      poll.reports.push(report);
    }
  });
}

function readFeed(bytes: Uint8Array): Poll {
  const poll: Poll = { reports: [], otherCount: 0 };
  if (startsWithFeed(bytes)) addFeed(poll, bytes);
  else {
    const stream = new PbfReader(bytes);
    while (stream.pos < bytes.length) addFeed(poll, stream.readBytes());
    if (stream.pos > bytes.length) throw new RangeError('A poll runs beyond the data.');
  }
  return poll;
}

export const reader = liveFeedReader({
  format: FORMAT,
  timeField: 'timestamp',
  async readPoll({ file }) {
    try {
      return readFeed(file.bytes);
    } catch (cause) {
      throw asDamage(cause, FORMAT, file.name);
    }
  },
  // The standard's units for speed and odometer are so often ignored that the positions are left to show them.
  defaults: (rows) => ({
    columns: { time: rows.names.includes('timestamp') ? 'timestamp' : '', date: '' },
    timeUnit: 's',
    tripFields: tripFieldsOf(rows, {
      vehicle: 'vehicle_id',
      trip: 'trip_id',
      route: 'route_id',
      direction: 'direction_id',
      start: 'start_time',
    }),
  }),
});
