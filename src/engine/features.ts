export type Cell = string | number | null;
export type Properties = Record<string, Cell>;

/** WGS 84 vertices, interleaved: lon, lat, lon, lat and so on. */
export type LonLatDeg = Float64Array;

export interface LineFeature {
  parts: LonLatDeg[];
  properties: Properties;
}

/** A layer of routes or roads. */
export interface LineSet {
  name: string;
  features: LineFeature[];
}

export interface PointFeature {
  lonDeg: number;
  latDeg: number;
  properties: Properties;
}

/** A layer of stops or beacon locations. */
export interface PointSet {
  name: string;
  features: PointFeature[];
}

/** A vehicle passing a known place at a known time: a beacon, or one row of a reference track. */
export interface Detection {
  id: string;
  timeMs: number;
  lonDeg: number;
  latDeg: number;
  /** Absent when the file does not say; the detection then belongs to whichever trip spans its time. */
  tripId?: string;
}
