import type { Control } from '../message';

/** The inputs of a job, with the command line's flag and the panel's label for each. */
const INPUTS = {
  track: ['track', 'Track'],
  observations: ['obs', 'Observations'],
  navigation: ['nav', 'Navigation'],
  odometer: ['odometer', 'Odometer'],
  route: ['route', 'Route'],
  roads: ['roads', 'Roads'],
  terrain: ['dtm', 'Terrain'],
  beacons: ['beacons', 'Beacons'],
  reference: ['reference', 'Reference track'],
  stops: ['stops', 'Stops'],
  gtfs: ['gtfs', 'Timetable'],
} as const;

/** Names an input in a message. */
export function inputControl(name: keyof typeof INPUTS): Control {
  const [flag, label] = INPUTS[name];
  return { kind: 'input', name, label, flag };
}
