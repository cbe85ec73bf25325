/** What kind of fault a {@link DiracError} reports. */
export type ErrorCode =
  | 'invalid-complex'
  | 'invalid-signal'
  | 'invalid-option'
  | 'invalid-file'
  | 'too-large'
  | 'not-converged'
  | 'disposed'
  | 'worker';

/** Thrown for bad input and misuse. The message says what was found, where, and what was expected. */
export class DiracError extends Error {
  override readonly name = 'DiracError';
  /** The kind of fault, for programs to branch on. */
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** A stated balance that pinned or bounded values rule out. */
export class ContradictionError extends DiracError {
  /** The nodes at which it cannot hold, worst first. */
  readonly nodes: number[];

  /** `labelOf` names a node. */
  constructor(nodes: number[], labelOf: (node: number) => string = String) {
    const listed = nodes.slice(0, 10).map(labelOf).join(', ') + (nodes.length > 10 ? ', …' : '');
    super(
      'invalid-signal',
      `the stated balance cannot hold at ${nodes.length > 1 ? 'the nodes' : 'the node'} ${listed}, as the values there are pinned by a noise of 0, or may not be negative; expected a noise above 0, or a terminal there`,
    );
    this.nodes = nodes;
  }
}

/** A caller's value, short enough for a message. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) {
    const flat = value.length <= 4 && value.every((entry) => !Array.isArray(entry));
    return flat ? `[${value.map(show).join(', ')}]` : `an array of length ${value.length}`;
  }
  return ArrayBuffer.isView(value) ? `a typed array (${value.constructor.name})` : 'an object';
}

/** A count with thousands separators and its noun. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? noun : plural}`;
}
