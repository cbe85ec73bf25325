/** The most pairs that one call of `prefetch` takes. */
export const PAIRS_A_ROUND = 384;
const SLOTS_IN_CACHE = 2 ** 20;

function hashOf(low: number, high: number): number {
  const sum = (Math.imul(low, 0x9e3779b1) + high) | 0;
  return Math.imul(sum ^ (sum >>> 15), 0x85ebca6b);
}

/**
 * A list of links that can be searched by their ends. Touching fresh memory costs more than searching it, so a slot is
 * one int: 1 + a link's number in the low bits, and spare bits of its hash in the rest.
 */
export class LinkTable {
  /** Two node indices for each of the first `count` links. */
  links: Int32Array;
  count = 0;
  slots: Int32Array;
  private readonly mask: number;
  private readonly most: number;
  private readonly places = new Int32Array(PAIRS_A_ROUND);

  /** `links` are not yet entered. At most `most` links will ever be, and probably `expected`. */
  constructor(links: Int32Array, expected: number, most: number) {
    this.links = links.length > 0 ? links : new Int32Array(2 * most);
    this.most = most;
    this.mask = -1 >>> Math.clz32(most + 1);
    this.slots = new Int32Array(Math.ceil(2.5 * expected) + 8);
  }

  private home(hash: number): number {
    return ((hash >>> 1) * (this.slots.length * 2 ** -31)) | 0;
  }

  /**
   * 2·link if the link runs from low up to high, 2·link + 1 if it runs down, and otherwise −1.
   * Masks stand in for branches, which shuffled input would make unpredictable.
   */
  private match(link: number, low: number, high: number): number {
    const tail = this.links[2 * link];
    const head = this.links[2 * link + 1];
    const descends = (head - tail) >> 31;
    const differs = (tail ^ ((tail ^ head) & descends) ^ low) | (tail ^ head ^ low ^ high);
    return (2 * link - descends) | ((0 - differs) >> 31);
  }

  /**
   * Pulls into the cache what searches for some pairs of nodes will read. The pairs start every `stride` ints of
   * `pairs`. In loops this short, many reads wait for memory at once.
   */
  prefetch(pairs: Int32Array, begin: number, end: number, stride: number): void {
    const { slots, links, mask, places } = this;
    if (slots.length < SLOTS_IN_CACHE) return;
    let count = 0;
    for (let at = begin; at < end; at += stride) {
      const swap = (pairs[at] ^ pairs[at + 1]) & ((pairs[at + 1] - pairs[at]) >> 31);
      places[count++] = this.home(hashOf(pairs[at] ^ swap, pairs[at + 1] ^ swap));
    }
    for (let k = 0; k < count; k++) places[k] = slots[places[k]];
    if (pairs !== links)
      for (let k = 0; k < count; k++) places[k] = links[((places[k] & mask) << 1) + (-(places[k] & mask) >> 31)];
  }

  /** Finds a link as `match` names it. If there is none, returns −1 and enters the list's next link in its place. */
  private findOrEnter(low: number, high: number): number {
    const { slots, mask } = this;
    const hash = hashOf(low, high);
    const tag = (hash << 16) & ~mask;
    let at = this.home(hash);
    for (let slot = slots[at]; slot !== 0; slot = slots[at]) {
      const found = (slot & ~mask) === tag ? this.match((slot & mask) - 1, low, high) : -1;
      if (found >= 0) return found;
      if (++at === slots.length) at = 0;
    }
    slots[at] = tag | ++this.count;
    return -1;
  }

  /** Enters the next link of the list. Returns −1, or else the earlier link that it repeats. */
  enterNext(): number {
    const tail = this.links[2 * this.count];
    const head = this.links[2 * this.count + 1];
    const swap = (tail ^ head) & ((head - tail) >> 31);
    return this.findOrEnter(tail ^ swap, head ^ swap) >> 1;
  }

  /** As findOrEnter, but a missing link is appended, running upwards. */
  findOrAppend(low: number, high: number): number {
    const found = this.findOrEnter(low, high);
    return found < 0 ? this.append(low, high) : found;
  }

  private append(low: number, high: number): number {
    const { count } = this;
    if (2 * count > this.links.length) {
      const longer = new Int32Array(2 * this.most);
      longer.set(this.links);
      this.links = longer;
    }
    this.links[2 * count - 2] = low;
    this.links[2 * count - 1] = high;
    if (count > 0.6 * this.slots.length) {
      this.slots = new Int32Array(2 * this.slots.length);
      for (this.count = 0; this.count < count; ) this.enterNext();
    }
    return 2 * count - 2;
  }
}
