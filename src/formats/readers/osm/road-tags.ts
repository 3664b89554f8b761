import type { Properties } from '../../../engine/features';

// The meanings of tags are those of the OpenStreetMap wiki, under Key:highway, Key:access and Key:oneway.

export type Tags = Map<string, string>;

const ROAD =
  /^((motorway|trunk|primary|secondary|tertiary)(_link)?|unclassified|residential|living_street|service|road|track|busway|bus_guideway)$/;
/** Ways for people, which some vehicles may be let on to. */
const PATH = /^(pedestrian|footway|cycleway|path|bridleway)$/;
const VEHICLE_KEYS = ['motorcar', 'goods', 'hgv', 'psv', 'bus', 'taxi', 'emergency'];
/** A fleet drives on private roads too, such as those of its depot. */
const PERMITS = /\b(yes|designated|permissive|destination|delivery|private|permit|official|customers)\b/;

function isDrivable(highway: string, tags: Tags): boolean {
  if (tags.get('area') === 'yes') return false;
  const permits = (key: string): boolean => PERMITS.test(tags.get(key) ?? '');
  const isExcepted = VEHICLE_KEYS.some(permits) || permits('motor_vehicle');
  if (!ROAD.test(highway)) return PATH.test(highway) && isExcepted;
  const isClosed = (tags.get('motor_vehicle') ?? tags.get('vehicle') ?? tags.get('access')) === 'no';
  return !isClosed || isExcepted || highway.startsWith('bus');
}

/** The fields of a way that a vehicle can drive. Undefined for any other way. */
export function roadProperties(id: number, tags: Tags): Properties | undefined {
  const highway = tags.get('highway');
  if (highway === undefined || !isDrivable(highway, tags)) return undefined;
  const tag = (key: string): string | null => tags.get(key) ?? null;
  const impliesOneway = highway === 'motorway' || /^(roundabout|circular)$/.test(tags.get('junction') ?? '');
  return {
    osm_id: id,
    name: tag('name'),
    ref: tag('ref'),
    highway,
    oneway: tag('oneway') ?? (impliesOneway ? 'yes' : null),
    junction: tag('junction'),
    bridge: tag('bridge'),
    tunnel: tag('tunnel'),
    layer: tag('layer'),
    maxspeed: tag('maxspeed'),
    lanes: tag('lanes'),
    service: tag('service'),
    access: tag('access'),
  };
}
