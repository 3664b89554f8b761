import { listed, msg, type Message, type MessageValue } from '../../engine/message';
import { isZip, unsupportedKind } from '../containers/signature';
import { isFirstTable } from '../geodatabase-names';
import type { InputFile } from '../input-file';
import type { Reader } from '../readers/reader';
import {
  hasXmlRoot,
  Head,
  isDbase,
  isGtfsRealtime,
  isOsmPbf,
  isSiri,
  isJson,
  isNmea,
  isShapeIndex,
  isShapes,
  isXml,
  rinexName,
  xmlRootName,
} from './signatures';

export type Content = 'track' | 'lines' | 'points' | 'terrain' | 'observations' | 'navigation';

export interface Format {
  /** As `Recognition.format` gives it. */
  name: string;
  /** As messages give it, where that is not its name. One reader may serve several. */
  words?: MessageValue[];
  holds: Content[];
  /** True for a file that only ever goes with another, and is passed over in silence. */
  isCompanion?: boolean;
  /** True, or a more exact name, for a file of this format. */
  recognise(head: Head): boolean | string | undefined;
  load?(): Promise<{ reader: Reader }>;
}

const FEATURES: Content[] = ['track', 'lines', 'points'];

function companion(name: string, words: Message, recognise: Format['recognise']): Format {
  return { name, words: [words], holds: [], isCompanion: true, recognise };
}

/** Whatever is not known otherwise is tried as a table. */
const TABLE: Format = {
  name: 'a table',
  words: ['CSV', 'xlsx'],
  holds: FEATURES,
  recognise: ({ bytes }) => isZip(bytes) || unsupportedKind(bytes) !== undefined,
  load: () => import('../readers/table/table'),
};

/** Every format that is read. A file has the first that recognises it, so exact signatures come before loose ones. */
export const FORMATS: Format[] = [
  TABLE,
  {
    name: 'GeoTIFF',
    holds: ['terrain'],
    recognise: (head) => head.startsWith('II*\0', 'MM\0*', 'II+\0', 'MM\0+'),
    load: () => import('../readers/geotiff/geotiff'),
  },
  companion('an image', msg`an image`, (head) => head.startsWith('\x89PNG', '\xff\xd8\xff', 'GIF8')),
  {
    name: 'GeoPackage',
    holds: FEATURES,
    recognise: (head) => head.startsWith('SQLite format 3'),
    load: () => import('../readers/geopackage/geopackage'),
  },
  {
    name: 'file geodatabase',
    words: [msg`file geodatabase`],
    holds: FEATURES,
    recognise: ({ name }) => isFirstTable(name),
    load: () => import('../readers/geodatabase/geodatabase'),
  },
  {
    name: 'Parquet',
    holds: FEATURES,
    recognise: (head) => head.startsWith('PAR1') && !/^[\w ,;\t]{16}/.test(head.text),
    load: () => import('../readers/parquet/parquet'),
  },
  {
    name: 'OpenStreetMap',
    holds: ['lines'],
    recognise: (head) => isOsmPbf(head) || hasXmlRoot(head, 'osm'),
    load: () => import('../readers/osm/osm'),
  },
  {
    name: 'GTFS Realtime',
    holds: ['track'],
    recognise: isGtfsRealtime,
    load: () => import('../readers/gtfs-realtime'),
  },
  { name: 'SIRI-VM', holds: ['track'], recognise: isSiri, load: () => import('../readers/siri') },
  companion('shapefile index', msg`shapefile index`, isShapeIndex),
  {
    name: 'shapefile',
    words: [msg`shapefile`],
    holds: FEATURES,
    recognise: isShapes,
    load: () => import('../readers/shapefile/shapefile'),
  },
  companion('shapefile attributes', msg`shapefile attributes`, isDbase),
  // RINEX files are joined by time, and have a reader of their own for that: readers/rinex/read.ts.
  { name: 'RINEX', holds: ['observations'], recognise: (head) => rinexName(head, /O/i) },
  { name: 'RINEX', holds: ['navigation'], recognise: (head) => rinexName(head, /[NGHLEJ]/i) },
  { name: 'RINEX', holds: [], recognise: (head) => rinexName(head, /./) },
  {
    name: 'ASCII grid',
    words: [msg`Esri ASCII grid`],
    holds: ['terrain'],
    recognise: ({ start }) => /^(ncols|nrows)\s+\d/i.test(start),
    load: () => import('../readers/ascii-grid'),
  },
  companion('coordinate system', msg`coordinate system`, ({ start }) =>
    /^(PROJ|GEOG|GEOD|COMPOUND|COMPD_|BOUND)CR?S\s*\[/i.test(start),
  ),
  companion('code page', msg`code page`, ({ start }) =>
    /^(utf-?8|(ansi |windows-|cp)?\d{3,5}|iso[- ]?8859-?\d+|latin1)\s*$/i.test(start),
  ),
  { name: 'GPX', holds: FEATURES, recognise: (head) => hasXmlRoot(head, 'gpx'), load: () => import('../readers/gpx') },
  {
    name: 'KML',
    holds: FEATURES,
    recognise: (head) => hasXmlRoot(head, 'kml', 'Document', 'Folder', 'Placemark'),
    load: () => import('../readers/kml/kml'),
  },
  {
    name: 'TCX',
    holds: ['track'],
    recognise: (head) => hasXmlRoot(head, 'TrainingCenterDatabase'),
    load: () => import('../readers/tcx'),
  },
  { name: 'XML', holds: [], recognise: (head) => isXml(head) && `XML (${xmlRootName(head) ?? '?'})` },
  {
    name: 'VBOX',
    holds: ['track'],
    recognise: ({ text }) => /^\[column names\]\s+.+\s+\[data\]/m.test(text),
    load: () => import('../readers/vbox'),
  },
  {
    name: 'JSON',
    words: ['GeoJSON', 'Esri JSON'],
    holds: FEATURES,
    recognise: isJson,
    load: () => import('../readers/json/json'),
  },
  { name: 'NMEA', holds: ['track'], recognise: isNmea, load: () => import('../readers/nmea/nmea') },
  // A feed is several tables, which are picked out from among an input's files: readers/gtfs/feed.ts.
  { name: 'GTFS', holds: ['lines', 'points'], recognise: () => false },
];

/** Tells an unpacked file's format from its start. */
export function formatOf(file: InputFile): Format {
  const head = new Head(file);
  for (const format of FORMATS) {
    const found = format.recognise(head);
    if (found) return found === true ? format : { ...format, name: found };
  }
  return TABLE;
}

export async function readerOf(format: Format): Promise<Reader> {
  return (await format.load?.())?.reader ?? {};
}

export function formatInWords({ name, words }: Format): Message {
  return listed(words ?? [name], 'or');
}

/** "CSV, xlsx, GeoPackage … or GTFS". */
export function formatsHolding(content: Content): Message {
  const formats = FORMATS.filter(({ holds }) => holds.includes(content));
  return listed(
    formats.flatMap(({ name, words }) => words ?? [name]),
    'or',
  );
}
