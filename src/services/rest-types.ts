import type { Cell } from '../engine/features';

/** The parts of the ArcGIS REST API's replies that OMMGPS reads. */

export interface SpatialReference {
  wkid?: number;
  latestWkid?: number;
  wkt?: string;
}

export interface Envelope {
  xmin: number;
  ymin: number;
  xmax: number;
  ymax: number;
  spatialReference?: SpatialReference;
}

export interface Domain {
  type: string;
  codedValues?: { code: string | number; name: string }[];
  range?: [number, number];
}

export interface FieldInfo {
  name: string;
  type: string;
  alias?: string;
  length?: number;
  /** Of a date field: 1 where it keeps milliseconds. */
  precision?: number;
  editable?: boolean;
  nullable?: boolean;
  defaultValue?: Cell;
  domain?: Domain | null;
}

interface HeightModelInfo {
  heightModel?: string;
  heightUnit?: string;
}

export interface LayerInfo {
  id?: number;
  name?: string;
  type?: string;
  geometryType?: string;
  objectIdField?: string;
  fields?: FieldInfo[] | null;
  capabilities?: string;
  /** The portal's item of a hosted layer. */
  serviceItemId?: string;
  maxRecordCount?: number;
  hasZ?: boolean;
  hasM?: boolean;
  zDefault?: number;
  heightModelInfo?: HeightModelInfo;
  extent?: Envelope;
  spatialReference?: SpatialReference;
  supportsRollbackOnFailureParameter?: boolean;
  advancedQueryCapabilities?: { supportsPagination?: boolean; supportsDistinct?: boolean };
  datesInUnknownTimezone?: boolean;
  timeInfo?: { startTimeField?: string; endTimeField?: string | null } | null;
  typeIdField?: string | null;
  types?: { id: string | number; name: string; domains?: Record<string, Domain | null> }[] | null;
  /** Only a service's root has these. */
  layers?: LayerEntry[];
}

export interface LayerEntry {
  id: number;
  name: string;
  geometryType?: string;
}

/** A vertex is x and y, then z if there is one, then m if there is one. */
export interface Geometry {
  x?: number;
  y?: number;
  z?: number;
  m?: number | null;
  paths?: (number | null)[][][];
  hasZ?: boolean;
  hasM?: boolean;
  spatialReference?: SpatialReference;
}

export interface Feature {
  attributes: Record<string, Cell>;
  geometry?: Geometry | null;
}

export interface FeatureSet {
  features?: Feature[];
  objectIds?: number[] | null;
  count?: number;
  exceededTransferLimit?: boolean;
  spatialReference?: SpatialReference;
}

export interface EditResult {
  objectId?: number;
  success: boolean;
  error?: { code?: number; description?: string };
}

export interface EditReply {
  addResults?: EditResult[];
  deleteResults?: EditResult[];
}

export interface TileInfo {
  rows: number;
  cols: number;
  format?: string;
  origin: { x: number; y: number };
  spatialReference?: SpatialReference;
  lods: { level: number; resolution: number }[];
}

export interface ImageServiceInfo {
  capabilities?: string;
  serviceDataType?: string;
  pixelType?: string;
  bandCount?: number;
  pixelSizeX?: number;
  pixelSizeY?: number;
  noDataValue?: number | null;
  maxImageWidth?: number;
  maxImageHeight?: number;
  allowRasterFunction?: boolean;
  extent?: Envelope;
  fullExtent?: Envelope;
  spatialReference?: SpatialReference;
  heightModelInfo?: HeightModelInfo;
  tileInfo?: TileInfo;
  minLOD?: number;
  maxLOD?: number;
}
