import type { Properties } from '../../engine/features';
import type { Plane, Point } from '../plane';
import type { Spot, Town } from '../town/streets';
import { LABEL } from './label';

/** From the middle of the bus to the pole of a stop. */
const KERB_M = 3;

interface Feature {
  properties: Properties;
  shape: Point | Point[];
}

/** Longitude and latitude to a millimetre. */
export function coordinates(plane: Plane, point: Point): [number, number] {
  const { lonDeg, latDeg } = plane.toLonLat(point);
  return [Number(lonDeg.toFixed(8)), Number(latDeg.toFixed(8))];
}

export function geoJson(name: string, features: Feature[], plane: Plane): string {
  const lines = features.map(({ properties, shape }) => {
    const geometry = Array.isArray(shape)
      ? { type: 'LineString', coordinates: shape.map((point) => coordinates(plane, point)) }
      : { type: 'Point', coordinates: coordinates(plane, shape) };
    return JSON.stringify({ type: 'Feature', properties, geometry });
  });
  return `{"type":"FeatureCollection","name":"${name}","description":"${LABEL}","features":[\n${lines.join(',\n')}\n]}\n`;
}

export function routeText({ route, plane }: Town): string {
  return geoJson(
    'Simulated route',
    [{ properties: { id: 'SIM', name: 'Simulated route' }, shape: route.line.points }],
    plane,
  );
}

export function roadsText({ streets, plane }: Town): string {
  const features = streets.map(({ id, name, main, oneway, line }) => ({
    properties: { id, name: `${name} (simulated)`, class: main ? 'main' : 'side', oneway: Number(oneway) },
    shape: line.points,
  }));
  return geoJson('Simulated roads', features, plane);
}

export function stopsText(stops: Spot[], { plane }: Town, laneOffsetM: number): string {
  const features = stops.map(({ block, alongM }, i) => ({
    properties: { stop_id: `SIM-S${String(i + 1).padStart(2, '0')}`, stop_name: `${block.street.name} (simulated)` },
    shape: block.line.pointAt(alongM, laneOffsetM + (laneOffsetM > 0 ? KERB_M : -KERB_M)),
  }));
  return geoJson('Simulated stops', features, plane);
}
