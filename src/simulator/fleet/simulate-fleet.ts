import { Random } from '../random';
import { driveTrip, type DrivenTrip } from './drive';
import { feedBytes, positionsText, streetsText } from './files';
import { planTrips } from './timetable';
import { FleetTown } from './town';

export interface SimulatedFleet {
  files: { name: string; bytes: Uint8Array }[];
  /** What really happened. For scoring only. */
  truth: DrivenTrip[];
}

/** A bus comes to its first terminal this long before it is due to leave. */
const PULL_IN_S = 180;

/** A morning of six buses on two routes, with congestion, a closed street, a hold-up and a trip that goes unrecorded. */
export function simulateFleet(seed: number): SimulatedFleet {
  const town = new FleetTown(seed);
  const trips = planTrips(town);
  const freeS = new Map<string, number>();
  const truth = trips.map((trip) => {
    const driven = driveTrip(
      trip,
      freeS.get(trip.vehicleId) ?? trip.startS - PULL_IN_S,
      new Random(seed, `trip ${trip.id}`),
    );
    freeS.set(trip.vehicleId, driven.events[driven.events.length - 1].departureS);
    return driven;
  });
  const texts = {
    'positions.csv': positionsText(town, truth, seed),
    'streets.geojson': streetsText(town),
  };
  const files = Object.entries(texts).map(([name, text]) => ({ name, bytes: new TextEncoder().encode(text) }));
  return { files: [{ name: 'gtfs.zip', bytes: feedBytes(town, trips) }, ...files], truth };
}
