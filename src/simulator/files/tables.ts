import { gpsToUtcMs } from '../../engine/geodesy/time';
import type { OdometerReading } from '../bus/odometer';
import type { Point } from '../plane';
import type { World } from '../sky/recording';
import type { Spot } from '../town/streets';
import { coordinates } from './layers';

export function csv(header: string, rows: (string | number)[][]): string {
  return `${[header, ...rows.map((row) => row.join(','))].join('\n')}\n`;
}

function utcText({ startGpsS }: World, timeS: number): string {
  return new Date(gpsToUtcMs(startGpsS + timeS)).toISOString();
}

/** As decimals, since a longitude near Greenwich would otherwise be written as 1e-7. */
function degrees(world: World, point: Point): string[] {
  return coordinates(world.town.plane, point).map((value) => value.toFixed(8));
}

export function odometerText(world: World, readings: OdometerReading[], yawRatesRadps?: number[]): string {
  const rows = readings.map(({ timeS, distanceM }) => [utcText(world, timeS), Number(distanceM.toFixed(3))]);
  if (!yawRatesRadps) return csv('time,odometer_m', rows);
  return csv(
    'time,odometer_m,yaw_rate_radps',
    rows.map((row, i) => [...row, yawRatesRadps[i].toFixed(5)]),
  );
}

/** At least once a second, so that any method's output can be scored against it. */
export function truthText(world: World): string {
  const { journey, scenario } = world;
  const timesS = journey.timesS(Math.min(1, scenario.receiver.intervalS));
  return csv(
    'time,lon,lat',
    timesS.map((timeS) => [utcText(world, timeS), ...degrees(world, journey.stateAt(timeS).point)]),
  );
}

/** Each beacon is given by its foot on the lane. One that a detour passes by is never detected. */
export function beaconsText(world: World, beacons: Spot[]): string {
  const rows = beacons.flatMap((spot, i) => {
    const measureM = world.town.driven.measureOf(spot);
    if (measureM === undefined) return [];
    const foot = spot.block.line.pointAt(spot.alongM, world.scenario.laneOffsetM);
    const id = `SIM-B${String(i + 1).padStart(2, '0')}`;
    return [[id, utcText(world, world.journey.passingTimeS(measureM)), ...degrees(world, foot)]];
  });
  return csv('beacon,time,lon,lat', rows);
}
