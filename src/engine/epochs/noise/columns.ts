import { RAD_PER_DEG } from '../../geodesy/ellipsoid';
import { Waypoint, type Measurement } from '../measurement';

/** A shorter chord has no direction to speak of. */
const SHORTEST_CHORD_M = 30;
/** A heading means nothing at a lower speed. */
const LEAST_HEADING_SPEED_MPS = 2;
const SPEED_PROOF_M = 200;
const SPEED_LEEWAY = 0.2;

/** Some loggers fill heading and speed with zeros, or in another unit. Such a column does not follow the fixes. */
export class ColumnCheck {
  private readonly start = new Waypoint();
  /** A heading is believed until the fixes contradict it, and a speed only once they bear it out. */
  private agreement = 2;
  private headings = 2;
  private chordsM = 0;
  private bySpeedM = 0;
  private legBySpeedM = 0;

  add(measurement: Measurement): void {
    const { start } = this;
    this.legBySpeedM += measurement.speedMps * measurement.stepS;
    if (!measurement.hasFix) return;
    const chordM = start.chordToM(measurement);
    if (chordM < SHORTEST_CHORD_M) return;
    const headingRad = measurement.headingDeg * RAD_PER_DEG;
    if (start.isSet && !Number.isNaN(headingRad)) {
      const eastM = measurement.eastM - start.eastM;
      const northM = measurement.northM - start.northM;
      this.agreement += (eastM * Math.sin(headingRad) + northM * Math.cos(headingRad)) / chordM;
      this.headings++;
    }
    if (start.isSet && this.legBySpeedM >= 0) {
      this.chordsM += chordM;
      this.bySpeedM += this.legBySpeedM;
    }
    start.set(measurement);
    this.legBySpeedM = 0;
  }

  /** Takes out of a measurement what cannot be believed. */
  screen(measurement: Measurement): void {
    const { speedMps, stepM, stepS } = measurement;
    const slow = speedMps < LEAST_HEADING_SPEED_MPS || stepM < LEAST_HEADING_SPEED_MPS * stepS;
    if (slow || this.agreement < 0.6 * this.headings) measurement.headingDeg = NaN;
    const proven = this.chordsM > SPEED_PROOF_M && Math.abs(this.bySpeedM / this.chordsM - 1) < SPEED_LEEWAY;
    // Doppler needs no proof.
    if (!proven && !measurement.ranges) measurement.speedMps = NaN;
  }
}
