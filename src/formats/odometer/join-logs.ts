import { OmmgpsError } from '../../engine/errors';
import { groupBy } from '../../engine/group-by';
import { msg } from '../../engine/message';
import type { OdometerLog } from '../../engine/trip';
import { fileStem } from '../input-file';
import { accumulate } from './accumulate';
import type { OdometerKind } from './readings';

/** One vehicle's readings in one file, in time order, before they are added up. */
export interface LogPart {
  file: string;
  /** Empty when the file does not name it. */
  vehicle: string;
  kind: OdometerKind;
  timeMs: Float64Array;
  values: Float64Array;
  yawRate?: Float64Array;
}

export interface OdometerLogs {
  /** Of the first vehicle, which is mostly the only one. */
  log: OdometerLog;
  /** The logs of the vehicles that have an id, in lower case. */
  byVehicle: Map<string, OdometerLog>;
}

const overlapsLast = (part: LogPart, i: number, parts: LogPart[]): boolean =>
  i > 0 && part.timeMs[0] < parts[i - 1].timeMs[parts[i - 1].timeMs.length - 1];

function joinParts(parts: LogPart[]): OdometerLog {
  const clash = parts.findIndex((part, i) => overlapsLast(part, i, parts) || part.kind !== parts[0].kind);
  if (clash > 0) {
    const problem = msg`It overlaps ${parts[clash - 1].file} in time, or records distance in another way.`;
    const remedy = msg`Give the logs of one odometer of one vehicle.`;
    throw new OmmgpsError('ambiguous', problem, remedy, { file: parts[clash].file });
  }
  const join = (field: 'timeMs' | 'values' | 'yawRate'): Float64Array => {
    const joined = new Float64Array(parts.reduce((sum, part) => sum + part.timeMs.length, 0)).fill(NaN);
    let at = 0;
    for (const part of parts) {
      joined.set(part[field] ?? [], at);
      at += part.timeMs.length;
    }
    return joined;
  };
  const timeMs = join('timeMs');
  const log = { timeMs, distanceM: accumulate(parts[0].kind, join('values'), timeMs) };
  return parts.some(({ yawRate }) => yawRate) ? { ...log, yawRate: join('yawRate') } : log;
}

/** Files that follow each other are one vehicle's. Those that name none and run at once each go by their own name. */
export function joinLogs(given: LogPart[]): OdometerLogs {
  const parts = given.toSorted((a, b) => a.timeMs[0] - b.timeMs[0]);
  const isFileEach = parts.every(({ vehicle }) => !vehicle) && parts.some(overlapsLast);
  const vehicles = groupBy(parts, ({ vehicle, file }) => (isFileEach ? fileStem(file).toLowerCase() : vehicle));
  const byVehicle = new Map([...vehicles].map(([vehicle, own]) => [vehicle, joinParts(own)]));
  const [log] = byVehicle.values();
  byVehicle.delete('');
  return { log, byVehicle };
}
