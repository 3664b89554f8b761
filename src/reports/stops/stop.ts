import type { Cell, PointSet, Properties } from '../../engine/features';

/** Usual field names, best first, in lower case and without separators. */
const ID_FIELDS = [
  'stopid',
  'stopcode',
  'atcocode',
  'stopno',
  'stopnum',
  'stopnumber',
  'locid',
  'id',
  'code',
  'ref',
  'objectid',
  'fid',
];
const NAME_FIELDS = ['stopname', 'commonname', 'name', 'title', 'label', 'stopdesc', 'description'];
const ORDER_FIELDS = ['stopsequence', 'stopseq', 'stoporder', 'sequence', 'seq', 'order'];
const ROUTE_FIELDS = [
  'shapeid',
  'patternid',
  'routeid',
  'route',
  'rte',
  'routeshortname',
  'routeno',
  'routenum',
  'lineid',
  'line',
  'routes',
];
const DIRECTION_FIELDS = ['directionid', 'direction', 'dir'];

export interface Stop {
  id: string;
  name: string | null;
  lonDeg: number;
  latDeg: number;
  /** Its place along its route, or NaN. */
  order: number;
  /** The routes that call there. Empty when the layer does not say. */
  routes: string[];
  /** Empty when the layer does not say. */
  direction: string;
}

export interface Stops {
  list: Stop[];
  /** The routes that a line's attributes name, by the same field as the stops' routes. */
  routesOf(line: Properties): string[];
}

function keyOf(fieldName: string): string {
  return fieldName.toLowerCase().replace(/[^a-z0-9]/g, '');
}

function textOf(cell: Cell | undefined): string {
  return String(cell ?? '').trim();
}

function listOf(cell: Cell | undefined): string[] {
  return textOf(cell).split(/[;,|]/).map(textOf).filter(Boolean);
}

/** Recognises a stop layer's fields by their names. Stops without a position are left out. */
export function recogniseStops({ features }: PointSet): Stops {
  const filled = new Map<string, string>();
  for (const { properties } of features) {
    for (const name in properties) if (textOf(properties[name])) filled.set(keyOf(name), name);
  }
  const [id, name, order, route, direction] = [
    ID_FIELDS,
    NAME_FIELDS,
    ORDER_FIELDS,
    ROUTE_FIELDS,
    DIRECTION_FIELDS,
  ].map((keys) => filled.get(keys.find((key) => filled.has(key)) ?? '') ?? '\0');
  const list = features.map(({ lonDeg, latDeg, properties }, i) => ({
    id: textOf(properties[id]) || String(i + 1),
    name: textOf(properties[name]) || null,
    lonDeg,
    latDeg,
    order: parseFloat(textOf(properties[order])),
    routes: listOf(properties[route]),
    // Alone, such a field usually holds a compass direction, which changes along a route.
    direction: route in properties || order in properties ? textOf(properties[direction]) : '',
  }));
  return {
    list: list.filter(({ lonDeg, latDeg }) => !Number.isNaN(lonDeg + latDeg)),
    routesOf: (line) => listOf(line[Object.keys(line).find((field) => keyOf(field) === keyOf(route)) ?? '\0']),
  };
}
