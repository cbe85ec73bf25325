// Keeps the results in step with the form. Each field spoils one stage, and with it the later ones.
import { save } from '../view/viewer/save.ts';
import { VIEWER_STYLE } from '../view/viewer/viewer-style.ts';
import { Backend, Cancelled, Fault } from './backend.ts';
import { complexChoice, filterChoice, offer, refreshControls, setMassRange, signalChoice } from './controls.ts';
import { byId, field } from './dom.ts';
import { inPageWords, setOptions } from './fields.ts';
import { type Download, hasSliders, type Loaded } from './messages.ts';
import { ownSector, Results, type Subject } from './results.ts';
import { watchUploads } from './uploads.ts';

const [COMPLEX, SIGNAL, FILTER, DONE] = [0, 1, 2, 3];
const DOING = ['Building and laying out the complex', 'Making the signal and fitting the filters', 'Filtering'];

document.head.prepend(Object.assign(document.createElement('style'), { textContent: VIEWER_STYLE }));
const results = new Results();
const backend = new Backend(({ fraction }) => byId('progress').setAttribute('value', String(fraction)));
let loaded: Loaded;
/** Absent for a series, and for a bare network. */
let subject: Subject | undefined;
let stale = COMPLEX;
let running = false;
const downloads: Download['what'][] = [];

async function loadComplex(): Promise<void> {
  const choice = complexChoice();
  if (choice.kind === 'files' && choice.uploads.length === 0)
    throw new Fault('Choose files, or drop them anywhere on this page.', 'waiting');
  loaded = await backend.ask('load', choice);
  offer(loaded, choice.kind === 'files');
}

async function prepareSignal(): Promise<void> {
  refreshControls();
  const choice = signalChoice();
  subject = undefined;
  if (loaded.kind === 'series' || choice.kind === 'none') return;
  subject = { ...(await backend.ask('prepare', choice)), loaded, choice };
  setMassRange(subject.density.lambda[subject.density.lambda.length - 1]);
}

async function filter(): Promise<void> {
  const choice = filterChoice();
  if (loaded.kind === 'series')
    return results.showSeries(loaded, await backend.ask('series', { ...choice.known, noise: signalChoice().noise }));
  if (!subject) return results.showNetwork(loaded);
  if (field('job').value === 'decompose') return results.showParts(subject, await backend.ask('decompose', undefined));
  const filtered = await backend.ask('filter', choice);
  results.show(subject, filtered);
  const { parameters, method } = filterChoice();
  if (parameters === 'auto' && hasSliders(method)) refreshControls(ownSector(filtered, subject.choice));
}

function tell(error: Error): void {
  const fault = error instanceof Fault ? error : undefined;
  document.body.dataset.state = error instanceof Cancelled ? 'stopped' : (fault?.state ?? 'failed');
  const text = inPageWords(error.message).replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1));
  byId('cause').textContent =
    error instanceof Cancelled ? 'Cancelled. What is shown is the last result; change a setting to go on.' : text;
  byId('remedy').hidden = !fault?.remedy;
  byId('remedy').onclick = () => {
    setOptions('reading-fields', fault?.remedy ?? {}, true);
    changed(COMPLEX);
  };
  if (stale === COMPLEX && field('complex').value === 'files' && /--\w/.test(error.message))
    byId<HTMLDetailsElement>('reading').open = true;
  byId('problem').scrollIntoView({ block: 'nearest' });
}

/** Work that is asked for while other work runs waits for it, and only the newest wish counts. */
async function update(stage: number): Promise<void> {
  stale = Math.min(stale, stage);
  if (running) return;
  running = true;
  document.body.dataset.state = 'busy';
  let doing = stale;
  let waiting: ReturnType<typeof setTimeout> | undefined;
  try {
    while (stale < DONE || downloads.length > 0) {
      doing = Math.min(stale, FILTER);
      byId('doing').textContent = `${DOING[doing]}…`;
      byId('progress').removeAttribute('value');
      // Quick work shows no sign of waiting.
      clearTimeout(waiting);
      waiting = setTimeout(() => document.body.classList.add('waiting'), 300);
      if (stale < DONE) await [loadComplex, prepareSignal, filter][stale++]();
      else {
        const { name, content } = await backend.ask('download', {
          what: downloads.shift() ?? 0,
          filter: filterChoice(),
        });
        save(name, content);
      }
    }
    document.body.dataset.state = 'ready';
  } catch (error) {
    const overtaken = stale <= doing && !(error instanceof Cancelled);
    stale = backend.isFresh ? COMPLEX : Math.min(stale, doing);
    downloads.length = 0;
    if (overtaken) queueMicrotask(() => update(stale));
    tell(error as Error);
  } finally {
    running = false;
    clearTimeout(waiting);
    document.body.classList.remove('waiting');
    byId<HTMLFieldSetElement>('downloads').disabled = stale < DONE || field('signal').value === 'none';
  }
}

function changed(stage: number): void {
  refreshControls();
  update(stage);
}

byId('complex-fields').onchange = () => changed(COMPLEX);
byId('signal-fields').onchange = byId('noise-field').onchange = () => changed(SIGNAL);
byId('signal-fields').oninput = () => refreshControls();
byId('filter-fields').oninput = ({ target }) => {
  if (target instanceof HTMLInputElement && field('parameters').value === 'auto') field('parameters').value = 'fixed';
  changed(FILTER);
};
byId('job').onchange = byId('known-fields').onchange = () => changed(FILTER);
byId('controls').onsubmit = (event) => event.preventDefault();
byId('cancel').onclick = () => backend.stop();
byId('downloads').onclick = ({ target }) => {
  if (!(target instanceof HTMLButtonElement)) return;
  downloads.push(/^\d/.test(target.value) ? Number(target.value) : (target.value as Download['what']));
  update(DONE);
};
addEventListener('resize', () => results.drawCharts());
watchUploads(() => changed(COMPLEX));
changed(COMPLEX);
