import { strToU8, Zip, ZipDeflate } from 'fflate';
import type { Layer } from '../../reports/layer';
import { geoPackageParts } from '../../formats/write/geopackage/geopackage';
import { FILE_FORMATS, writeLayer, type FileFormat } from '../../formats/write/write-layer';

/** One layer gives a file of its own; several give one GeoPackage, or a zip archive of files. */
export function writeFile(layers: Layer[], format: FileFormat, name: string): File {
  const { extension, mediaType } = FILE_FORMATS[format];
  const nameOf = (layer: Layer): string => `${name}-${layer.spec.id}${extension}`;
  if (format === 'gpkg') {
    const parts = geoPackageParts(layers) as Uint8Array<ArrayBuffer>[];
    return new File(parts, layers.length === 1 ? nameOf(layers[0]) : name + extension, { type: mediaType });
  }
  if (layers.length === 1) return new File([...writeLayer(layers[0], format)], nameOf(layers[0]), { type: mediaType });

  const parts: BlobPart[] = [];
  const archive = new Zip((error, bytes) => {
    if (error) throw error;
    parts.push(bytes as Uint8Array<ArrayBuffer>);
  });
  for (const layer of layers) {
    const entry = new ZipDeflate(nameOf(layer), { level: 3 });
    archive.add(entry);
    for (const chunk of writeLayer(layer, format)) entry.push(strToU8(chunk));
    entry.push(new Uint8Array(), true);
  }
  archive.end();
  return new File(parts, `${name}.zip`, { type: 'application/zip' });
}
