/** Reads a made-up fleet file in TriMet's layout: npx tsx test/bench/read-fleet.ts [ROWS] */
import { readTrips } from '../../src/formats/inputs/read-trips';

const ROWS_A_TRIP = 500;
const HEADER =
  'EVENT_NO_TRIP,EVENT_NO_STOP,OPD_DATE,VEHICLE_ID,METERS,ACT_TIME,GPS_LONGITUDE,GPS_LATITUDE,GPS_SATELLITES,GPS_HDOP\n';

function fleetFile(rowCount) {
  const bytes = Buffer.allocUnsafe(HEADER.length + 100 * rowCount);
  let size = bytes.write(HEADER);
  for (let row = 0; row < rowCount; row++) {
    const [trip, i] = [Math.floor(row / ROWS_A_TRIP), row % ROWS_A_TRIP];
    const ids = [2e8 + trip, 3e8 + Math.floor(row / 13), '12DEC2022:00:00:00', 1000 + Math.floor(trip / 10)];
    const position = [-122.8 + trip * 1.01e-4 + i * 3e-4, 45.5 + trip * 7e-6 + i * 1e-4].map((degrees) =>
      degrees.toFixed(6),
    );
    size += bytes.write(
      `${[...ids, trip * 77 + i * 26, 20_000 + (trip % 10) * 3000 + 5 * i, ...position, '12.0', 0.8].join(',')}\n`,
      size,
    );
  }
  return { name: 'fleet.csv', bytes: bytes.subarray(0, size) };
}

async function main() {
  const file = fleetFile(Number(process.argv[2] ?? 1e6));
  const before = process.cpuUsage();
  const { trips, recognised } = await readTrips([file], { timeZone: 'America/Los_Angeles' }, () => undefined);
  const { user, system } = process.cpuUsage(before);
  console.log(
    `${recognised[0].rowCount} rows (${Math.round(file.bytes.length / 2 ** 20)} MB) in ${trips.length} trips`,
  );
  console.log(
    `${((user + system) / 1e6).toFixed(1)} s of CPU, peak memory ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`,
  );
}

void main();
