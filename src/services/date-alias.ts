import type { FieldSpec } from '../reports/layer';

/** ArcGIS shows a date in the device's or the map's zone, so its heading must not say UTC. */
export function aliasInArcgis({ type }: FieldSpec, alias: string): string {
  return type === 'date' ? alias.replace(/\s*\(UTC\)/, '') : alias;
}
