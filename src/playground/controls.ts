// The form: what it says, and which of its fields apply.
import { brief } from '../view/maps/colours.ts';
import { markup } from '../view/markup.ts';
import { byId, field, fill } from './dom.ts';
import { optionsIn, setOptions } from './fields.ts';
import type { ComplexChoice, FilterChoice, Loaded, SignalChoice } from './messages.ts';
import { chosenFiles } from './uploads.ts';

/** A field that was left empty gets its first value back. */
function numberIn(id: string): number {
  field(id).value ||= field(id).defaultValue;
  return field(id).valueAsNumber;
}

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
  return {
    method,
    parameters,
    mass: numberIn('mass'),
    tau: 10 ** numberIn('tau'),
    known: optionsIn('known-fields'),
  } as FilterChoice;
}

/** Shows the fields whose `data-when`, such as "complex: ngf mesh; job: denoise", holds; and the sliders' values. */
export function refreshControls(found?: { mass: number; tau: number }): void {
  for (const element of document.querySelectorAll<HTMLElement>('[data-when]')) {
    const conditions = (element.dataset.when ?? '').split('; ').map((one) => one.split(/:? /));
    element.hidden = !conditions.every(([id, ...values]) => values.includes(field(id).value));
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

let offered = '';

/**
 * Offers the signals, sectors and downloads that suit what was loaded. A user's own values get no made-up signal or noise, and
 * start with the default method; a bare network of theirs gets a test signal only when they choose one.
 */
export function offer({ kind, columns, hasTriangles, files }: Loaded, own: boolean): void {
  const [before, now] = [field('signal').value, `${kind} ${own}`];
  const tests = Object.entries({
    band: 'A band of eigenvectors',
    lowest: 'The lowest mode',
    highest: 'The highest mode',
  });
  const options = [
    ...columns.map((name, k) => [String(k), `The column ${name}`]),
    ...(kind === 'bare' && own ? [['none', 'No values']] : []),
    ...(kind === 'bare' ? tests.map(([value, name]) => [value, `Made up: ${name.toLowerCase()}`]) : []),
  ];
  fill('signal', markup`${options.map(([value, name]) => markup`<option value="${value}">${name}</option>`)}`);
  field('signal').value = options[0]?.[0] ?? '';
  if (offered !== now) {
    field('alpha').valueAsNumber = kind === 'bare' ? 0.6 : 0;
    [field('method').value, field('parameters').value, field('sector').value] = [
      kind === 'bare' ? 'dirac' : 'auto',
      'auto',
      '1',
    ];
    if (!offered.endsWith('true') || !own) for (const id of ['known-fields', 'noise-field']) setOptions(id, {});
  } else if (!(own && kind === 'bare') && options.some(([value]) => value === before)) field('signal').value = before;
  [offered, field('kind').value] = [now, kind];
  if (kind === 'series') [field('job').value, field('method').value] = ['denoise', 'auto'];
  byId<HTMLOptionElement>('sector-2').disabled = !hasTriangles;
  if (!hasTriangles) field('sector').value = '1';
  const names = files.length > 1 ? files.map((name) => `The result for ${name}`) : ['The result'];
  fill('tables', markup`${names.map((name, k) => markup`<button type="button" value="${k}">${name}</button>`)}`);
}
