import { OmmgpsError } from '../../../engine/errors';
import { GPS_EPOCH_MS } from '../../../engine/geodesy/time';
import type { Observations } from '../../../engine/gnss/observations';
import { GPS, systemOfLetter } from '../../../engine/gnss/systems';
import { msg } from '../../../engine/message';
import { notice, type Notify } from '../../../engine/notices';
import { toGpsTimeS, type TimeScale } from './calendar';
import { CompactEpochs } from './compact-epochs';
import { Damage } from './damage';
import {
  CYCLE_SLIP_FLAG,
  FIRST_EVENT_FLAG,
  type EpochLine,
  type EpochReader,
  type ObservationFile,
} from './epoch-line';
import { COPY_AGAIN, headerRecord, opensHeader, readHeader, type Header, type HeaderRecord } from './header';
import type { LineCursor } from './lines';
import { ObservationList } from './observation-list';
import { ObservationTypes } from './observation-types';
import { PlainEpochs } from './plain-epochs';

const TIME_SCALES = new Map<string, TimeScale>([
  ['GPS', 'gps'],
  ['GAL', 'gps'],
  ['QZS', 'gps'],
  ['IRN', 'gps'],
  ['GLO', 'utc'],
  ['UTC', 'utc'],
  ['BDT', 'beidou'],
  ['BDS', 'beidou'],
]);

function timeScaleOf(header: Header, file: string): TimeScale {
  const name = header.records.find(({ label }) => label === 'TIME OF FIRST OBS')?.content.match(/[A-Z]+/)?.[0];
  // A file of one system may leave its time scale unsaid.
  const scale = TIME_SCALES.get(name ?? { R: 'GLO', C: 'BDT' }[header.system] ?? 'GPS');
  if (scale) return scale;
  const problem = msg`TIME OF FIRST OBS names an unknown time system, "${String(name)}".`;
  throw new OmmgpsError('unsupported', problem, msg`Export the file in GPS time.`, { file });
}

/** The epochs that follow one header. */
class Section {
  private readonly file: ObservationFile;
  private readonly reader: EpochReader;
  private readonly scale: TimeScale;

  constructor(
    lines: LineCursor,
    private readonly header: Header,
    list: ObservationList,
  ) {
    const types = new ObservationTypes(header.version);
    types.apply(header.records);
    if (types.layouts.every(({ signals }) => signals.length === 0)) {
      const problem = msg`The header lists no pseudorange on L1, G1, E1 or B1 (C1, P1, C1C, C2I and the like).`;
      throw new OmmgpsError('missing-column', problem, msg`Export the file again with its code observations.`, {
        file: lines.file,
      });
    }
    const defaultSystem = header.system === 'M' ? GPS : systemOfLetter(header.system);
    this.file = { lines, version: header.version, defaultSystem, types, list };
    this.reader = header.compact ? new CompactEpochs(this.file) : new PlainEpochs(this.file);
    this.scale = timeScaleOf(header, lines.file);
  }

  /** Reads the epoch or event that starts at the current line. False when there is none, or it is damaged. */
  readEpoch(): boolean {
    const epoch = this.reader.readEpochLine();
    if (!epoch) return false;
    const isSlipList = epoch.flag === CYCLE_SLIP_FLAG;
    if (epoch.flag >= FIRST_EVENT_FLAG && (!isSlipList || this.header.compact)) return this.readEvent(epoch);
    const whole = this.reader.readRecords(epoch.count);
    if (whole && !isSlipList) this.file.list.closeEpoch(toGpsTimeS(epoch.clockS, this.scale));
    else this.file.list.dropEpoch();
    return whole;
  }

  private readEvent({ count }: EpochLine): boolean {
    const records: HeaderRecord[] = [];
    while (records.length < count && this.file.lines.next()) records.push(headerRecord(this.file.lines));
    this.file.types.apply(records);
    return records.length === count;
  }
}

/** A file that was cut between two epochs shows it only by its header. */
function checkLastTime(header: Header, observations: Observations, notify: Notify): void {
  const content = header.records.find(({ label }) => label === 'TIME OF LAST OBS')?.content;
  const [year, month, day, hour, minute, seconds] = content?.match(/[\d.]+/g)?.map(Number) ?? [];
  const promisedS = (Date.UTC(year, month - 1, day, hour, minute) - GPS_EPOCH_MS) / 1000 + seconds;
  const { gpsTimeS, name } = observations;
  const lastS = gpsTimeS[gpsTimeS.length - 1];
  const missingS = toGpsTimeS(promisedS, timeScaleOf(header, name)) - lastS;
  // Some writers give the end of the session, up to an interval after its last epoch.
  if (missingS > 1 + lastS - gpsTimeS[Math.max(0, gpsTimeS.length - 2)]) {
    const message = msg`The file may be cut short (truncated): it ends ${Math.round(missingS)} s before its header’s TIME OF LAST OBS. If that was not meant: ${COPY_AGAIN}`;
    notify(notice('warning', 'rinex-truncated', message, { file: name }));
  }
}

/** Reads what follows the header. The epochs are in the file's order. */
export function readObservationFile(lines: LineCursor, header: Header, notify: Notify): Observations {
  const list = new ObservationList();
  const damage = new Damage(lines);
  let section = new Section(lines, header, list);
  while (lines.next()) {
    if (lines.isBlank()) continue;
    const line = lines.number;
    if (section.readEpoch()) {
      damage.recover();
    } else if (lines.number === line && opensHeader(lines)) {
      lines.again();
      section = new Section(lines, readHeader(lines), list);
    } else {
      damage.note();
    }
  }
  damage.report(msg`epoch`, list.gpsTimeS.length > 0, notify);
  const observations = list.finish(lines.file);
  if (!damage.isCut) checkLastTime(header, observations, notify);
  return observations;
}
