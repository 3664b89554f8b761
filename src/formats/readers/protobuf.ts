import { PbfReader } from 'pbf';

const LENGTH_DELIMITED = 2;

/** Reads a field's value, or leaves it to be skipped. */
type VisitField = (field: number, pbf: PbfReader) => void;

function visitUpTo(end: number, pbf: PbfReader, visit: VisitField): void {
  if (end > pbf.length) throw new RangeError('A message runs beyond the data.');
  for (let field = pbf.nextField(end); field > 0; field = pbf.nextField(end)) visit(field, pbf);
  if (pbf.pos !== end) throw new RangeError('A message does not end where it should.');
}

/** As pbf's `readFields`, but a message that is cut short throws, and is not taken for a shorter one. */
export function eachField(bytes: Uint8Array, visit: VisitField): void {
  visitUpTo(bytes.length, new PbfReader(bytes), visit);
}

/** The same for the message that is the current field's value. */
export function eachInnerField(pbf: PbfReader, visit: VisitField): void {
  if (pbf.type !== LENGTH_DELIMITED) throw new RangeError('A field is not the message that it should be.');
  const length = pbf.readVarint();
  visitUpTo(pbf.pos + length, pbf, visit);
}
