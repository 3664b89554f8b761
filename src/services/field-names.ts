import { esriFields } from '../formats/write/esri-features';
import type { LayerSpec } from '../reports/layer';

/**
 * Words that a file may use for a field, and a hosted layer may not: those reserved by SQL Server (ArcGIS Online) or
 * PostgreSQL (Enterprise), and "value" and "entity", on which publishing has been reported to fail.
 */
const RESERVED_BY_DATABASES = new Set(
  `all analyse analyze any array as asc asymmetric authorization backup begin binary both break browse bulk cascade case
  cast check checkpoint close clustered coalesce collate collation commit compute concurrently constraint contains
  continue convert cross current current_date current_role current_time current_timestamp current_user cursor database
  deallocate declare default deferrable deny desc disk distinct distributed do double dump else end entity escape except
  exec execute exit external false fetch file fillfactor foreign freeze full function goto grant having identity if
  ilike index initially inner intersect isnull join key kill lateral leading left limit lineno load localtime
  localtimestamp merge national natural notnull nullif of off offset offsets on only open option outer over overlaps
  percent pivot placing plan precision primary print proc procedure public read references replication restore restrict
  return returning revert revoke right rollback row rowcount rows rule save schema session_user shutdown similar some
  statistics symmetric system_user then to top trailing tran transaction trigger true truncate union unique use using
  value variadic varying verbose view when while window with within xmax xmin`.split(/\s+/),
);

export function hostedFields(spec: LayerSpec): ReturnType<typeof esriFields> {
  return esriFields(spec, RESERVED_BY_DATABASES);
}
