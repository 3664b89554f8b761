/** Numbers distinct triples of 32-bit integers from 0, in order of arrival. A Map with text keys is ten times slower. */
export class KeyTable {
  size = 0;
  private readonly slots: Int32Array;
  private readonly keys: Int32Array;

  constructor(capacity: number) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * capacity + 2))).fill(-1);
    this.keys = new Int32Array(3 * capacity);
  }

  idOf(a: number, b: number, c: number): number {
    const { slots, keys } = this;
    const mask = slots.length - 1;
    const hash = Math.imul(a ^ Math.imul(b + c, 0x85ebca6b), 0x9e3779b1);
    let slot = (hash ^ (hash >>> 15)) & mask;
    for (let id = slots[slot]; id >= 0; id = slots[slot]) {
      if (keys[3 * id] === a && keys[3 * id + 1] === b && keys[3 * id + 2] === c) return id;
      slot = (slot + 1) & mask;
    }
    const id = this.size++;
    slots[slot] = id;
    keys[3 * id] = a;
    keys[3 * id + 1] = b;
    keys[3 * id + 2] = c;
    return id;
  }
}
