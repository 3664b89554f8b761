import type { Fixes } from '../fixes';
import { RAD_PER_DEG, toEcef } from '../geodesy/ellipsoid';
import { gpsToUtcMs } from '../geodesy/time';
import type { Ground } from '../ground';
import { msg, type Message } from '../message';
import { notice, type Notify } from '../notices';
import { REASON } from '../positions';
import type { GnssSettings } from '../settings/gnss';
import type { RawGnss } from '../trip';
import { antennaHeightM } from './antenna-height';
import { usableEphemerides } from './coverage';
import type { HeightAid } from './least-squares';
import type { Ionosphere } from './navigation';
import type { Observations } from './observations';
import { Orbits } from './orbits';
import { RangeList } from './range-list';
import type { Ranges } from './ranges';
import { Receiver } from './receiver';
import { sentSignals } from './signals';
import { systemOf } from './systems';
import { TerrainCheck } from './terrain-check';

/** The error of a direct pseudorange from a cheap receiver, against which the terrain is weighed. */
const RANGE_SIGMA_M = 2.5;

interface SolveOptions {
  /** The epochs to solve, in time order. All of them by default. */
  epochs?: ArrayLike<number>;
  /** Roughly where the trip is. It serves until the first fix. */
  near?: { lonDeg: number; latDeg: number };
}

function heightAid(ground: Ground, settings: GnssSettings): HeightAid | undefined {
  if (!settings.heightAiding || !ground.terrain) return undefined;
  return {
    heightM: (lonDeg, latDeg) => antennaHeightM(ground, settings, lonDeg, latDeg),
    weight: (RANGE_SIGMA_M / settings.terrainSigmaM) ** 2,
  };
}

function nearestIonosphere(models: Ionosphere[], gpsTimeS: number): Ionosphere | undefined {
  let nearest = models.at(0);
  for (const model of models) {
    if (nearest && Math.abs(model.gpsTimeS - gpsTimeS) < Math.abs(nearest.gpsTimeS - gpsTimeS)) nearest = model;
  }
  return nearest;
}

function trackedCount({ first, satellite, pseudorangeM }: Observations, epoch: number, systems: Set<number>): number {
  let count = 0;
  for (let row = first[epoch]; row < first[epoch + 1]; row++) {
    if (pseudorangeM[row] > 0 && systems.has(systemOf(satellite[row]))) count++;
  }
  return count;
}

function emptyFixes(length: number): Fixes {
  const column = (): Float64Array => new Float64Array(length).fill(NaN);
  return {
    timeMs: column(),
    lonDeg: column(),
    latDeg: column(),
    heightM: column(),
    satellites: column(),
    pdop: column(),
    reason: new Uint8Array(length),
  };
}

/** Counts of epochs. */
interface Troubles {
  noEphemeris: number;
  offTerrain: number;
  blunders: number;
}

function reportTroubles(troubles: Troubles, epochs: number, gnss: RawGnss, notify: Notify): void {
  const warn = (count: number, code: string, text: Message, file?: string): void => {
    if (count > 0) notify(notice('warning', code, msg`At ${count} of ${epochs} epochs ${text}`, { file }));
  };
  warn(
    troubles.noEphemeris,
    'ephemeris-gap',
    msg`too few satellites have a healthy ephemeris for a fix. Add a navigation file that covers the whole drive.`,
    gnss.navigation.name,
  );
  warn(
    troubles.offTerrain,
    'terrain-hole',
    msg`the terrain has no usable height, so height aiding was dropped there. Give terrain that covers the whole drive.`,
  );
  warn(
    troubles.blunders,
    'range-blunder',
    msg`a pseudorange was wrong by far more than a reflection explains, and its satellite was left out.`,
    gnss.observations.name,
  );
  if (gnss.navigation.ionosphere.length === 0) {
    const message = msg`There are no GPS ionosphere coefficients, so only the night-time delay is removed. By day this can cost a few metres.`;
    notify(notice('info', 'no-ionosphere', message, { file: gnss.navigation.name }));
  }
}

/** A fix and the corrected ranges for each chosen epoch. No result depends on a later epoch. */
export function solveGnss(
  gnss: RawGnss,
  ground: Ground,
  settings: GnssSettings,
  notify: Notify,
  options: SolveOptions = {},
): { fixes: Fixes; ranges: Ranges } {
  const { observations, navigation } = gnss;
  const epochs = options.epochs ?? Uint32Array.from(observations.gpsTimeS.keys());
  const ephemerides = usableEphemerides(gnss, settings.systems, notify);
  const systems = new Set(ephemerides.map(({ satellite }) => systemOf(satellite)));
  const orbits = new Orbits(ephemerides);
  const near = options.near && toEcef(options.near.lonDeg, options.near.latDeg, 0);
  const aid = heightAid(ground, settings);
  const receiver = new Receiver({ aid, maxPdop: settings.maxPdop, near });
  const terrainCheck = aid && new TerrainCheck(aid);
  const sinMask = Math.sin(settings.elevationMaskDeg * RAD_PER_DEG);
  const fixes = emptyFixes(epochs.length);
  const ranges = new RangeList(observations, epochs);
  const troubles: Troubles = { noEphemeris: 0, offTerrain: 0, blunders: 0 };

  for (let row = 0; row < epochs.length; row++) {
    const epoch = epochs[row];
    const gpsTimeS = observations.gpsTimeS[epoch];
    const sent = sentSignals(observations, epoch, orbits);
    const ionosphere = nearestIonosphere(navigation.ionosphere, gpsTimeS);
    const { signals, fix, reason, blunders, offTerrain } = receiver.step(sent, { gpsTimeS, ionosphere, sinMask });
    const noEphemeris = !fix && sent.length < 4 && trackedCount(observations, epoch, systems) >= 4;
    ranges.addEpoch(signals);
    fixes.timeMs[row] = gpsToUtcMs(gpsTimeS);
    fixes.satellites[row] = signals.length;
    fixes.reason[row] = REASON[noEphemeris ? 'no_ephemeris' : reason];
    if (fix) {
      fixes.lonDeg[row] = fix.lonDeg;
      fixes.latDeg[row] = fix.latDeg;
      fixes.heightM[row] = fix.heightM - (ground.geoid?.(fix.lonDeg, fix.latDeg) ?? 0);
      fixes.pdop[row] = fix.pdop;
      terrainCheck?.sample(signals, fix);
    }
    if (noEphemeris) troubles.noEphemeris++;
    if (offTerrain) troubles.offTerrain++;
    if (blunders > 0) troubles.blunders++;
  }
  reportTroubles(troubles, epochs.length, gnss, notify);
  terrainCheck?.report(notify);
  return { fixes, ranges: ranges.finish() };
}
