import type { Observations } from '../../../engine/gnss/observations';
import { SYSTEMS } from '../../../engine/gnss/systems';
import type { RecordLayout } from './observation-types';

/** A pseudorange carries the receiver's clock error, so it can be far from the true 20,000 km. Beyond this it is noise. */
const MAX_RANGE_M = 1e10;

function grown<Column extends Uint16Array | Float32Array | Float64Array>(column: Column): Column {
  const larger = new (column.constructor as new (length: number) => Column)(2 * column.length);
  larger.set(column);
  return larger;
}

/** Gathers `Observations`. Signals count only once their epoch is closed, so a damaged epoch can be dropped. */
export class ObservationList {
  readonly gpsTimeS: number[] = [];
  private readonly first = [0];
  private count = 0;
  /** By satellite, the row of its latest signal. */
  private readonly latestRow = new Int32Array(100 * SYSTEMS.length).fill(-1);
  private satellite = new Uint16Array(4096);
  private pseudorangeM = new Float64Array(4096);
  private dopplerHz = new Float32Array(4096);
  private strengthDbHz = new Float32Array(4096);

  /** The pseudorange that the open epoch already has for a satellite, or undefined. */
  rangeOf(satellite: number): number | undefined {
    const row = this.latestRow[satellite];
    return row >= this.first[this.gpsTimeS.length] ? this.pseudorangeM[row] : undefined;
  }

  add(satellite: number, pseudorangeM: number, dopplerHz: number, strengthDbHz: number): void {
    if (this.count === this.satellite.length) {
      this.satellite = grown(this.satellite);
      this.pseudorangeM = grown(this.pseudorangeM);
      this.dopplerHz = grown(this.dopplerHz);
      this.strengthDbHz = grown(this.strengthDbHz);
    }
    this.satellite[this.count] = satellite;
    this.pseudorangeM[this.count] = pseudorangeM;
    this.dopplerHz[this.count] = dopplerHz;
    this.strengthDbHz[this.count] = strengthDbHz;
    this.latestRow[satellite] = this.count++;
  }

  /** Adds the best signal of a record. RINEX writes a missing value as blank or as 0. */
  addRecord(satellite: number, layout: RecordLayout, values: number[]): void {
    for (let choice = 0; choice < layout.signals.length; choice++) {
      const { range, doppler, strength } = layout.signals[choice];
      if (!(values[range] > 0 && values[range] < MAX_RANGE_M)) continue;
      if (this.rangeOf(satellite) !== undefined) return;
      this.add(
        satellite,
        values[range],
        (doppler >= 0 && values[doppler]) || NaN,
        (strength >= 0 && values[strength]) || NaN,
      );
      return;
    }
  }

  closeEpoch(gpsTimeS: number): void {
    this.gpsTimeS.push(gpsTimeS);
    this.first.push(this.count);
  }

  dropEpoch(): void {
    this.count = this.first[this.gpsTimeS.length];
    this.latestRow.fill(-1);
  }

  finish(name: string): Observations {
    this.dropEpoch();
    return {
      name,
      gpsTimeS: Float64Array.from(this.gpsTimeS),
      first: Uint32Array.from(this.first),
      satellite: this.satellite.slice(0, this.count),
      pseudorangeM: this.pseudorangeM.slice(0, this.count),
      dopplerHz: this.dopplerHz.slice(0, this.count),
      strengthDbHz: this.strengthDbHz.slice(0, this.count),
    };
  }
}
