// Finds labels that were met before, from their position in a piece of text. A large table's labels come in no order, so
// each look-up would wait for memory; here a whole piece's slots are worked out first, and then fetched side by side.

/** Labels of up to this many Latin-1 characters are held in their keys, and need no comparison. */
const SHORT = 8;

export class LabelCache {
  /** Four ints a slot: the two halves of a key, 1 + the label's number, and whether the key is the label itself. */
  private slots = new Int32Array(4 * 1024);
  private count = 0;
  /** Three ints for each cell of the piece: its key's halves, and whether they are the label. */
  private keys = new Int32Array(3 * 1024);
  private cells = 0;

  private firstSlot(low: number, high: number): number {
    const mixed = Math.imul(low ^ Math.imul(high ^ (high >>> 15), 0x85ebca6b), 0x9e3779b1);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d) >>> (Math.clz32(this.slots.length) + 3)) << 2;
  }

  beginPiece(cells: number): void {
    if (3 * cells > this.keys.length) this.keys = new Int32Array(6 * cells);
    this.cells = 0;
  }

  /** Notes a cell that is not empty, and returns its ticket. `codes` are the text's, with 255 for any larger one. */
  note(codes: Uint8Array, start: number, end: number): number {
    let low = 0;
    let high = 0;
    let exact = Number(end - start <= SHORT);
    for (let at = start; at < end; at++) {
      const code = codes[at];
      if (code === 255) exact = 0;
      high = end - start <= SHORT ? (high << 8) | (low >>> 24) : Math.imul(high ^ code, 0x01000193);
      low = end - start <= SHORT ? (low << 8) | code : (Math.imul(low, 31) + code) | 0;
    }
    const at = 3 * this.cells;
    this.keys[at] = low;
    this.keys[at + 1] = high;
    this.keys[at + 2] = exact;
    return this.cells++;
  }

  fetchAll(): number {
    const { keys, slots } = this;
    let sum = 0;
    for (let at = 0; at < 3 * this.cells; at += 3) sum ^= slots[this.firstSlot(keys[at], keys[at + 1])];
    return sum;
  }

  /** The slot that holds a key, or the empty one where it belongs. */
  private slotOf(low: number, high: number, exact: number): number {
    const { slots } = this;
    let slot = this.firstSlot(low, high);
    while (slots[slot + 2] !== 0 && (slots[slot] !== low || slots[slot + 1] !== high || slots[slot + 3] !== exact))
      slot = (slot + 4) & (slots.length - 1);
    return slot;
  }

  /** The number of the label in a noted cell, or −1 if it is not known here. */
  find(ticket: number, text: string, start: number, end: number, labels: string[]): number {
    const { keys } = this;
    const number = this.slots[this.slotOf(keys[3 * ticket], keys[3 * ticket + 1], keys[3 * ticket + 2]) + 2] - 1;
    return number < 0 ||
      keys[3 * ticket + 2] ||
      (labels[number].length === end - start && text.startsWith(labels[number], start))
      ? number
      : -1;
  }

  private put(low: number, high: number, exact: number, held: number): void {
    const slot = this.slotOf(low, high, exact);
    this.count += Number(this.slots[slot + 2] === 0);
    this.slots[slot] = low;
    this.slots[slot + 1] = high;
    this.slots[slot + 2] = held;
    this.slots[slot + 3] = exact;
  }

  keep(ticket: number, number: number): void {
    const { keys, slots } = this;
    this.put(keys[3 * ticket], keys[3 * ticket + 1], keys[3 * ticket + 2], number + 1);
    if (this.count < slots.length / 7) return;
    [this.slots, this.count] = [new Int32Array(2 * slots.length), 0];
    for (let at = 0; at < slots.length; at += 4)
      if (slots[at + 2]) this.put(slots[at], slots[at + 1], slots[at + 3], slots[at + 2]);
  }
}
