// Numbers between bytes and doubles, exactly as Number and String give them but several times faster. Both directions
// work to 30 digits, in sums of two doubles, and leave any case that is too close to call to those functions.

const REACH = 200;
const SPLITTER = 2 ** 27 + 1;
const MARGIN = 1e-5;
const ZERO = 48;
const POINT = 46;
const MINUS = 45;
const PLUS = 43;
const LETTER_E = 101;

/** 10^(16 − e) at 2·(e + REACH), and what rounding it left out at the next place. */
const SCALES = Float64Array.from({ length: 4 * REACH + 2 }, (_, at) => {
  const power = 16 + REACH - (at >> 1);
  const rounded = Number(`1e${power}`);
  if (at % 2 === 0) return rounded;
  const shift = Math.max(0, 120 - Math.floor(Math.log2(rounded)));
  const exact = ((10n ** BigInt(Math.max(0, power))) << BigInt(shift)) / 10n ** BigInt(Math.max(0, -power));
  return Number(exact - BigInt(rounded * 2 ** shift)) / 2 ** shift;
});

/** What rounding leaves out of a·b, exactly (Dekker, 1971). */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** Reads a number such as -12.5e-3 that fills [start, end). Returns NaN for anything else. */
export function readNumber(bytes: Uint8Array, start: number, end: number): number {
  // The first 15 digits, and up to 15 more with their power of ten.
  let head = 0;
  let tail = 0;
  let shift = 1;
  let point = -1;
  const first = start + Number(bytes[start] === MINUS);
  let at = first;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) {
      if (bytes[at] !== POINT || point >= 0) break;
      point = at;
    } else if (head < 1e14) head = 10 * head + digit;
    else {
      tail = 10 * tail + digit;
      shift *= 10;
    }
  }
  let power = point < 0 ? 0 : point + 1 - at;
  if (at - first === Number(point >= 0) || shift > 1e15) return Number.NaN;
  if (at < end) {
    const sign = bytes[at + 1] === MINUS ? -1 : 1;
    const from = at + 1 + Number(sign < 0 || bytes[at + 1] === PLUS);
    let exponent = (bytes[at] | 32) === LETTER_E && from < end ? 0 : Number.NaN;
    for (at = from; at < end; at++)
      exponent = bytes[at] >= ZERO && bytes[at] < ZERO + 10 ? 10 * exponent + bytes[at] - ZERO : Number.NaN;
    power += sign * exponent;
  }
  if (!(Math.abs(power) < REACH - 20)) return Number.NaN;
  const index = 2 * (16 + REACH - power);
  const whole = head * shift;
  const product = whole * SCALES[index];
  const rest =
    productError(whole, SCALES[index]) + whole * SCALES[index + 1] + (productError(head, shift) + tail) * SCALES[index];
  const rounding = 1e-26 * product;
  if (product + (rest - rounding) !== product + (rest + rounding)) return Number.NaN;
  return first > start ? -(product + rest) : product + rest;
}

const bits = new DataView(new ArrayBuffer(8));
const digits = new Uint8Array(17);

function writeText(out: Uint8Array, at: number, text: string): number {
  for (let k = 0; k < text.length; k++) out[at++] = text.charCodeAt(k);
  return at;
}

function spell(whole: number, first: number, last: number): void {
  for (let k = last, rest = whole | 0; k >= first; k--) {
    const tens = (rest / 10) | 0;
    digits[k] = ZERO + rest - 10 * tens;
    rest = tens;
  }
}

/**
 * Fills `digits`, and returns the decimal exponent of the first; or NaN. With x scaled to 17 digits before the point,
 * they are the nearest multiple of 100, else of 10, else of 1, that lies within half a unit in x's last place.
 */
function findDigits(x: number): number {
  bits.setFloat64(0, x);
  const high = bits.getUint32(0);
  // Below a power of two the doubles lie closer together than above.
  if (!(x > 1e-190 && x < 1e190) || ((high & 0xfffff) === 0 && bits.getUint32(4) === 0)) return Number.NaN;
  let exponent = Math.floor(((high >>> 20) - 1023) * 0.3010299956639812);
  if (x * SCALES[2 * (exponent + REACH)] >= 1e17) exponent++;
  const scale = SCALES[2 * (exponent + REACH)];
  bits.setUint32(0, (high & 0x7ff00000) - (53 << 20));
  bits.setUint32(4, 0);
  const reach = scale * bits.getFloat64(0);

  const product = x * scale;
  const top = Math.floor(product * 1e-8);
  const rest = product - top * 1e8 + (productError(x, scale) + x * SCALES[2 * (exponent + REACH) + 1]);
  for (let step = 100; step >= 1; step /= 10) {
    const nearest = step * Math.floor(rest / step + 0.5);
    const distance = Math.abs(rest - nearest);
    if (distance > reach + MARGIN) continue;
    if (distance > Math.min(reach, step / 2) - MARGIN) break;
    const carry = Math.floor(nearest / 1e8);
    if (top + carry <= 1e8 || top + carry >= 1e9) break;
    spell(top + carry, 0, 8);
    spell(nearest - 1e8 * carry, 9, 16);
    return exponent;
  }
  return Number.NaN;
}

/** Writes a finite number at `start`, in at most 25 bytes, and returns where it ends. −0 is written as -0.0. */
export function writeNumber(out: Uint8Array, start: number, value: number): number {
  const exponent = findDigits(Math.abs(value));
  if (Number.isNaN(exponent)) return writeText(out, start, Object.is(value, -0) ? '-0.0' : String(value));
  out[start] = MINUS;
  let at = start + Number(value < 0);
  let count = 17;
  while (digits[count - 1] === ZERO) count--;
  const scientific = exponent < -6 || exponent > 20;
  const point = scientific ? 1 : (exponent + 1) | 0;
  for (let k = Math.min(0, point - 1); k < count || k < point; k++) {
    if (k === point) out[at++] = POINT;
    out[at++] = k >= 0 && k < count ? digits[k] : ZERO;
  }
  return scientific ? writeText(out, at, `e${exponent > 0 ? '+' : ''}${exponent}`) : at;
}
