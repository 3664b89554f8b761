import type { Cell, Properties } from '../engine/features';
import { addCopiedColumn, propertyOf } from './fields/copied-columns';
import type { Layer, LayerSpec } from './layer';

/** Collects a layer row by row. */
export class LayerBuilder {
  private readonly columns: Cell[][];
  private readonly roads: Properties[] = [];
  private readonly lonDeg: number[] = [];
  private readonly latDeg: number[] = [];
  private readonly paths: Float64Array[][] = [];

  constructor(private readonly spec: LayerSpec) {
    this.columns = spec.fields.map(() => []);
  }

  addPoint(values: Record<string, Cell>, lonDeg: number, latDeg: number): void {
    this.addValues(values);
    this.lonDeg.push(lonDeg);
    this.latDeg.push(latDeg);
  }

  addLine(values: Record<string, Cell>, paths: Float64Array[], road: Properties = {}): void {
    this.addValues(values);
    this.paths.push(paths);
    this.roads.push(road);
  }

  build(roadFields: string[] = []): Layer {
    const { spec } = this;
    const layer: Layer = {
      spec,
      rowCount: this.columns[0].length,
      columns: this.columns.map((cells, c) =>
        spec.fields[c].type === 'string' ? cells : Float64Array.from(cells, (cell) => Number(cell ?? NaN)),
      ),
      geometry:
        spec.geometry === 'point'
          ? { kind: 'point', lonDeg: Float64Array.from(this.lonDeg), latDeg: Float64Array.from(this.latDeg) }
          : { kind: 'polyline', paths: this.paths },
    };
    for (const name of roadFields)
      addCopiedColumn(
        layer,
        name,
        this.roads.map((road) => propertyOf(road, name)),
        'road',
      );
    return layer;
  }

  private addValues(values: Record<string, Cell>): void {
    this.spec.fields.forEach(({ name }, c) => this.columns[c].push(values[name] ?? null));
  }
}
