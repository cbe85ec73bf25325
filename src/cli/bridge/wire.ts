// Messages between Python and the engine: four bytes of length, that much JSON, and then the bytes of the arrays that it names.
import { readSync, writeSync } from 'node:fs';

const KINDS = { f8: Float64Array, f4: Float32Array, i4: Int32Array, u1: Uint8Array };
/** One call of the system moves no more. */
const PIECE = 2 ** 30;

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** The engine ends when Python closes the pipe. */
function fill<View extends ArrayBufferView>(view: View): View {
  for (let at = 0, bytes = bytesOf(view); at < bytes.length; ) {
    const count = readSync(0, bytes, at, Math.min(PIECE, bytes.length - at), null);
    if (count === 0) process.exit();
    at += count;
  }
  return view;
}

export function receive(): unknown {
  const [length] = fill(new Uint32Array(1));
  // The arrays follow in the order in which the parser finishes them.
  return JSON.parse(new TextDecoder().decode(fill(new Uint8Array(length))), (_, value) =>
    value?.$array
      ? fill(new KINDS[value.$array as keyof typeof KINDS](value.length))
      : value?.$number
        ? Number(value.$number)
        : value,
  );
}

export function send(message: object): void {
  const arrays: ArrayBufferView[] = [];
  const text = JSON.stringify(message, (_, value: unknown) => {
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
    if (value instanceof Error) return { ...value, message: value.message };
    if (!ArrayBuffer.isView(value)) return value;
    arrays.push(value);
    const [kind, Kind] = Object.entries(KINDS).find(([, one]) => value instanceof one) ?? ['u1', Uint8Array];
    return { $array: kind, length: value.byteLength / Kind.BYTES_PER_ELEMENT };
  });
  const head = new TextEncoder().encode(text);
  for (const bytes of [Uint32Array.of(head.length), head, ...arrays].map(bytesOf))
    for (let at = 0; at < bytes.length; ) at += writeSync(1, bytes, at, Math.min(PIECE, bytes.length - at));
}
