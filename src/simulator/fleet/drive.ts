import { lastAtOrBelow } from '../../engine/search-sorted';
import type { Random } from '../random';
import type { FleetStop, FleetTrip } from './timetable';
import type { Way } from './town';

/** A place where the bus stood, or a stop that it passed. Times are seconds after local midnight. */
export interface Event {
  atM: number;
  arrivalS: number;
  departureS: number;
  stop?: FleetStop;
}

/** What really happened on a trip. */
export interface DrivenTrip {
  trip: FleetTrip;
  way: Way;
  /** From the first junction to the last. */
  events: Event[];
  /** The bus's receiver was off, so the track lacks this trip. */
  unrecorded: boolean;
  measureAt(timeS: number): number;
}

const ACCELERATION_MPS2 = 1.1;
const [CRUISE_MPS, CONGESTED_MPS] = [
  [8.5, 12],
  [2.5, 4.5],
];
const CONGESTION = { street: 'High Street', fromS: 7.6 * 3600, toS: 8.6 * 3600 };
const CLOSURE = { fromS: 7.2 * 3600, toS: 8.4 * 3600 };
/** One trip is held up, so that the next catches up with it, and one goes unrecorded. */
const [HELD_TRIP, HELD_S, UNRECORDED_TRIP] = ['1-2-5', 330, '1-4-2'];
const STOP_LINE_M = 15;

/** A drive from rest to rest. */
class Leg {
  readonly durationS: number;
  private readonly topMps: number;

  constructor(
    readonly startS: number,
    readonly fromM: number,
    private readonly lengthM: number,
    cruiseMps: number,
  ) {
    this.topMps = Math.min(cruiseMps, Math.sqrt(lengthM * ACCELERATION_MPS2));
    this.durationS = lengthM / this.topMps + this.topMps / ACCELERATION_MPS2;
  }

  measureAt(timeS: number): number {
    const { durationS, topMps, fromM, lengthM } = this;
    const [sinceS, rampS] = [Math.min(Math.max(timeS - this.startS, 0), durationS), topMps / ACCELERATION_MPS2];
    if (sinceS < rampS) return fromM + (ACCELERATION_MPS2 * sinceS ** 2) / 2;
    if (sinceS > durationS - rampS) return fromM + lengthM - (ACCELERATION_MPS2 * (durationS - sinceS) ** 2) / 2;
    return fromM + topMps * (sinceS - rampS / 2);
  }

  /** For a place where the bus is at its top speed. */
  timeAt(atM: number): number {
    return this.startS + (atM - this.fromM) / this.topMps + this.topMps / (2 * ACCELERATION_MPS2);
  }
}

interface Plan {
  atM: number;
  standS: number;
  stop?: FleetStop;
}

/** Where the bus will stand, and for how long. It passes a stop where that is 0. */
function planStands(trip: FleetTrip, way: Way, random: Random): Plan[] {
  const { stops } = trip.line;
  const plans = way.blocks.flatMap(({ block, startM }, i): Plan[] => {
    const stop = stops.find((each) => each.block === block);
    const isEnd = i === 0 || i === way.blocks.length - 1;
    const standS = isEnd || random.chance(0.8) ? random.between(12, 35) : 0;
    const isHeld = trip.id === HELD_TRIP && i === 1;
    const light = { atM: startM + block.line.lengthM - STOP_LINE_M, standS: isHeld ? HELD_S : random.between(20, 45) };
    return [
      ...(stop ? [{ atM: startM + stop.intoM, standS, stop }] : []),
      ...(isHeld || (!isEnd && random.chance(0.2)) ? [light] : []),
    ];
  });
  return [...plans, { atM: way.line.lengthM, standS: 1 }];
}

/** Drives a trip from the moment that its bus is free. */
export function driveTrip(trip: FleetTrip, freeS: number, random: Random): DrivenTrip {
  const { line, startS } = trip;
  const way = line.detour && startS >= CLOSURE.fromS && startS < CLOSURE.toS ? line.detour : line.way;
  const events: Event[] = [{ atM: 0, arrivalS: freeS, departureS: freeS }];
  const legs: Leg[] = [];
  let passed: Plan[] = [];
  for (const plan of planStands(trip, way, random)) {
    if (plan.standS === 0) {
      passed.push(plan);
      continue;
    }
    const { atM: fromM, departureS: leftS } = events[events.length - 1];
    const street = way.blocks.findLast(({ startM }) => startM < plan.atM)?.block.name;
    const isCongested = street === CONGESTION.street && leftS > CONGESTION.fromS && leftS < CONGESTION.toS;
    const [slowMps, fastMps] = isCongested ? CONGESTED_MPS : CRUISE_MPS;
    const leg = new Leg(leftS, fromM, plan.atM - fromM, random.between(slowMps, fastMps));
    legs.push(leg);
    for (const { atM, stop } of passed)
      events.push({ atM, stop, arrivalS: leg.timeAt(atM), departureS: leg.timeAt(atM) });
    passed = [];
    const arrivalS = leftS + leg.durationS;
    const dueS = plan.stop === line.stops[0] ? startS + random.between(-15, 60) : -Infinity;
    events.push({ atM: plan.atM, stop: plan.stop, arrivalS, departureS: Math.max(arrivalS + plan.standS, dueS) });
  }
  const startsS = legs.map((leg) => leg.startS);
  const measureAt = (timeS: number): number => legs[lastAtOrBelow(startsS, timeS, 0)].measureAt(timeS);
  return { trip, way, events, unrecorded: trip.id === UNRECORDED_TRIP, measureAt };
}
