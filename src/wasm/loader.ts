// Compiles and instantiates the embedded kernels. No other file knows how.
import { instantiate } from '@assemblyscript/loader';
import { KERNELS_BASE64, type Kernels, SHARED_FLAG } from './generated/kernels.ts';

export type { Kernels };

const modules = new Map<boolean, Promise<WebAssembly.Module>>();

/** The module that imports a shared memory, or the one that imports a private memory. Each is compiled once. */
export function compileKernels(shared: boolean): Promise<WebAssembly.Module> {
  let module = modules.get(shared);
  if (!module) {
    const text = atob(KERNELS_BASE64);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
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
