// Keeps the results in step with the form. Each field spoils one stage, and with it the later ones.
import { counted } from '../errors.ts';
import type { Ground } from '../view/maps/ground.ts';
import { markup } from '../view/markup.ts';
import { MapViewer, save } from '../view/viewer/viewer.ts';
import { Backend, Cancelled } from './backend.ts';
import { complexChoice, filterChoice, offerSignals, refreshControls, setMassRange, signalChoice } from './controls.ts';
import { byId, field, fill } from './dom.ts';
import { hasSliders, LIMITS } from './messages.ts';
import { Results } from './results.ts';
import { watchUploads } from './uploads.ts';

const [COMPLEX, SIGNAL, FILTER, DONE] = [0, 1, 2, 3];
const DOING = ['Building and laying out the complex', 'Making the signal and fitting the filters', 'Filtering'];

const viewer = new MapViewer(byId('map'));
const backend = new Backend(({ fraction }) => byId('progress').setAttribute('value', String(fraction)));
let ground: Ground | undefined;
let results: Results | undefined;
let stale = COMPLEX;
let running = false;
let wantsDownload = false;

async function loadComplex(): Promise<void> {
  const choice = complexChoice();
  if (choice.kind === 'files' && choice.uploads.length === 0)
    throw new Cancelled('Choose files, or drop them anywhere on this page.');
  const loaded = await backend.ask('load', choice);
  const [nodes, links, triangles] = loaded.sizes;
  results = undefined;
  offerSignals(loaded);
  ground = loaded.ground;
  byId('sizes').textContent = `${counted(nodes, 'node')}, ${counted(links, 'link')}, ${counted(triangles, 'triangle')}`;
  const undrawn = ground
    ? []
    : [
        `The complex is not drawn, as it has over ${counted(LIMITS.drawn, 'simplex', 'simplices')}. The charts cover all of it.`,
      ];
  fill('notices', markup`${[...undrawn, ...loaded.notices].map((text) => markup`<li>${text}</li>`)}`);
}

async function prepareSignal(): Promise<void> {
  refreshControls();
  const choice = signalChoice();
  const prepared = await backend.ask('prepare', choice);
  setMassRange(prepared.density.lambda[prepared.density.lambda.length - 1]);
  results = new Results(viewer, ground, prepared, choice);
}

async function filter(): Promise<void> {
  if (field('job').value === 'decompose') {
    const { parts, sentences } = await backend.ask('decompose', undefined);
    return results?.showParts(parts, sentences);
  }
  const filtered = await backend.ask('filter', filterChoice());
  results?.show(filtered);
  const { parameters, method } = filterChoice();
  if (parameters === 'auto' && hasSliders(method)) refreshControls(results?.own(filtered));
}

async function download(): Promise<void> {
  const bytes = await backend.ask('download', filterChoice());
  save('filtered.csv', new Blob([bytes as Uint8Array<ArrayBuffer>], { type: 'text/csv' }));
}

/** Work that is asked for while other work runs waits for it, and only the newest wish counts. */
async function update(stage: number): Promise<void> {
  stale = Math.min(stale, stage);
  if (running) return;
  running = true;
  document.body.dataset.state = 'busy';
  let doing = stale;
  try {
    while (stale < DONE) {
      doing = stale++;
      byId('doing').textContent = `${DOING[doing]}…`;
      byId('progress').removeAttribute('value');
      await [loadComplex, prepareSignal, filter][doing]();
      if (stale === DONE && wantsDownload) await download();
      wantsDownload &&= stale < DONE;
    }
    document.body.dataset.state = 'ready';
    byId('problem').textContent = '';
  } catch (error) {
    const overtaken = stale <= doing && !(error instanceof Cancelled);
    stale = error instanceof Cancelled ? COMPLEX : Math.min(stale, doing);
    if (overtaken) queueMicrotask(() => update(stale));
    wantsDownload = false;
    document.body.dataset.state = error instanceof Cancelled ? 'stopped' : 'failed';
    byId('problem').textContent = (error as Error).message || 'Cancelled. Change a setting to go on.';
    if (field('complex').value === 'files' && /--\w/.test((error as Error).message))
      byId<HTMLDetailsElement>('reading').open = true;
  } finally {
    running = false;
    byId<HTMLButtonElement>('download').disabled = stale < DONE;
  }
}

function changed(stage: number): void {
  refreshControls();
  update(stage);
}

byId('complex-fields').onchange = () => changed(COMPLEX);
byId('signal-fields').onchange = () => changed(SIGNAL);
byId('signal-fields').oninput = () => refreshControls();
byId('filter-fields').oninput = ({ target }) => {
  if (target instanceof HTMLInputElement && field('parameters').value === 'auto') field('parameters').value = 'fixed';
  changed(FILTER);
};
byId('job').onchange = () => changed(FILTER);
byId('controls').onsubmit = (event) => event.preventDefault();
byId('cancel').onclick = () => backend.stop();
byId('download').onclick = () => {
  wantsDownload = true;
  update(FILTER);
};
addEventListener('resize', () => results?.drawCharts());
watchUploads(() => changed(COMPLEX));
changed(COMPLEX);
