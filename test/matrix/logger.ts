import type { Track } from '../../src/engine/trip';
import type { Random } from '../../src/simulator/random';
import type { Cell } from './cells';
import type { Motion } from './motion';
import { pick } from './ways';

// What a tracker in the vehicle writes down, faults and all.

const START_MS = Date.UTC(2025, 2, 4, 8);

/** A Gauss-Markov process of unit variance, on two axes. */
function wander(timesS: number[], correlationS: number, random: Random) {
  let last = [random.normal(1), random.normal(1)];
  return timesS.map((timeS, row) => {
    const keep = Math.exp(-(timeS - (timesS[row - 1] ?? timeS)) / correlationS);
    return (last = last.map((value) => keep * value + random.normal(Math.sqrt(1 - keep * keep))));
  });
}

/** Up to three spells of 20 s to five minutes, or of a few fixes where those are rarer. Returns each row's spell or -1. */
function spells(timesS: number[], intervalS: number, random: Random) {
  const endS = timesS.at(-1);
  const count = pick(random, [1, 2, 3]);
  const spans = Array.from({ length: count }, (_, i) => {
    const forS = Math.min(Math.max(random.between(20, 300), random.between(1, 4) * intervalS), (0.4 * endS) / count);
    const fromS = ((i + random.between(0.1, 0.55)) * endS) / count;
    return [fromS, fromS + forS];
  });
  return timesS.map((timeS) => spans.findIndex(([fromS, toS]) => timeS >= fromS && timeS < toS));
}

/** Each fix's error east and north, and the sigma that a receiver could know of. */
function fixErrors(cell: Cell, timesS: number[], inSpell: boolean[], motion: Motion, random: Random) {
  const slow = wander(timesS, Math.exp(random.between(Math.log(3), Math.log(60))), random);
  const slowShare = random.between(0.5, 0.98);
  const reflections = wander(timesS, 4, random);
  const poorM = Math.min(60, Math.max(cell.noiseM * random.between(4, 10), 10));
  const drift = wander(timesS, 90, random);
  const driftM = random.between(10, 35);
  return timesS.map((timeS, row) => {
    const sigmaM = cell.fault === 'mixed' && inSpell[row] ? poorM : cell.noiseM;
    // Reflections double the error for a few seconds, some 3% of the time.
    const scaleM = sigmaM * (reflections[row][0] > 1.9 ? 2 : 1);
    const errorM = slow[row].map((z) => scaleM * (Math.sqrt(slowShare) * z + random.normal(Math.sqrt(1 - slowShare))));
    const { fromS = Infinity, forS = 0 } = motion.parked ?? {};
    // Drift builds up over the first minute of standing, and is gone some seconds after moving off.
    const grown = Math.min(1, Math.max(0, (timeS - fromS) / 60));
    const strength = grown && grown * Math.exp(-Math.max(0, timeS - fromS - forS) / 4);
    return { sigmaM, errorM: errorM.map((valueM, axis) => valueM + strength * driftM * drift[row][axis]) };
  });
}

/** Throws one to three fixes in a row between 150 m and 25 km, at each place where a spell begins. */
function addLeaps(errors: { errorM: number[] }[], spell: number[], random: Random) {
  spell.forEach((which, first) => {
    if (which < 0 || spell[first - 1] === which) return;
    const leapM = Math.exp(random.between(Math.log(150), Math.log(25_000)));
    const angle = random.between(0, 2 * Math.PI);
    for (const { errorM } of errors.slice(first, first + pick(random, [1, 1, 2, 3]))) {
      errorM[0] += leapM * Math.sin(angle);
      errorM[1] += leapM * Math.cos(angle);
    }
  });
}

/** Wrong by up to 3%, a little more or less as the tyres warm, and in steps of up to a hundredth of a mile. */
function odometerOf(drivenM: number[], random: Random) {
  const [scale, startM] = [random.between(0.97, 1.03), random.between(0, 2e8)];
  const stepM = pick(random, [0.1, 1, 1, 1, 16.09344]);
  const warmth = random.waves(6000);
  return Float64Array.from(drivenM, (m) => stepM * Math.floor((startM + scale * m + 1.5 * warmth(m)) / stepM));
}

export function logDrive(cell: Cell, motion: Motion, durationS: number, random: Random) {
  const jitter = cell.intervalS >= 5 && random.chance(0.5) ? 0.2 : 0;
  const timesS: number[] = [];
  for (let timeS = 0; timeS <= Math.min(durationS, motion.endS);) {
    timesS.push(timeS);
    timeS += jitter ? Math.round(cell.intervalS * random.between(1 - jitter, 1 + jitter)) : cell.intervalS;
  }
  const truth = timesS.map((timeS) => motion.at(timeS));
  const spell = spells(timesS, cell.intervalS, random);
  const inSpell = spell.map((which) => which >= 0);
  const errors = fixErrors(cell, timesS, inSpell, motion, random);
  if (cell.fault === 'leaps') addLeaps(errors, spell, random);

  const column = (valueOf: (row: number) => number) => Float64Array.from(timesS, (_, row) => valueOf(row));
  const fixes = truth.map(({ x, y }, row) =>
    motion.course.plane.toLonLat(x + errors[row].errorM[0], y + errors[row].errorM[1]),
  );
  const received: Partial<Track> = { lonDeg: column((row) => fixes[row][0]), latDeg: column((row) => fixes[row][1]) };
  if (random.chance(0.3)) {
    // Speed and heading come from one noisy velocity, so the heading of a standing vehicle means nothing.
    const velocities = truth.map(({ speedMps, headingDeg }, row) =>
      [Math.sin, Math.cos].map(
        (part) => speedMps * part((headingDeg * Math.PI) / 180) + random.normal(0.05 + 0.02 * errors[row].sigmaM),
      ),
    );
    received.speedMps = column((row) => Math.hypot(...velocities[row]));
    received.headingDeg = column(
      (row) => ((Math.atan2(velocities[row][0], velocities[row][1]) * 180) / Math.PI + 360) % 360,
    );
  }
  if (random.chance(cell.fault === 'mixed' ? 0.7 : 0.15)) {
    const boast = random.between(0.8, 2);
    received.accuracyM = column((row) => boast * errors[row].sigmaM * Math.exp(random.normal(0.25)));
  }
  for (const values of Object.values(received)) {
    for (let row = 1; row < values.length; row++) {
      if (inSpell[row] && cell.fault === 'outage') values[row] = NaN;
      if (inSpell[row] && cell.fault === 'frozen') values[row] = values[row - 1];
    }
  }

  const track = { ...received, timeMs: column((row) => START_MS + Math.round(1000 * timesS[row])) } as Track;
  if (cell.odometer) {
    const drivenM = truth.map((each) => each.drivenM);
    track.odometerM = odometerOf(drivenM, random);
  }
  // Some loggers write nothing while they have no fix.
  const dropsRows = cell.fault === 'outage' && random.chance(0.3);
  const isKept = (_, row: number) => !(dropsRows && inSpell[row]);
  const kept = Object.entries(track).map(([name, values]) => [name, values.filter(isKept)]);
  return { track: Object.fromEntries(kept) as Track, truth: truth.filter(isKept) };
}
