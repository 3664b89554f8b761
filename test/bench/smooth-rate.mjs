// Prints the epochs a CPU second at which the built library matches the trips of a CSV file, once it is warm.
import { readFileSync } from 'node:fs';
import { matchTrip, prepareGuide } from '../../dist/engine/index.mjs';

const [trackPath, routePath] = process.argv.slice(2);
const rows = readFileSync(trackPath, 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(','));
const trips = [...new Set(rows.map(([id]) => id))].map((id) => {
  const own = rows.filter((row) => row[0] === id);
  const column = (index, parse = Number) => Float64Array.from(own, (row) => parse(row[index]));
  return { id, track: { timeMs: column(1, Date.parse), lonDeg: column(2), latDeg: column(3), odometerM: column(4) } };
});
const { coordinates } = JSON.parse(readFileSync(routePath, 'utf8')).features[0].geometry;
const line = { parts: [Float64Array.from(coordinates.flat())], properties: {} };
const guide = prepareGuide({ name: routePath, features: [line] }, 'route');

const matchAll = () => trips.forEach((trip) => matchTrip(trip, { guide }));
matchAll();
const before = process.cpuUsage();
matchAll();
const { user, system } = process.cpuUsage(before);
console.log((1e6 * rows.length) / (user + system));
