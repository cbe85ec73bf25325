// The user's own files: the role of each, and how to read them.
import type { ReadOptions } from '../io/options.ts';
import { markup } from '../view/markup.ts';
import { byId, field, fill } from './dom.ts';
import type { ComplexChoice, Upload } from './messages.ts';

const ROLES: Record<Upload['role'], string> = {
  table: 'spinor table',
  nodes: 'values on nodes',
  links: 'values on links',
  triangles: 'values on triangles',
  polygons: 'polygons',
  complex: 'complex, no values',
  trajectories: 'trajectories',
  positions: 'node positions',
};

let uploads: Upload[] = [];

/** A first guess, which the page shows and the user may change. */
async function guessRole(file: File): Promise<Upload['role']> {
  const name = file.name.toLowerCase().replace(/\.gz$/, '');
  const head = (await file.slice(0, 2000).text()).toLowerCase();
  if (/\.(?:obj|off|hif|hif\.json|adjlist)$|(?:nverts|simplices)\.txt$/.test(name) || head.includes('"incidences"'))
    return 'complex';
  if (/traj|paths/.test(name)) return 'trajectories';
  if (/\.npz$/.test(name) || /^\W*v0\W+v1\W+v2.*\n(?:.*\n)*?.*[,;\t]{2}|"v1":\s*null/.test(head)) return 'table';
  if (/posit|coord/.test(name) || /^[^\n]*\b(?:x\W+y|lat\w*\W+lo?n|lo?n\w*\W+lat)/.test(head)) return 'positions';
  if (/tri(?:angle|s\b)|faces/.test(name)) return 'triangles';
  if (/^\W*v0\W+v1\W+v2/.test(head)) return 'table';
  return /node|vert/.test(name) || /^\W*(?:node|id)\W+\w+\s*\n/.test(head) ? 'nodes' : 'links';
}

function list(): void {
  const rows = uploads.map(
    ({ file, role }, k) => markup`<li><span>${file.name}</span>
<select data-upload="${k}" aria-label="Role of ${file.name}">${Object.entries(ROLES).map(([value, name]) => markup`<option value="${value}"${value === role && markup` selected`}>${name}</option>`)}</select>
<button type="button" data-upload="${k}" aria-label="Remove ${file.name}">×</button></li>`,
  );
  fill('uploads', markup`${rows}`);
}

/** Calls `onChange` when files are added or removed. A changed role is reported by the form, like any other field. */
export function watchUploads(onChange: () => void): void {
  const add = async (files: File[]): Promise<void> => {
    if (files.length === 0) return;
    const added = await Promise.all(
      files.map(async (file) => ({ file, role: await guessRole(file).catch(() => 'links' as const) })),
    );
    uploads = [...uploads.filter(({ file }) => !files.some(({ name }) => name === file.name)), ...added];
    field('complex').value = 'files';
    field('chooser').value = '';
    list();
    onChange();
  };
  field('chooser').onchange = (event) => {
    event.stopPropagation();
    add([...(field('chooser').files ?? [])]);
  };
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    event.preventDefault();
    add([...(event.dataTransfer?.files ?? [])]);
  };
  byId('uploads').onchange = ({ target }) => {
    if (target instanceof HTMLSelectElement)
      uploads[Number(target.dataset.upload)].role = target.value as Upload['role'];
  };
  byId('uploads').onclick = ({ target }) => {
    if (!(target instanceof HTMLButtonElement)) return;
    uploads.splice(Number(target.dataset.upload), 1);
    list();
    field('chooser').focus();
    onChange();
  };
}

export function chosenFiles(): ComplexChoice & { kind: 'files' } {
  const text = (id: string): string | undefined => field(id).value.trim() || undefined;
  const names = (id: string): string[] | undefined =>
    text(id)
      ?.split(',')
      .map((name) => name.trim());
  const vertexColumns = names('vertex-columns');
  const options = {
    ...Object.fromEntries(['delimiter', 'decimal', 'comment', 'sheet', 'duplicates'].map((id) => [id, text(id)])),
    readAs: text('read-as'),
    header: text('header') === undefined ? undefined : text('header') === 'yes',
    vertexColumns: vertexColumns && [vertexColumns],
    valueColumns: names('value-columns'),
    weightColumn: text('weight-column'),
    linkValues: text('link-values'),
    skipSelfLoops: field('skip-self-loops').checked,
    fillTriangles: field('fill-triangles').checked,
  };
  return { kind: 'files', uploads, options: options as ReadOptions };
}
