// Numbers the labels of nodes as they are met.
import { counted, DiracError } from '../../errors.ts';
import { Growing } from '../text/growing.ts';
import { LIMITS } from '../text/source.ts';

// What a spreadsheet would run, or a reader take for a comment, after any apostrophes that already guard it.
const NEEDS_GUARD = /^'*(?:[=+\-@#%]|\/\/)/;
const NUMBER = /^[+-]?\d+(?:[.,]\d*)?(?:[eE][+-]?\d+)?$/;
const SMALL = 2 ** 25;

/** Puts an apostrophe before text that would not stay text. */
export const guard = (text: string): string =>
  NEEDS_GUARD.test(text) && !/^-\d+(?:\.\d+)?$/.test(text) ? `'${text}` : text;

export const unguard = (text: string): string => (text[0] === "'" && NEEDS_GUARD.test(text) ? text.slice(1) : text);

/** The value of a label such as 0 or 1234, or −1. */
function smallNumber(label: string): number {
  if (label.length > 8 || (label.length > 1 && label[0] === '0')) return -1;
  let value = 0;
  for (let at = 0; at < label.length; at++) {
    const digit = label.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return value < SMALL ? value : -1;
}

/** The one spelling of a whole number. Digits are never rounded, and a fraction such as 1.10 keeps its own. */
function canonical(label: string): string {
  const digits = /^(?:\+|(-))?0*(\d+)(?:[.,]0*)?$/.exec(label);
  if (digits) return (digits[1] ?? '') + digits[2];
  const value = /[eE][+-]/.test(label) ? Number(label.replace(',', '.')) : Number.NaN;
  return Number.isSafeInteger(value) ? String(value) : label;
}

/** A label for pictures and messages: 1.000000000000000000e+00, as NumPy writes it, is 1. */
export const shortLabel = (label: string): string => (/^\d\.\d+e\+\d+$/i.test(label) ? canonical(label) : label);

export class Labels {
  readonly list: string[] = [];
  private readonly byText = new Map<string, number>();
  /** 1 + the number of each small whole label, which spares most files the map. */
  private readonly byValue = new Growing(Int32Array);

  numberOfSmall(value: number): number {
    const table = this.byValue.reach(value + 1);
    table[value] ||= this.list.push(JSON.stringify(value));
    return table[value] - 1;
  }

  /** Reads the entries of some small labels in one loop, so that the waits for memory overlap. */
  fetchSmall(values: Int32Array): number {
    const table = this.byValue.array;
    let sum = 0;
    for (let at = 0; at < values.length; at++)
      if (values[at] >= 0 && values[at] < table.length) sum ^= table[values[at]];
    return sum;
  }

  /** Whether a label has been met, as it is or as the same whole number. */
  has(cell: string): boolean {
    return this.byText.has(cell) || this.byValue.array[smallNumber(canonical(cell))] > 0;
  }

  numberOf(cell: string): number {
    const small = smallNumber(cell);
    if (small >= 0) return this.numberOfSmall(small);
    const known = this.byText.get(cell);
    if (known !== undefined) return known;
    if (this.byText.size >= LIMITS.textLabels - 1) {
      throw new DiracError(
        'too-large',
        `the files have over ${counted(LIMITS.textLabels, 'label')} that are not small whole numbers, which is the limit`,
      );
    }
    // An accent may be one character or two, by the system that wrote it.
    const key = cell.normalize();
    const number = this.byText.get(key) ?? this.list.push(cell) - 1;
    this.byText.set(cell, number);
    if (key !== cell) this.byText.set(key, number);
    return number;
  }

  /** For each label, the one that stands for it: where every label is a number, 1.0 and 1 are one node. */
  representatives(): Int32Array {
    const chosen = new Int32Array(this.list.length).map((_, number) => number);
    for (const label of this.byText.keys()) if (!NUMBER.test(label)) return chosen;
    const groups = new Map<string, number[]>();
    for (const [label, number] of this.byText) {
      const key = canonical(label);
      const plain = (this.byValue.array[smallNumber(key)] ?? 0) - 1;
      const group = groups.get(key) ?? (plain >= 0 ? [plain] : []);
      group.push(number);
      groups.set(key, group);
    }
    for (const group of groups.values()) {
      const shortest = group.reduce((best, next) => (this.list[next].length < this.list[best].length ? next : best));
      for (const number of group) chosen[number] = shortest;
    }
    return chosen;
  }
}

/** Finds nodes by label, under the same rules. */
export function labelFinder(labels: readonly string[]): (label: string) => number | undefined {
  const numeric = labels.every((label) => NUMBER.test(label));
  const keyOf = (label: string): string => (numeric ? canonical(label) : label.normalize());
  const nodes = new Map(labels.map((label, node) => [keyOf(label), node]));
  return (label) => nodes.get(keyOf(label));
}

/** Two labels that differ only in letter case, width or a final full stop, as a slip of the keyboard leaves them. */
export function lookAlikes(labels: readonly string[]): [string, string] | undefined {
  const seen = new Map<string, string>();
  for (const label of labels) {
    if (label.length < 3 || smallNumber(label) >= 0 || seen.size > 100_000) continue;
    const key = label.normalize('NFKC').toLowerCase().replace(/\.$/, '');
    const other = seen.get(key);
    if (other !== undefined) return [other, label];
    seen.set(key, label);
  }
  return undefined;
}
