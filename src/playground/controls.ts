// The form: what it says, and which of its fields apply.
import { brief } from '../view/maps/colours.ts';
import { markup } from '../view/markup.ts';
import { byId, field, fill } from './dom.ts';
import type { ComplexChoice, FilterChoice, Loaded, SignalChoice } from './messages.ts';
import { chosenFiles } from './uploads.ts';

const numberIn = (id: string): number => field(id).valueAsNumber;

export function complexChoice(): ComplexChoice {
  const kind = field('complex').value as ComplexChoice['kind'];
  if (kind === 'files') return chosenFiles();
  return {
    kind,
    nodeCount: numberIn('node-count'),
    flavor: Number(field('flavor').value) as -1 | 0 | 1,
    seed: numberIn('complex-seed'),
  };
}

export function signalChoice(): SignalChoice {
  const { value } = field('signal');
  const kind = /^\d/.test(value) ? Number(value) : (value as SignalChoice['kind']);
  return {
    kind,
    sector: field('sector').value === '2' ? 2 : 1,
    center: numberIn('center'),
    alpha: numberIn('alpha'),
    seed: numberIn('noise-seed'),
    noise: field('noise').value ? numberIn('noise') : undefined,
  };
}

export function filterChoice(): FilterChoice {
  const [method, parameters] = [field('method').value, field('parameters').value];
  return { method, parameters, mass: numberIn('mass'), tau: 10 ** numberIn('tau') } as FilterChoice;
}

/** Shows the fields whose `data-when`, such as "complex: ngf mesh", holds; and the sliders' values. */
export function refreshControls(found?: { mass: number; tau: number }): void {
  for (const element of document.querySelectorAll<HTMLElement>('[data-when]')) {
    const [id, ...values] = (element.dataset.when ?? '').split(/:? /);
    element.hidden = !values.includes(field(id).value);
  }
  if (found) [field('mass').valueAsNumber, field('tau').valueAsNumber] = [found.mass, Math.log10(found.tau || 1e-9)];
  const { mass, tau, parameters } = { ...filterChoice(), ...found };
  byId('mass-name').textContent = parameters === 'learned' ? 'Starting mass m₀' : 'Mass m';
  for (const [id, value] of Object.entries({ mass, tau, alpha: numberIn('alpha') })) {
    byId(`${id}-value`).textContent = brief(value);
    field(id).setAttribute('aria-valuetext', brief(value));
  }
}

export function setMassRange(reach: number): void {
  const end = Math.ceil(2 * reach) / 2;
  [field('mass').min, field('mass').max] = [String(-end), String(end)];
}

let hadColumns = false;

/** Offers the signals and sectors that a complex has. A user's own values come first, with no noise added and the default method. */
export function offerSignals({ columns, sizes }: Loaded): void {
  const before = field('signal').value;
  const tests = Object.entries({
    band: 'A band of eigenvectors',
    lowest: 'The lowest mode',
    highest: 'The highest mode',
  });
  const options = [...columns.map((name, k) => [String(k), `The column ${name}`]), ...tests];
  fill('signal', markup`${options.map(([value, name]) => markup`<option value="${value}">${name}</option>`)}`);
  if (hadColumns !== columns.length > 0) {
    field('alpha').valueAsNumber = hadColumns ? 0.6 : 0;
    field('method').value = hadColumns ? 'dirac' : 'auto';
  } else if (options.some(([value]) => value === before)) field('signal').value = before;
  hadColumns = columns.length > 0;
  byId<HTMLOptionElement>('sector-2').disabled = sizes[2] === 0;
  if (sizes[2] === 0) field('sector').value = '1';
}
