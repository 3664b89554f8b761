import type { Point } from '../plane';
import type { VehicleBlock, FleetTown, GridCell, Way } from './town';

export interface FleetStop {
  id: string;
  name: string;
  point: Point;
  block: VehicleBlock;
  /** From where the route enters the block. */
  intoM: number;
  /** After the trip's start. Undefined where the timetable has no time. */
  dueS?: number;
}

/** A route in one direction. */
export interface FleetLine {
  routeId: string;
  routeName: string;
  directionId: number;
  way: Way;
  stops: FleetStop[];
  /** The way round a closed street. */
  detour?: Way;
}

export interface FleetTrip {
  id: string;
  line: FleetLine;
  vehicleId: string;
  /** Seconds after local midnight. */
  startS: number;
}

export const ZONE = 'Europe/London';
/** A Tuesday in summer time. */
export const [DATE, MIDNIGHT_MS] = ['2025-05-13', Date.parse('2025-05-13T00:00:00+01:00')];
const [FIRST_S, LAST_S, CYCLE_S] = [6.5 * 3600, 9 * 3600, 1800];
const SCHEDULED_MPS = 5.5;
/** From the centre-line to the pole of a stop, on the left. */
const KERB_M = 6;
const TERMINAL_M = 45;
const TIMEPOINT_EVERY = 3;

const ROUTES: { id: string; name: string; buses: number; corners: GridCell[]; detour?: GridCell[] }[] = [
  {
    id: '1',
    name: 'High Street and Station',
    buses: 4,
    corners: [
      [0, 2],
      [4, 2],
      [4, 4],
      [8, 4],
    ],
  },
  {
    id: '2',
    name: 'Bridge and School',
    buses: 2,
    corners: [
      [2, 0],
      [2, 2],
      [5, 2],
      [5, 6],
    ],
    detour: [
      [2, 0],
      [2, 2],
      [5, 2],
      [5, 3],
      [6, 3],
      [6, 4],
      [5, 4],
      [5, 6],
    ],
  },
];

/** One in each block. */
function stopsAlong(town: FleetTown, { line, blocks }: Way): FleetStop[] {
  return blocks.map(({ block, forward, startM }, i) => {
    const isLast = i === blocks.length - 1;
    const intoM = i === 0 ? TERMINAL_M : isLast ? block.line.lengthM - TERMINAL_M : 0.6 * block.line.lengthM;
    const point = line.pointAt(startM + intoM, KERB_M);
    const isTimepoint = isLast || i % TIMEPOINT_EVERY === 0;
    return {
      id: `${block.id}${forward ? 'A' : 'B'}`,
      name: `${block.name} at ${town.crossStreetAt(point, block.name)}`,
      point,
      block,
      intoM,
      dueS: isTimepoint ? 60 * Math.round((startM + intoM - TERMINAL_M) / SCHEDULED_MPS / 60) : undefined,
    };
  });
}

/** Every trip of the morning, bus by bus and in time order. */
export function planTrips(town: FleetTown): FleetTrip[] {
  return ROUTES.flatMap(({ id, name, buses, corners, detour }) => {
    const lines = [corners, corners.toReversed()].map((own, directionId): FleetLine => {
      const way = town.wayThrough(own);
      const stops = stopsAlong(town, way);
      return { routeId: id, routeName: name, directionId, way, stops };
    });
    lines[0].detour = detour && town.wayThrough(detour);
    const trips: FleetTrip[] = [];
    for (let bus = 0; bus < buses; bus++) {
      for (let run = 0, startS = FIRST_S + (bus * CYCLE_S) / buses; startS < LAST_S; run++, startS += CYCLE_S / 2) {
        const vehicleId = `SIM-${id}0${bus + 1}`;
        trips.push({ id: `${id}-${bus + 1}-${run + 1}`, line: lines[run % 2], vehicleId, startS });
      }
    }
    return trips;
  });
}
