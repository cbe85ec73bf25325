import { denoise, SimplicialComplex } from '../../dist/index.js';

const { complex, signal, options } = await (await fetch('input.json')).json();
const result = await denoise(SimplicialComplex.from(complex), signal, options);
document.querySelector('output').textContent = JSON.stringify(result);
