// Python's literals, as `print` and NetworkX write them. Nothing is evaluated.
import { show } from '../../errors.ts';
import { fileError, LIMITS, tooDeep } from './source.ts';

// NumPy 2 wraps its numbers, and a frozenset its set, in a call, which counts as plain brackets.
const TOKEN = /\s*(?:('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|([\w.]*\(|[[\]{}),:])|([^\s[\]{}(),:'"]+)|\S)/gy;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

const unescaped = (quoted: string): string =>
  quoted
    .slice(1, -1)
    .replace(/\\(?:x([\da-f]{2})|u([\da-f]{4})|(.))/gi, (_, byte, code, other) =>
      other
        ? ({ n: '\n', t: '\t', r: '\r' }[other as string] ?? other)
        : String.fromCharCode(Number(`0x${byte ?? code}`)),
    );

function wordValue(word: string): unknown {
  if (word === 'None' || word === 'null') return null;
  return /^-?(?:\d{1,15}|\d*\.\d*(?:e[+-]?\d+)?|\d+e[+-]?\d+)$/i.test(word) && /\d/.test(word) ? Number(word) : word;
}

/** Tuples, lists and sets become arrays, and dictionaries records. A bare word stays text. */
export function parsePython(name: string, text: string, line: number): unknown {
  const tokens = text.trimEnd().matchAll(TOKEN);
  let token = tokens.next().value;
  const refuse = (): never => {
    throw fileError(name, line, `found ${show(text.trim())}; expected a Python tuple, list or dictionary`);
  };
  const take = (mark: string): boolean => {
    const found = token?.[2] === mark;
    if (found) token = tokens.next().value;
    return found;
  };
  function value(depth: number): unknown {
    if (depth > LIMITS.depth) throw tooDeep(name, line);
    const [, quoted, mark, word] = token ?? refuse();
    token = tokens.next().value;
    if (!mark) return quoted ? unescaped(quoted) : word ? wordValue(word) : refuse();
    const closer = CLOSERS[mark.slice(-1)] ?? refuse();
    const [items, entries]: [unknown[], [string, unknown][]] = [[], []];
    while (!take(closer)) {
      const item = value(depth + 1);
      if (take(':')) entries.push([String(item), value(depth + 1)]);
      else items.push(item);
      if (!take(',') && token?.[2] !== closer) refuse();
    }
    if (entries.length > 0 && items.length > 0) refuse();
    if (mark === '{' && items.length === 0) return Object.fromEntries(entries);
    return mark.length > 1 && items.length === 1 ? items[0] : items;
  }
  const result = value(0);
  return token ? refuse() : result;
}
