import { strToU8, Zip, ZipDeflate } from 'fflate';
import { writeGeoPackage } from '../../formats/write/geopackage/geopackage';
import { asOrdered, type OrderedLayer } from '../../formats/write/ordered-layer';
import { FILE_FORMATS, writeOrdered, type FileFormat, type OutputFormat } from '../../formats/write/write-layer';
import { toBlob } from '../../pipeline/spill/blobs';
import { openStored, type StoredLayer } from '../../pipeline/spill/stored-layer';
import type { Layer } from '../../reports/layer';

// Each chunk becomes a blob at once, so that a large file is never in the tab's memory.

function geoPackageParts(layers: OrderedLayer[]): Blob[] {
  const parts: Blob[] = [];
  for (const chunk of writeGeoPackage(layers)) {
    if ('start' in chunk) parts[0] = toBlob(chunk.start);
    else parts.push(toBlob(chunk));
  }
  return parts;
}

function zipParts(layers: OrderedLayer[], format: OutputFormat, nameOf: (layer: OrderedLayer) => string): Blob[] {
  const parts: Blob[] = [];
  const archive = new Zip((error, bytes) => {
    if (error) throw error;
    parts.push(toBlob(bytes));
  });
  for (const layer of layers) {
    const entry = new ZipDeflate(nameOf(layer), { level: 3 });
    archive.add(entry);
    for (const chunk of writeOrdered(layer, format)) entry.push(strToU8(chunk));
    entry.push(new Uint8Array(), true);
  }
  archive.end();
  return parts;
}

/** One layer gives a file of its own; several give one GeoPackage, or a zip archive of files. */
export function writeFile(given: (Layer | StoredLayer)[], format: FileFormat, name: string): File {
  const layers = given.map((layer) => ('runs' in layer ? openStored(layer) : asOrdered(layer)));
  const { extension, mediaType: type } = FILE_FORMATS[format];
  const nameOf = (layer: OrderedLayer): string => `${name}-${layer.spec.id}${extension}`;
  if (format === 'gpkg')
    return new File(geoPackageParts(layers), layers.length === 1 ? nameOf(layers[0]) : name + extension, { type });
  if (layers.length > 1) return new File(zipParts(layers, format, nameOf), `${name}.zip`, { type: 'application/zip' });
  const parts = Array.from(writeOrdered(layers[0], format), (chunk) => new Blob([chunk]));
  return new File(parts, nameOf(layers[0]), { type });
}
