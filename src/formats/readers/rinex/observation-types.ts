import { BEIDOU, SYSTEMS } from '../../../engine/gnss/systems';
import type { HeaderRecord } from './header';

/** By system: the band, and its tracking modes with the best first. */
const SIGNALS = [
  { band: '1', modes: 'CPWYMXLS' },
  { band: '1', modes: 'CP' },
  { band: '1', modes: 'CXBZA' },
  { band: '2', modes: 'IXQ' },
  { band: '1', modes: 'CXLSE' },
];

/** The columns of one signal, -1 where there is none. */
interface SignalColumns {
  range: number;
  doppler: number;
  strength: number;
}

/** How one system's records are laid out. */
export interface RecordLayout {
  /** What each column's values are divided by, or 0 for a column that need not be read. */
  divisors: number[];
  /** A satellite's signal is the first of these that has a range. */
  signals: SignalColumns[];
}

/** The lists of observation types and their scale factors. An event record may change them in mid-file. */
export class ObservationTypes {
  /** By system letter. RINEX 2 has one list for all, under the empty string. */
  private readonly types = new Map<string, string[]>();
  private readonly factors = new Map<string, number>();
  /** By index into `SYSTEMS`. */
  layouts: RecordLayout[] = [];

  constructor(private readonly version: number) {}

  /** RINEX 2 only. */
  get sharedCount(): number {
    return this.types.get('')?.length ?? 0;
  }

  apply(records: HeaderRecord[]): void {
    let letter = '';
    let factor = 1;
    for (const { label, content } of records) {
      const names = content.slice(2).match(/\b[A-Z][0-9A-D][A-Z]?\b/g) ?? [];
      const continued = content.slice(0, 6).trim() === '';
      if (label === 'SYS / # / OBS TYPES' || label === '# / TYPES OF OBSERV') {
        if (!continued) letter = this.version < 3 ? '' : content[0];
        this.types.set(letter, [...((continued && this.types.get(letter)) || []), ...names]);
      } else if (label === 'SYS / SCALE FACTOR' || label === 'OBS SCALE FACTOR') {
        if (!continued) {
          letter = this.version < 3 ? '' : content[0];
          factor = Number(content.slice(1, 6)) || 1;
        }
        for (const name of names.length > 0 ? names : ['all']) this.factors.set(letter + name, factor);
      }
    }
    this.layouts = SYSTEMS.map((_, system) => this.layoutOf(system));
  }

  /** The names of range, Doppler and strength for each signal that would serve. */
  private candidates(system: number): string[][] {
    const { band, modes } = SIGNALS[system];
    if (this.version < 3) {
      const ranges = system === BEIDOU ? ['C1', 'C2'] : ['C1', 'CA', 'P1'];
      return ranges.map((range) => [range, `D${range[1]}`, `S${range[1]}`]);
    }
    const codes = [...modes].map((mode) => band + mode);
    // RINEX 3.02 numbered BeiDou's B1 as band 1. From 3.04 band 1 is another frequency, but never I or Q.
    if (system === BEIDOU) codes.push('1I', '1Q', ...(this.version < 3.035 ? ['1X'] : []));
    return codes.map((code) => [`C${code}`, `D${code}`, `S${code}`]);
  }

  private layoutOf(system: number): RecordLayout {
    const letter = this.version < 3 ? '' : SYSTEMS[system].letter;
    const types = this.types.get(letter) ?? [];
    // Doppler and strength are alike on all of a band's signals, and some receivers give them for only one.
    const onBand = (name: string): number =>
      types.includes(name) ? types.indexOf(name) : types.findIndex((type) => type.startsWith(name.slice(0, 2)));
    const signals = this.candidates(system)
      .filter(([range]) => types.includes(range))
      .map(([range, doppler, strength]) => ({
        range: types.indexOf(range),
        doppler: onBand(doppler),
        strength: onBand(strength),
      }));
    const wanted = new Set(signals.flatMap(({ range, doppler, strength }) => [range, doppler, strength]));
    const divisors = types.map((type, column) =>
      wanted.has(column) ? (this.factors.get(letter + type) ?? this.factors.get(`${letter}all`) ?? 1) : 0,
    );
    return { divisors, signals };
  }
}
