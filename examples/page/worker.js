import { denoise, SimplicialComplex } from '../../dist/index.js';

addEventListener('message', async ({ data: { complex, signal, options } }) => {
  postMessage(await denoise(SimplicialComplex.from(complex), signal, options));
});
