import { TableTree } from './b-tree';
import { quoted, type Database } from './database';
import { emptyEnvelope, extend, type GeoPackageEnvelope } from './geometry';
import { RecordWriter } from './record';

/** As SQLite sizes an R*Tree's nodes: a count, and then each entry's id and four 32-bit numbers. */
const MOST_ENTRIES = 51;
const ENTRY_BYTES = 24;
const ROOT = 1;

interface Node {
  bytes: Uint8Array;
  count: number;
  envelope: GeoPackageEnvelope;
}

function emptyNode(): Node {
  return { bytes: new Uint8Array(4 + MOST_ENTRIES * ENTRY_BYTES), count: 0, envelope: emptyEnvelope() };
}

/** Starts a new node when the last is full. */
function addEntry(level: Node[], id: number, envelope: GeoPackageEnvelope): void {
  if (level[level.length - 1].count === MOST_ENTRIES) level.push(emptyNode());
  const node = level[level.length - 1];
  const [view, at] = [new DataView(node.bytes.buffer), 4 + ENTRY_BYTES * node.count++];
  view.setUint16(2, node.count);
  view.setUint32(at + 4, id);
  // Moved outwards by more than 32 bits can round, so that the box always holds its feature.
  envelope.forEach((edge, i) =>
    view.setFloat32(at + 8 + 4 * i, edge + (i % 2 === 0 ? -1 : 1) * 2 ** -23 * Math.abs(edge)),
  );
  extend(node.envelope, envelope);
}

/** What keeps the index true when a GIS edits the layer. See the standard's extension "RTree Spatial Indexes". */
function triggersOf(table: string, index: string, id: string, geometry: string): Record<string, string> {
  const [isPlaced, isEmpty] = [
    `(NEW.${geometry} NOTNULL AND NOT ST_IsEmpty(NEW.${geometry}))`,
    `(NEW.${geometry} ISNULL OR ST_IsEmpty(NEW.${geometry}))`,
  ];
  const edges = ['MinX', 'MaxX', 'MinY', 'MaxY'].map((edge) => `ST_${edge}(NEW.${geometry})`);
  const put = `INSERT OR REPLACE INTO ${index} VALUES (NEW.${id}, ${edges.join(', ')});`;
  const drop = `DELETE FROM ${index} WHERE id = OLD.${id};`;
  const [moved, renumbered] = [
    `UPDATE OF ${geometry} ON ${table} WHEN OLD.${id} = NEW.${id}`,
    `UPDATE ON ${table} WHEN OLD.${id} != NEW.${id}`,
  ];
  return {
    insert: `INSERT ON ${table} WHEN ${isPlaced} BEGIN ${put} END`,
    update1: `${moved} AND ${isPlaced} BEGIN ${put} END`,
    update2: `${moved} AND ${isEmpty} BEGIN ${drop} END`,
    update3: `${renumbered} AND ${isPlaced} BEGIN ${drop} ${put} END`,
    update4: `${renumbered} AND ${isEmpty} BEGIN DELETE FROM ${index} WHERE id IN (OLD.${id}, NEW.${id}); END`,
    delete: `DELETE ON ${table} WHEN OLD.${geometry} NOTNULL BEGIN ${drop} END`,
  };
}

/** Lets a GIS draw part of a layer without reading all of it. Rows follow the vehicle, so they are packed as they come. */
export class SpatialIndex {
  private readonly leaves = [emptyNode()];

  add(rowId: number, envelope: GeoPackageEnvelope): void {
    addEntry(this.leaves, rowId, envelope);
  }

  write(database: Database, table: string, id: string, geometry: string): void {
    // Nodes are numbered from 2, level by level. The last, which is the root, has the number 1.
    const levels = [this.leaves];
    let number = ROOT;
    for (let level = this.leaves; level.length > 1; levels.push(level)) {
      const children = level;
      level = [emptyNode()];
      for (const { envelope } of children) addEntry(level, ++number, envelope);
    }
    const all = levels.flat();
    const nodes = [...all.slice(-1), ...all.slice(0, -1)];
    new DataView(nodes[0].bytes.buffer).setUint16(0, levels.length - 1);

    const name = `rtree_${table}_${geometry}`;
    const records = new RecordWriter();
    const [nodeTable, leafOfRow, parentOfNode] = [0, 1, 2].map(() => new TableTree(database.pages));
    nodes.forEach((node, i) => nodeTable.add(ROOT + i, records.of([null, node.bytes])));
    all.forEach(({ bytes, count }, i) => {
      const [view, holders] = [new DataView(bytes.buffer), i < this.leaves.length ? leafOfRow : parentOfNode];
      const holder = records.of([null, i === all.length - 1 ? ROOT : i + 2]);
      for (let entry = 0; entry < count; entry++) holders.add(view.getUint32(8 + ENTRY_BYTES * entry), holder);
    });

    database.declare('table', name, `CREATE VIRTUAL TABLE ${quoted(name)} USING rtree(id, minx, maxx, miny, maxy)`);
    const shadows = [
      ['node', 'nodeno INTEGER PRIMARY KEY, data', nodeTable],
      ['rowid', 'rowid INTEGER PRIMARY KEY, nodeno', leafOfRow],
      ['parent', 'nodeno INTEGER PRIMARY KEY, parentnode', parentOfNode],
    ] as const;
    for (const [part, columns, tree] of shadows)
      database.declare(
        'table',
        `${name}_${part}`,
        `CREATE TABLE ${quoted(`${name}_${part}`)}(${columns})`,
        tree.finish(),
      );
    for (const [event, sql] of Object.entries(triggersOf(quoted(table), quoted(name), quoted(id), quoted(geometry))))
      database.declare(
        'trigger',
        `${name}_${event}`,
        `CREATE TRIGGER ${quoted(`${name}_${event}`)} AFTER ${sql}`,
        0,
        table,
      );
  }
}
