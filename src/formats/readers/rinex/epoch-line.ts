import { satelliteId, systemOf, systemOfLetter } from '../../../engine/gnss/systems';
import { readClockS } from './calendar';
import { SPACE, type LineCursor } from './lines';
import type { ObservationList } from './observation-list';
import type { ObservationTypes, RecordLayout } from './observation-types';

export const EPOCH_MARK = '>'.charCodeAt(0);
/** Flags 2 to 5 announce header lines, and 6 announces cycle slips in the form of observations. */
export const FIRST_EVENT_FLAG = 2;
export const CYCLE_SLIP_FLAG = 6;
/** A satellite of a system that is not used, such as SBAS. */
export const OTHER_SATELLITE = -1;

const SYSTEM_BY_CODE = Array.from({ length: 256 }, (_, code) => systemOfLetter(String.fromCharCode(code)));

export interface EpochLine {
  /** On the file's own clock. NaN for an event without a time. */
  clockS: number;
  flag: number;
  /** Of satellites, or of an event's header lines. */
  count: number;
}

/** One of the ways in which the epochs of a file are written. */
export interface EpochReader {
  /** Reads the current line. Undefined when it opens no epoch. */
  readEpochLine(): EpochLine | undefined;
  /** Reads the satellites' records into the list. False when they are damaged or cut short. */
  readRecords(count: number): boolean;
}

/** What an `EpochReader` works on. */
export interface ObservationFile {
  lines: LineCursor;
  version: number;
  /** The system of satellites that are written without a letter. */
  defaultSystem: number;
  types: ObservationTypes;
  list: ObservationList;
}

export function parseEpochLine(lines: LineCursor, version: number): EpochLine | undefined {
  const flagColumn = version < 3 ? 28 : 31;
  if (lines.code(0) !== (version < 3 ? SPACE : EPOCH_MARK) || !lines.isBlank(flagColumn - 2, 2)) return undefined;
  const flag = lines.decimal(flagColumn, 1);
  const count = lines.decimal(flagColumn + 1, 3);
  if (!(flag <= CYCLE_SLIP_FLAG && Number.isInteger(count) && count >= 0) || lines.isBlank(flagColumn, 4))
    return undefined;
  const clockS = readClockS(lines, 1, version < 3 ? 2 : 5, 11);
  const untimedEvent = flag >= FIRST_EVENT_FLAG && lines.isBlank(1, flagColumn - 1);
  return Number.isNaN(clockS) && !untimedEvent ? undefined : { clockS, flag, count };
}

/** Reads a name such as G07, G 7 or, in RINEX 2, just 7. NaN when there is none. */
export function readSatellite(lines: LineCursor, column: number, defaultSystem: number): number {
  const letter = lines.code(column);
  const number = lines.decimal(column + 1, 2);
  const isLetter = letter === SPACE || (letter >= 65 && letter <= 90);
  if (!isLetter || !Number.isInteger(number) || number < 0) return NaN;
  if (number === 0) return lines.isBlank(column + 1, 2) ? NaN : OTHER_SATELLITE;
  const system = letter === SPACE ? defaultSystem : SYSTEM_BY_CODE[letter];
  return system < 0 ? OTHER_SATELLITE : satelliteId(system, number);
}

export function layoutOf(file: ObservationFile, satellite: number): RecordLayout | undefined {
  return satellite === OTHER_SATELLITE ? undefined : file.types.layouts[systemOf(satellite)];
}
