/** A hash table from a pair of non-negative integers to a non-negative integer, with no object per entry. */
export class PairTable {
  // Three ints a slot: first + 1 (0 marks an empty slot), second, value.
  private slots: Int32Array;
  private capacity: number;
  private size = 0;

  constructor(expected: number) {
    this.capacity = 2 * expected + 8;
    this.slots = new Int32Array(3 * this.capacity);
  }

  private locate(first: number, second: number): number {
    const { slots } = this;
    let hash = Math.imul(first, 0x9e3779b1) + second;
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    let at = 3 * (((hash >>> 1) * this.capacity * 2 ** -31) | 0);
    while (slots[at] !== 0 && (slots[at] !== first + 1 || slots[at + 1] !== second)) {
      at += 3;
      if (at === slots.length) at = 0;
    }
    return at;
  }

  /** The pair's value, or −1. */
  get(first: number, second: number): number {
    const at = this.locate(first, second);
    return this.slots[at] === 0 ? -1 : this.slots[at + 2];
  }

  /** Returns the pair's value. If it has none, stores `value` and returns −1. */
  getOrSet(first: number, second: number, value: number): number {
    const at = this.locate(first, second);
    const { slots } = this;
    if (slots[at] !== 0) return slots[at + 2];
    slots[at] = first + 1;
    slots[at + 1] = second;
    slots[at + 2] = value;
    if (3 * ++this.size > 2 * this.capacity) this.grow();
    return -1;
  }

  private grow(): void {
    const old = this.slots;
    this.capacity *= 2;
    this.slots = new Int32Array(3 * this.capacity);
    this.size = 0;
    for (let at = 0; at < old.length; at += 3) if (old[at] !== 0) this.getOrSet(old[at] - 1, old[at + 1], old[at + 2]);
  }
}

/** For each link, the first one between the same two nodes. `ends` has two nodes a link. */
export function firstLinks(ends: Int32Array): Int32Array {
  const pairs = new PairTable(ends.length / 2);
  return new Int32Array(ends.length / 2).map((_, link) => {
    const [a, b] = [ends[2 * link], ends[2 * link + 1]];
    const earlier = pairs.getOrSet(Math.min(a, b), Math.max(a, b), link);
    return earlier < 0 ? link : earlier;
  });
}
