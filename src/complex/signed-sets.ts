/** Disjoint sets whose members each carry a sign relative to their set's root. */
export class SignedSets {
  // 2·parent, plus 1 if the signs differ.
  private readonly up: Int32Array;

  constructor(count: number) {
    this.up = new Int32Array(count);
    for (let member = 0; member < count; member++) this.up[member] = 2 * member;
  }

  /** 2·root, plus 1 if the member's sign differs from the root's. */
  find(member: number): number {
    const { up } = this;
    let sign = 0;
    let at = member;
    while (up[at] >> 1 !== at) {
      up[at] = up[up[at] >> 1] ^ (up[at] & 1);
      sign ^= up[at] & 1;
      at = up[at] >> 1;
    }
    return 2 * at + sign;
  }

  /** Joins two sets so that the members' signs differ if `opposite` is 1. Returns false if they were one set already. */
  join(one: number, other: number, opposite = 0): boolean {
    const a = this.find(one);
    const b = this.find(other);
    if (a >> 1 === b >> 1) return false;
    this.up[Math.max(a, b) >> 1] = Math.min(a, b) ^ (Math.max(a, b) & 1) ^ opposite;
    return true;
  }
}
