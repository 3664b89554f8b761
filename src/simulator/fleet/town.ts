import { Plane, type Point } from '../plane';
import { PlaneLine } from '../polyline';
import { Random } from '../random';

/** A junction, by its column and row in the grid. */
export type GridCell = [number, number];

export interface VehicleBlock {
  id: string;
  name: string;
  line: PlaneLine;
}

/** A way through the town, from junction to junction. */
export interface Way {
  line: PlaneLine;
  /** Each with the measure at which the way enters it. */
  blocks: { block: VehicleBlock; forward: boolean; startM: number }[];
}

const ROWS = ['Mill Lane', 'Orchard Road', 'High Street', 'Church Road', 'Station Road', 'Park Road', 'Hill Road'];
const COLUMNS = ['West', 'Elm', 'Bridge', 'Market', 'Castle', 'School', 'Abbey', 'Forge', 'East'].map(
  (name) => `${name} Way`,
);
const [BLOCK_M, JITTER_M] = [300, 35];

/** An invented grid of streets, slightly crooked. */
export class FleetTown {
  readonly plane = new Plane({ lonDeg: -0.9, latDeg: 52.2 });
  readonly blocks = new Map<string, VehicleBlock>();
  private readonly junctions: Point[][];

  constructor(seed: number) {
    const random = new Random(seed, 'fleet streets');
    const jittered = (index: number): number => BLOCK_M * index + random.between(-JITTER_M, JITTER_M);
    this.junctions = COLUMNS.map((_, column) =>
      ROWS.map((_, row) => ({ eastM: jittered(column), northM: jittered(row) })),
    );
    COLUMNS.forEach((columnName, column) =>
      ROWS.forEach((rowName, row) => {
        if (column > 0) this.addBlock([column - 1, row], [column, row], rowName);
        if (row > 0) this.addBlock([column, row - 1], [column, row], columnName);
      }),
    );
  }

  /** The way that runs straight from each corner to the next. */
  wayThrough(corners: GridCell[]): Way {
    const junctions = [corners[0]];
    for (const [toColumn, toRow] of corners) {
      for (let [column, row] = junctions[junctions.length - 1]; column !== toColumn || row !== toRow;) {
        [column, row] = [column + Math.sign(toColumn - column), row + Math.sign(toRow - row)];
        junctions.push([column, row]);
      }
    }
    const line = new PlaneLine(junctions.map((junction) => this.pointOf(junction)));
    const blocks = junctions.slice(1).map((to, i) => {
      const asDrawn = this.blocks.get(`${junctions[i]} ${to}`);
      const block = asDrawn ?? (this.blocks.get(`${to} ${junctions[i]}`) as VehicleBlock);
      return { block, forward: asDrawn !== undefined, startM: line.measuresM[i] };
    });
    return { line, blocks };
  }

  /** The other street of the junction nearest to a point. */
  crossStreetAt(point: Point, street: string): string {
    const [column, row] = [point.eastM, point.northM].map((metres) => Math.round(metres / BLOCK_M));
    return ROWS.includes(street) ? COLUMNS[column] : ROWS[row];
  }

  private pointOf([column, row]: GridCell): Point {
    return this.junctions[column][row];
  }

  private addBlock(from: GridCell, to: GridCell, name: string): void {
    const line = new PlaneLine([this.pointOf(from), this.pointOf(to)]);
    this.blocks.set(`${from} ${to}`, { id: `SIM-${this.blocks.size + 1}`, name, line });
  }
}
