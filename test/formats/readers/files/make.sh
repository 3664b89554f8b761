#!/bin/sh
# Writes the binary samples beside it, from invented data, with other people's writers.
# Needs osmium-tool, DuckDB, and GDAL 3.9 or later with its Parquet driver.
set -e
cd "$(dirname "$0")"

osmium sort -O streets.osm -f pbf,add_metadata=false -o sorted.osm.pbf
osmium cat -O streets.osm -f pbf,add_metadata=false,pbf_dense_nodes=false,pbf_compression=none -o plain.osm.pbf
osmium add-locations-to-ways -O --ignore-missing-nodes streets.osm -f pbf,add_metadata=false,pbf_compression=lz4 -o inline.osm.pbf

FIXES="select 'bus ' || i % 2 as vehicle_id, 9007199254740993 + i as message_id,
  timestamptz '2024-03-01 10:00:00.25+00' + to_seconds(i // 2) as time, timestamp '2024-03-01 11:00:00' as depot_time,
  date '2024-03-01' as service_day, {'latitude': 52.5 + (i % 2) / 100, 'longitude': -13.4 + (i // 2) / 1e4} as position,
  (case when i <> 1 then 6.8 end)::float as speed, (1000 + i)::decimal(9, 2) as fare, i = 0 as doors, [i, 7] as flags
  from range(40) as rows(i)"
duckdb -c "copy ($FIXES) to 'fixes-snappy.parquet' (compression snappy)"
duckdb -c "copy ($FIXES) to 'fixes-plain.parquet' (compression uncompressed, parquet_version v2)"
for codec in zstd gzip lz4_raw brotli; do duckdb -c "copy ($FIXES) to 'fixes-$codec.parquet' (compression $codec)"; done

LINES='{"type":"FeatureCollection","features":[
  {"type":"Feature","properties":{"name":"Café Row"},"geometry":{"type":"MultiLineString","coordinates":[[[2.35,48.85],[2.36,48.85]],[[2.37,48.85],[2.37,48.86]]]}},
  {"type":"Feature","properties":{"name":null},"geometry":{"type":"MultiLineString","coordinates":[[[2.3,48.8],[2.31,48.81]]]}}]}'
write() {
  name=$1
  shift
  echo "$LINES" | ogr2ogr -f Parquet -lco ROW_GROUP_SIZE=1 "$@" "lines-$name.parquet" /vsistdin/
}
write wkb -t_srs EPSG:2154 -dim XYZ
write geoarrow -lco GEOMETRY_ENCODING=GEOARROW
write own-crs -t_srs '+proj=tmerc +lon_0=2 +ellps=GRS80'
write native -t_srs EPSG:2154 -lco USE_PARQUET_GEO_TYPES=ONLY
