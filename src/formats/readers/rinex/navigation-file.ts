import type { Ephemeris, Ionosphere, Navigation } from '../../../engine/gnss/navigation';
import { GPS, systemOfLetter } from '../../../engine/gnss/systems';
import { msg } from '../../../engine/message';
import type { Notify } from '../../../engine/notices';
import { readClockS } from './calendar';
import { Damage } from './damage';
import { isSecondChoice, rowsNeeded, toEphemeris } from './ephemeris-record';
import { EPOCH_MARK, OTHER_SATELLITE, readSatellite } from './epoch-line';
import { opensHeader, readHeader, type Header } from './header';
import type { LineCursor } from './lines';

const FIELD_WIDTH = 19;
/** The RINEX 4 messages that serve the signals we use. The others have layouts of their own. */
const LEGACY_EPHEMERIS = /^> EPH .{3} (LNAV|FDMA|INAV|FNAV|D1|D2)\b/;
const GPS_IONOSPHERE = /^> ION G.{2} LNAV/;

function headerIonosphere(header: Header): Omit<Ionosphere, 'gpsTimeS'> | undefined {
  const terms = (oldLabel: string, name: string): number[] => {
    const record = header.records.find(
      ({ label, content }) => label === oldLabel || (label === 'IONOSPHERIC CORR' && content.startsWith(name)),
    );
    const numbers = record?.content.match(/[-+]?\d*\.\d+([DE][-+]?\d\d)?/gi) ?? [];
    return numbers.slice(0, 4).map((text) => Number(text.replace(/D/i, 'E')));
  };
  const alpha = terms('ION ALPHA', 'GPSA');
  const beta = terms('ION BETA', 'GPSB');
  return alpha.length === 4 && beta.length === 4 && alpha.some((term) => term !== 0) ? { alpha, beta } : undefined;
}

class NavigationReader {
  readonly firstChoice: Ephemeris[] = [];
  readonly secondChoice: Ephemeris[] = [];
  readonly ionosphere: Ionosphere[] = [];
  /** Records of every kind, used or not. */
  count = 0;
  /** Where the numbers of a line start. */
  private readonly margin: number;

  constructor(
    private readonly lines: LineCursor,
    private readonly header: Header,
  ) {
    this.margin = header.version < 3 && header.system !== 'J' ? 3 : 4;
  }

  /** Reads the record that starts at the current line. False when there is none, or it is damaged. */
  readRecord(): boolean {
    const whole = this.lines.code(0) === EPOCH_MARK ? this.readAnnounced() : this.readEphemeris();
    if (whole) this.count++;
    return whole;
  }

  /** RINEX 4 says what each record is on a line of its own. */
  private readAnnounced(): boolean {
    const { lines } = this;
    const title = lines.text();
    if (!lines.next()) return false;
    if (LEGACY_EPHEMERIS.test(title)) return this.readEphemeris();
    const gpsTimeS = readClockS(lines, this.margin, 4, 3);
    const terms = this.readRows().flat().slice(1, 9);
    if (!GPS_IONOSPHERE.test(title)) return true;
    if (terms.length < 8 || [gpsTimeS, ...terms].some(Number.isNaN)) return false;
    this.ionosphere.push({ gpsTimeS, alpha: terms.slice(0, 4), beta: terms.slice(4) });
    return true;
  }

  private readEphemeris(): boolean {
    const { lines, header, margin } = this;
    const system = header.system === 'M' ? GPS : systemOfLetter(header.system);
    const satellite = readSatellite(lines, margin - 4, system);
    const clockS = header.version < 3 ? readClockS(lines, margin, 2, 5) : readClockS(lines, margin, 4, 3);
    if (Number.isNaN(satellite) || Number.isNaN(clockS)) return false;
    const rows = this.readRows();
    if (satellite === OTHER_SATELLITE) return true;
    const needed = rowsNeeded(satellite);
    // A lost or doubled line would put numbers in the wrong places, and a last line may have lost its last numbers.
    const isCut = lines.isUnfinished && rows.length === needed && lines.isBlank(margin + 3 * FIELD_WIDTH);
    const isKeplerShort = needed > 4 && rows.length === needed && !lines.isLast;
    if (rows.length < needed || rows.length > needed + 1 || isCut || isKeplerShort) return false;
    for (let row = 0; row < needed; row++) if (rows[row].some(Number.isNaN)) return false;

    const record = { satellite, clockS, rows };
    const ephemeris = toEphemeris(record);
    if (ephemeris) (isSecondChoice(record) ? this.secondChoice : this.firstChoice).push(ephemeris);
    return ephemeris !== undefined;
  }

  /** The numbers of the current line and of the indented ones after it. */
  private readRows(): number[][] {
    const { lines, margin } = this;
    const field = (index: number): number => lines.decimal(margin + index * FIELD_WIDTH, FIELD_WIDTH);
    const rows = [[0, field(1), field(2), field(3)]];
    while (lines.next()) {
      if (lines.isBlank()) continue;
      // The label of a header that follows starts with a letter, where a record has a digit.
      if (!lines.isBlank(0, 3) || (lines.code(61) > 64 && opensHeader(lines))) {
        lines.again();
        break;
      }
      rows.push([field(0), field(1), field(2), field(3)]);
    }
    return rows;
  }
}

/** Reads what follows the header. */
export function readNavigationFile(lines: LineCursor, header: Header, notify: Notify): Navigation {
  const damage = new Damage(lines);
  const sections = [{ header, reader: new NavigationReader(lines, header) }];
  while (lines.next()) {
    if (lines.isBlank()) continue;
    const line = lines.number;
    if (sections[sections.length - 1].reader.readRecord()) {
      damage.recover();
    } else if (lines.number === line && opensHeader(lines)) {
      lines.again();
      const next = readHeader(lines);
      sections.push({ header: next, reader: new NavigationReader(lines, next) });
    } else {
      damage.note();
    }
  }
  damage.report(
    msg`ephemeris`,
    sections.some(({ reader }) => reader.count > 0),
    notify,
  );

  return {
    name: lines.file,
    ephemerides: sections.flatMap(({ reader }) => reader.firstChoice.concat(reader.secondChoice)),
    ionosphere: sections.flatMap(({ header, reader }) => {
      const model = headerIonosphere(header);
      const middle = reader.firstChoice.at(reader.firstChoice.length >> 1);
      return model ? [...reader.ionosphere, { ...model, gpsTimeS: middle?.orbitTimeS ?? 0 }] : reader.ionosphere;
    }),
  };
}
