/** A typed array that grows as it is filled. */
export class Growing<List extends Int32Array | Float64Array | Uint16Array> {
  array: List;
  length = 0;
  private readonly kind: new (
    length: number,
  ) => List;

  constructor(kind: new (length: number) => List) {
    this.kind = kind;
    this.array = new kind(256);
  }

  /** The array, with room for `length` entries. */
  reach(length: number): List {
    if (length > this.array.length) {
      const longer = new this.kind(Math.max(length, 4 * this.array.length));
      longer.set(this.array);
      this.array = longer;
    }
    return this.array;
  }

  push(value: number): void {
    if (this.length === this.array.length) this.reach(this.length + 1);
    this.array[this.length++] = value;
  }

  get filled(): List {
    return this.array.subarray(0, this.length) as List;
  }
}
