// Bytes to text, in pieces that end at line ends. Every line ending becomes \n.
import { counted } from '../../errors.ts';
import { checkBytes, fileError, LIMITS, type Source, startsWith } from './source.ts';

const PIECE = 2 ** 16;
// Windows-1252 from 0x80 to 0x9F, which Node 20's decoder takes for Latin-1.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export interface Text {
  name: string;
  size: number;
  pieces(): Generator<string>;
}

function isAscii(bytes: Uint8Array): boolean {
  const first = Math.min(bytes.length, -bytes.byteOffset & 3);
  const words = new Int32Array(bytes.buffer, (bytes.byteOffset + first) & ~3, (bytes.length - first) >> 2);
  let all = [...bytes.subarray(0, 3), ...bytes.subarray(-3)].reduce((sum, byte) => sum | byte, 0);
  for (let at = 0; at < words.length; at++) all |= words[at];
  return (all & 0x80808080) === 0;
}

function isValid(bytes: Uint8Array, encoding: string): boolean {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    for (let at = 0; at < bytes.length; at += PIECE) decoder.decode(bytes.subarray(at, at + PIECE), { stream: true });
    decoder.decode();
    return true;
  } catch {
    return false;
  }
}

function checkDeclared(name: string, bytes: Uint8Array, declared: string): string {
  let encoding: string;
  try {
    encoding = new TextDecoder(declared).encoding;
  } catch {
    throw fileError(name, 1, `its encoding ${declared} is not known; save the file as UTF-8`);
  }
  if (!isValid(bytes, encoding))
    throw fileError(name, 1, `it declares the encoding ${declared}, but is not written in it`);
  return encoding;
}

function detectEncoding({ name, bytes }: Source, notices: string[]): string {
  const zeros = [0, 0];
  const head = bytes.subarray(0, 4096);
  for (let at = 0; at < head.length; at++) if (head[at] === 0) zeros[at & 1]++;
  let marked = startsWith(bytes, 0xef, 0xbb, 0xbf) ? 'utf-8' : undefined;
  if (startsWith(bytes, 0xff, 0xfe) || zeros[1] > head.length / 4 + zeros[0]) marked = 'utf-16le';
  if (startsWith(bytes, 0xfe, 0xff) || zeros[0] > head.length / 4 + zeros[1]) marked = 'utf-16be';
  if (!marked && isAscii(bytes)) return 'ascii';
  if (isValid(bytes, marked ?? 'utf-8')) return marked ?? 'utf-8';
  if (marked) throw fileError(name, 0, `it starts as ${marked.toUpperCase()} but is damaged or cut short`);
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(new TextDecoder().decode(head))?.[1];
  if (declared && !/^utf/i.test(declared)) return checkDeclared(name, bytes, declared);
  // Windows-1252 seldom forms UTF-8's sequences by chance, so a file with several is UTF-8 with a stray byte.
  const text = new TextDecoder().decode(bytes.subarray(0, 2 ** 24));
  const strays = text.length - text.replaceAll('\ufffd', '').length;
  if (text.replace(/[\0-\x7f\ufffd]+/g, '').length > strays) {
    const line = strays > 0 ? 1 + countLines(text, text.indexOf('\ufffd')) : 0;
    throw fileError(name, line, 'the file is UTF-8, but for a stray byte; mend it, or save the file again');
  }
  notices.push(`${name} is not UTF-8, and was read as Windows-1252.`);
  return 'windows-1252';
}

export function countLines(text: string, end = text.length): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

export function openText(source: Source, notices: string[]): Text {
  const { name, bytes } = source;
  const encoding = detectEncoding(source, notices);
  function* pieces(): Generator<string> {
    const decoder = new TextDecoder(encoding === 'ascii' ? 'utf-8' : encoding);
    let rest = '';
    let line = 1;
    let afterReturn = false;
    for (let at = 0; at < bytes.length; at += PIECE) {
      // Decoding is several times quicker where no character can be cut in two.
      let text = decoder.decode(bytes.subarray(at, at + PIECE), { stream: encoding !== 'ascii' });
      if (encoding === 'windows-1252')
        text = text.replace(/[\x80-\x9f]/g, (code) => WINDOWS_1252[code.charCodeAt(0) - 128]);
      if (afterReturn && text.startsWith('\n')) text = text.slice(1);
      afterReturn = text.endsWith('\r');
      if (text.includes('\r')) text = text.replace(/\r\n?/g, '\n');
      if (text.includes('\0')) {
        throw fileError(name, line + countLines(text, text.indexOf('\0')), 'found a zero byte; expected text');
      }
      // The last line may lack its end, or have DOS's control-Z for one.
      if (at + PIECE >= bytes.length) text = `${text.endsWith('\x1a') ? text.slice(0, -1) : text}\n`;
      const end = text.lastIndexOf('\n') + 1;
      if (rest.length + (end > 0 ? text.indexOf('\n') : text.length) > LIMITS.line) {
        throw fileError(name, line, `the line is over the limit of ${counted(LIMITS.line, 'character')}`, 'too-large');
      }
      if (end > 0) yield rest + text.slice(0, end);
      rest = end > 0 ? text.slice(end) : rest + text;
      line += countLines(text);
    }
  }
  return { name, size: bytes.length, pieces: () => unwrapped(pieces()) };
}

/** Blanks the lines that wrap pasted text: a Markdown fence, and comments above JSON. */
function* unwrapped(pieces: Iterable<string>): Generator<string> {
  let fenced: boolean | undefined;
  for (const piece of pieces) {
    const first = fenced === undefined;
    fenced ??= piece.startsWith('```');
    const text = fenced ? piece.replace(/^```\w*$/gm, '') : piece;
    yield first
      ? text.replace(/^(?:(?:\/\/|#).*\n)+(?=\{\s*"|\[\s*[[{])/, (lines) => '\n'.repeat(countLines(lines)))
      : text;
  }
}

/** The first whole lines: some hundred thousand characters, if there are so many. */
export function headOf(text: Text): string {
  let head = '';
  for (const piece of text.pieces()) {
    head += piece;
    if (head.length > 2 * PIECE && countLines(head) > 20) break;
  }
  return head;
}

export function eachLine(text: Text, take: (line: string, number: number) => void): void {
  let number = 0;
  for (const piece of text.pieces()) for (const line of piece.slice(0, -1).split('\n')) take(line, ++number);
}

/** The same text with each piece rewritten. Lines must stay where they are. */
export function rewritten(text: Text, rewrite: (piece: string) => string): Text {
  function* pieces(): Generator<string> {
    for (const piece of text.pieces()) yield rewrite(piece);
  }
  return { ...text, pieces };
}

/** Refuses a text that is too long to be parsed whole. */
export const checkWhole = ({ name, size }: Text, what: string): void => checkBytes(name, size, LIMITS.wholeBytes, what);

/** The text in one string, for a format that is parsed whole. */
export function wholeText(text: Text, what: string): string {
  checkWhole(text, what);
  return [...text.pieces()].join('');
}
