import { closeSync, openSync, readdirSync, readFileSync, writeSync } from 'node:fs';
import { dataPath } from '../../shared-data';

/** About a metre, which is well within the fixes' own error. */
const JITTER_DEG = 1e-5;

function busDays() {
  const names = readdirSync(dataPath('trimet')).filter((name) => /^bc_.*\.csv$/.test(name));
  const days = names.sort().map((name) =>
    readFileSync(dataPath(`trimet/${name}`), 'utf8')
      .trim()
      .split(/\r?\n/),
  );
  return { header: days[0][0], days: days.map((lines) => lines.slice(1).map((line) => line.split(','))) };
}

/**
 * Writes a fleet made of copies of the three real TriMet bus-days, over one file or several. Each copy has its own
 * vehicle and trip ids, its fixes moved by up to a metre, and its odometer offset and scaled by up to 0.5%.
 */
export function writeTrimetFleet(paths: string[], rowCount: number) {
  const { header, days } = busDays();
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const moved = (cell) => cell && (Number(cell) + (2 * random() - 1) * JITTER_DEG).toFixed(6);
  const files = paths.map((path) => openSync(path, 'w'));
  for (const file of files) writeSync(file, `${header}\n`);
  for (let copy = 0, written = 0; written < rowCount; copy++) {
    const [offsetM, scale] = [Math.round(50_000 * random()), 0.995 + 0.01 * random()];
    const rows = days[copy % days.length].slice(0, rowCount - written);
    const lines = rows.map(([trip, stop, date, , odometerM, time, lon, lat, ...rest]) =>
      [
        (Number(trip) % 10_000) + 10_000 * (10_000 + copy),
        stop,
        date,
        1000 + copy,
        Math.round(offsetM + scale * Number(odometerM)),
        time,
        moved(lon),
        moved(lat),
        ...rest,
      ].join(),
    );
    writeSync(files[Math.floor((written * files.length) / rowCount)], `${lines.join('\n')}\n`);
    written += rows.length;
  }
  files.forEach((file) => closeSync(file));
}
