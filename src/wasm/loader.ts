// Compiles and instantiates the embedded kernels. No other file knows how.
import { instantiateSync } from '@assemblyscript/loader';
import { CODE, type Kernels } from './generated/kernels.ts';

export type { Kernels };

/**
 * A module as ASCII text. The character 39 + k stands for the k-th commonest byte, and each # before it adds 88 to k.
 * Most bytes thus take one character, and the text gzips a fifth smaller than base64.
 */
export interface Code {
  alphabet: number[];
  text: string;
  /** The index of the flags of the memory that it imports. */
  limitsAt: number;
}

const SHARED = 2;
const modules = [new Map<Code, WebAssembly.Module>(), new Map<Code, WebAssembly.Module>()];

function bytesOf({ alphabet, text }: Code): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let count = 0;
  for (let at = 0, skipped = 0; at < text.length; at++) {
    const letter = text.charCodeAt(at) - 39;
    if (letter >= 0) bytes[count++] = alphabet[skipped + letter];
    skipped = letter < 0 ? skipped + 88 : 0;
  }
  return bytes.subarray(0, count);
}

/** A module is compiled once for private memories, and once for shared ones. */
function compile(code: Code, shared: boolean): WebAssembly.Module {
  let module = modules[Number(shared)].get(code);
  if (!module) {
    const bytes = bytesOf(code);
    if (shared) bytes[code.limitsAt] |= SHARED;
    module = new WebAssembly.Module(bytes);
    modules[Number(shared)].set(code, module);
  }
  return module;
}

/** The kernels of a further module, which is instantiated once for each arena. */
export function kernelsFrom<Exports>(code: Code): (arena: { memory: WebAssembly.Memory; shared: boolean }) => Exports {
  const loaded = new WeakMap<object, Exports>();
  return (arena) => {
    const kernels = loaded.get(arena) ?? instantiateKernels<Exports>(arena.memory, arena.shared, code);
    loaded.set(arena, kernels);
    return kernels;
  };
}

/** It is synchronous, as a complex's constructor is. The loader's other way would make Node load its HTTP client. */
export function instantiateKernels<Exports = Kernels>(
  memory: WebAssembly.Memory,
  shared: boolean,
  code: Code = CODE,
  isMemberLost = (): boolean => false,
): Exports {
  const { instance } = instantiateSync(compile(code, shared), { env: { memory }, team: { isMemberLost } });
  return instance.exports as Exports;
}
