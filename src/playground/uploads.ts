// The user's own files, and the role of each.
import { markup } from '../view/markup.ts';
import { Backend } from './backend.ts';
import { byId, field } from './dom.ts';
import { optionsIn, setOptions } from './fields.ts';
import type { ComplexChoice, Upload } from './messages.ts';

const ROLES: Record<Upload['role'], string> = {
  links: 'values on links',
  nodes: 'values on nodes',
  triangles: 'values on triangles',
  table: 'values on all of these',
  series: 'series, a row a time',
  complex: 'network, no values',
  positions: 'node positions',
  polygons: 'polygons',
  trajectories: 'trajectories',
};

let uploads: Upload[] = [];

function list(note = ''): void {
  const rows = uploads.map(
    ({ file, role }, k) => markup`<li><span>${file.name}</span>
<select data-upload="${k}" aria-label="Role of ${file.name}">${Object.entries(ROLES).map(([value, name]) => markup`<option value="${value}"${value === role && markup` selected`}>${name}</option>`)}</select>
<button type="button" data-upload="${k}" aria-label="Remove ${file.name}">×</button></li>`,
  );
  byId('uploads').innerHTML = markup`${rows}`.text;
  byId('replaced').textContent = note;
}

/** What was set for a file goes with it. Positions take no settings. */
function remove(gone: Upload[]): void {
  uploads = uploads.filter((one) => !gone.includes(one));
  if (gone.some(({ role }) => role !== 'positions'))
    for (const id of ['reading-fields', 'known-fields', 'noise-field']) setOptions(id, {});
}

/** A new file takes the place of one with its name or its role. Beside values by id, a table of links gives only the network. */
function add(added: Upload[]): string {
  const all = [...uploads, ...added];
  if (all.some(({ byId: named }) => named))
    for (const one of all)
      if ((one.role === 'links' || one.role === 'table') && !one.byId && !all.some(({ role }) => role === 'complex'))
        one.role = 'complex';
  const hasLinks = ({ role }: Upload): boolean => ['links', 'table', 'trajectories', 'series'].includes(role);
  const replaces = (old: Upload, one: Upload): boolean =>
    old.file.name === one.file.name ||
    (old.role === one.role && one.role !== 'complex') ||
    (hasLinks(old) && hasLinks(one));
  const gone = uploads.filter((old) => added.some((one) => replaces(old, one)));
  remove(gone);
  uploads.push(...added);
  return gone.length > 0 ? `Replaced ${gone.map(({ file }) => file.name).join(', ')}.` : '';
}

/** Calls `onChange` when files are added or removed. A changed role is reported by the form, like any other field. */
export function watchUploads(onChange: () => void): void {
  const take = async (files: File[]): Promise<void> => {
    if (files.length === 0) return;
    document.body.dataset.state = 'busy';
    // The other worker may be busy.
    const guesser = new Backend(() => undefined);
    const guesses = await guesser.ask('guess', files).catch(() => []);
    guesser.stop();
    list(add(files.map((file, k) => ({ file, ...(guesses[k] ?? { role: 'links' }) }))));
    field('complex').value = 'files';
    field('chooser').value = '';
    onChange();
  };
  field('chooser').onchange = (event) => {
    event.stopPropagation();
    take([...(field('chooser').files ?? [])]);
  };
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    event.preventDefault();
    take([...(event.dataTransfer?.files ?? [])]);
  };
  byId('uploads').onchange = ({ target }) => {
    if (target instanceof HTMLSelectElement)
      uploads[Number(target.dataset.upload)].role = target.value as Upload['role'];
  };
  byId('uploads').onclick = ({ target }) => {
    if (!(target instanceof HTMLButtonElement)) return;
    remove([uploads[Number(target.dataset.upload)]]);
    list();
    field('chooser').focus();
    onChange();
  };
}

export const chosenFiles = (): ComplexChoice => ({ kind: 'files', uploads, options: optionsIn('reading-fields') });
