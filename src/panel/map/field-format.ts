import type { Column, FieldSpec } from '../../reports/layer';

export { aliasInArcgis } from '../../services/date-alias';

/** A double holds about 15 digits. */
const MOST_PLACES = 15;

function placesIn(column: Column = []): number {
  let places = 0;
  for (const value of column) {
    if (typeof value !== 'number' || !Number.isFinite(value)) continue;
    while (places < MOST_PLACES && Number(value.toFixed(places)) !== value) places++;
  }
  return places;
}

/**
 * Table shows and exports a number without a format at three decimals, which is 100 m of latitude, and with
 * separators. A field that states no decimals gets as many as its values have.
 */
export function numberFormat(field: FieldSpec, column?: Column): { places: number; digitSeparator: false } | undefined {
  if (field.type !== 'double' && field.type !== 'integer') return undefined;
  return { places: field.decimals ?? placesIn(column), digitSeparator: false };
}
