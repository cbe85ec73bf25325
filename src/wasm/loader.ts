// Compiles and instantiates the embedded kernels. No other file knows how.
import { instantiateSync } from '@assemblyscript/loader';
import { CODE, type Kernels } from './generated/kernels.ts';

export type { Kernels };

/** A module, and the place of the flags of the memory that it imports. */
export interface Code {
  hex: string;
  limitsAt: number;
}

const SHARED = 2;
const modules = [new Map<Code, WebAssembly.Module>(), new Map<Code, WebAssembly.Module>()];

/** A module is compiled once for private memories, and once for shared ones. */
function compile(code: Code, shared: boolean): WebAssembly.Module {
  let module = modules[Number(shared)].get(code);
  if (!module) {
    // The codes of 0 to 9 and a to f leave the remainders 9 to 24.
    const digit = (at: number): number => (code.hex.charCodeAt(at) % 39) - 9;
    const bytes = new Uint8Array(code.hex.length / 2);
    for (let at = 0; at < bytes.length; at++) bytes[at] = 16 * digit(2 * at) + digit(2 * at + 1);
    if (shared) bytes[code.limitsAt] |= SHARED;
    module = new WebAssembly.Module(bytes);
    modules[Number(shared)].set(code, module);
  }
  return module;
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
