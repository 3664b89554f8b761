import type { Properties } from '../../engine/features';
import type { LayerDefinition } from '../../services/layer-definition';
import type { Feature, FieldInfo, Geometry, SpatialReference } from '../../services/rest-types';

export interface DemoLayerDefinition extends LayerDefinition {
  /** Quirks of some real servers, for tests. */
  quirks?: {
    /** Rolls back a whole request for one bad feature, with an error for each feature, or one 400 or 500 for all. */
    rollback?: 'each' | 'whole' | 'error-500';
    needsGeometry?: boolean;
    /** Even from a field that says it keeps them. */
    dropsMilliseconds?: boolean;
    /** As behind a gateway that wants its own key with every request. */
    needsParameters?: Record<string, string>;
  };
}

export const EDITABLE = 'Query,Create,Update,Delete,Editing';

/** A layer in memory. Geometry is kept in WGS 84, whatever the layer's spatial reference. */
export class ServedLayer {
  readonly features = new Map<number, Feature>();
  readonly fields: FieldInfo[];
  readonly idField: string;
  readonly spatialReference: SpatialReference;
  readonly capabilities: string;
  private readonly byName: Map<string, FieldInfo>;
  private lastId = 0;

  constructor(readonly definition: DemoLayerDefinition) {
    this.capabilities = definition.capabilities ?? EDITABLE;
    this.fields = definition.fields ?? [];
    this.byName = new Map(this.fields.map((field) => [field.name.toLowerCase(), field]));
    this.idField = this.fields.find(({ type }) => type === 'esriFieldTypeOID')?.name ?? 'objectid';
    this.spatialReference = definition.spatialReference ?? definition.extent?.spatialReference ?? { wkid: 4326 };
  }

  field(name: string): FieldInfo | undefined {
    return this.byName.get(name.toLowerCase());
  }

  insert(values: Properties, geometry?: Geometry | null): number {
    const id = ++this.lastId;
    const attributes: Properties = {};
    for (const { name } of this.fields) attributes[name] = name === this.idField ? id : (values[name] ?? null);
    this.features.set(id, { attributes, geometry });
    return id;
  }
}

export function mapVertices(geometry: Geometry, move: (x: number, y: number) => [number, number]): Geometry {
  const { paths, x, y } = geometry;
  const moved = (vertex: (number | null)[]): (number | null)[] => [
    ...move(Number(vertex[0]), Number(vertex[1])),
    ...vertex.slice(2),
  ];
  if (paths) return { paths: paths.map((path) => path.map(moved)) };
  const [movedX, movedY] = move(Number(x), Number(y));
  return { x: movedX, y: movedY, z: geometry.z, m: geometry.m };
}
