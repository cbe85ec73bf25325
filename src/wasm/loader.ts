// Compiles and instantiates the embedded kernels. No other file knows how.
import { instantiate } from '@assemblyscript/loader';
import { KERNELS_HEX, type Kernels, SHARED_FLAG } from './generated/kernels.ts';

export type { Kernels };

const modules = new Map<boolean, Promise<WebAssembly.Module>>();

/** The module that imports a shared memory, or the one that imports a private memory. Each is compiled once. */
export function compileKernels(shared: boolean): Promise<WebAssembly.Module> {
  let module = modules.get(shared);
  if (!module) {
    // The codes of 0 to 9 and a to f leave the remainders 9 to 24.
    const digit = (at: number): number => (KERNELS_HEX.charCodeAt(at) % 39) - 9;
    const bytes = new Uint8Array(KERNELS_HEX.length / 2);
    for (let at = 0; at < bytes.length; at++) bytes[at] = 16 * digit(2 * at) + digit(2 * at + 1);
    if (shared) bytes[SHARED_FLAG.at] = SHARED_FLAG.value;
    module = WebAssembly.compile(bytes);
    modules.set(shared, module);
  }
  return module;
}

export async function instantiateKernels(module: WebAssembly.Module, memory: WebAssembly.Memory): Promise<Kernels> {
  const { instance } = await instantiate(module, { env: { memory } });
  return instance.exports as unknown as Kernels;
}
