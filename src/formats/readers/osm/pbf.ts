import type { PbfReader } from 'pbf';
import type { InputFile } from '../../input-file';
import { eachField, eachInnerField } from '../protobuf';
import { pbfBlocks } from './pbf-blocks';
import { addListedNodes, type NodePlaces, type OsmRoads } from './roads';

const [NODE, DENSE_NODES, WAY] = [1, 2, 3];

/** A `PrimitiveBlock`, whose groups each hold one kind of element. */
class Block {
  readonly groups: Uint8Array[] = [];
  private table: Uint8Array = new Uint8Array();
  private strings?: string[];
  private stepNanoDeg = 100;
  private lonOffsetNanoDeg = 0;
  private latOffsetNanoDeg = 0;

  constructor(bytes: Uint8Array) {
    eachField(bytes, (field, pbf) => {
      if (field === 1) this.table = pbf.readBytes();
      else if (field === 2) this.groups.push(pbf.readBytes());
      else if (field === 17) this.stepNanoDeg = pbf.readVarint();
      else if (field === 19) this.latOffsetNanoDeg = pbf.readVarint(true);
      else if (field === 20) this.lonOffsetNanoDeg = pbf.readVarint(true);
    });
  }

  lonDeg = (steps: number): number => (this.lonOffsetNanoDeg + this.stepNanoDeg * steps) / 1e9;
  latDeg = (steps: number): number => (this.latOffsetNanoDeg + this.stepNanoDeg * steps) / 1e9;

  text(index: number): string {
    if (!this.strings) {
      const strings: string[] = (this.strings = []);
      eachField(this.table, (_, pbf) => strings.push(pbf.readString()));
    }
    if (!(index < this.strings.length)) throw new RangeError('A tag is not in the table of strings.');
    return this.strings[index];
  }
}

/** Each value is written as its step from the one before. */
function readSteps(pbf: PbfReader): number[] {
  const values = pbf.readPackedSVarint();
  for (let i = 1; i < values.length; i++) values[i] += values[i - 1];
  return values;
}

function readWay(pbf: PbfReader, block: Block, roads: OsmRoads, inlineNodes: number[]): void {
  const [keys, values]: number[][] = [[], []];
  let [id, nodeIds, lats, lons]: [number, number[], number[], number[]] = [0, [], [], []];
  eachInnerField(pbf, (field) => {
    if (field === 1) id = pbf.readVarint(true);
    else if (field === 2) pbf.readPackedVarint(keys);
    else if (field === 3) pbf.readPackedVarint(values);
    else if (field === 8) nodeIds = readSteps(pbf);
    else if (field === 9) lats = readSteps(pbf);
    else if (field === 10) lons = readSteps(pbf);
  });
  if (!keys.some((key) => block.text(key) === 'highway')) return;
  const tags = new Map(keys.map((key, i) => [block.text(key), block.text(values[i])]));
  if (!roads.addWay(id, tags, nodeIds)) return;
  lats.forEach((lat, i) => {
    // An unknown place is written as the largest integer.
    if (Math.abs(block.latDeg(lat)) <= 90) inlineNodes.push(nodeIds[i], block.lonDeg(lons[i]), block.latDeg(lat));
  });
}

function readNodes(pbf: PbfReader, isDense: boolean, block: Block, places: NodePlaces): void {
  let [ids, lats, lons]: number[][] = [[], [], []];
  const read = (): number[] => (isDense ? readSteps(pbf) : [pbf.readSVarint()]);
  eachInnerField(pbf, (field) => {
    if (field === 1) ids = read();
    else if (field === 8) lats = read();
    else if (field === 9) lons = read();
  });
  if (lats.length !== ids.length || lons.length !== ids.length) throw new RangeError('A node has no place.');
  for (let i = 0; i < ids.length; i++) places.add(ids[i], block.lonDeg(lons[i]), block.latDeg(lats[i]));
}

/** Reads the ways from the file's end, and then the nodes from its start. A sorted file is thus unpacked once. */
export function readPbf(file: InputFile, roads: OsmRoads): NodePlaces {
  const { blocks, isSorted } = pbfBlocks(file);
  const inlineNodes: number[] = [];
  let nodeBlockCount = 0;
  for (let i = blocks.length - 1; i >= 0 && !(isSorted && nodeBlockCount > 0); i--) {
    const block = new Block(blocks[i]());
    for (const group of block.groups) {
      eachField(group, (field, pbf) => {
        if (field === WAY) readWay(pbf, block, roads, inlineNodes);
        else if (field === NODE || field === DENSE_NODES) nodeBlockCount ||= i + 1;
      });
    }
  }

  const places = addListedNodes(roads.nodesWanted(), inlineNodes);
  for (const unpack of blocks.slice(0, nodeBlockCount)) {
    const block = new Block(unpack());
    for (const group of block.groups) {
      eachField(group, (field, pbf) => {
        if (field === NODE || field === DENSE_NODES) readNodes(pbf, field === DENSE_NODES, block, places);
      });
    }
  }
  return places;
}
