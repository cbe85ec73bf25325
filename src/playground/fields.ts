// Fields that stand for options. Each bears its option's name, and so stands for the command's flag of that name too.
import { byId } from './dom.ts';

type Field = HTMLInputElement | HTMLSelectElement;

const fieldsIn = (id: string): Field[] => [...byId(id).querySelectorAll<Field>('[name]')];

function optionOf(field: Field): unknown {
  const [text, { kind }] = [field.value.trim(), field.dataset];
  if (text === '' || field.closest('[data-when][hidden]')) return undefined;
  if (field instanceof HTMLInputElement && field.type === 'checkbox') return field.checked || undefined;
  const list = text.split(',').map((item) => item.trim());
  if (field.type === 'number') return Number(text) / (kind === 'percent' ? 100 : 1);
  return kind === 'list' ? list : kind === 'lists' ? [list] : kind === 'boolean' ? text === 'true' : text;
}

/** The options of the fields inside an element. */
export const optionsIn = <Options>(id: string): Options =>
  Object.fromEntries(
    fieldsIn(id)
      .map((field) => [field.name, optionOf(field)])
      .filter(([, value]) => value !== undefined),
  ) as Options;

/** The fields that `options` does not name are cleared, unless they are to be `kept`. */
export function setOptions(id: string, options: object, kept = false): void {
  for (const field of fieldsIn(id)) {
    const value = (options as Record<string, unknown>)[field.name];
    if (value === undefined && kept) continue;
    if (field instanceof HTMLInputElement && field.type === 'checkbox') field.checked = value === true;
    else field.value = String(value ?? '');
  }
}

const flagOf = ({ name }: Field): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
const labelOf = (field: Element): string =>
  [...(field.closest('label')?.childNodes ?? [])]
    .map((node) => (node instanceof Text ? node.data : ''))
    .join('')
    .trim();

/** A message with the page's controls in place of the command's flags. Text in quotes is the user's own. */
export function inPageWords(text: string): string {
  const fields = new Map(fieldsIn('controls').map((field) => [flagOf(field), field]));
  return text
    .replace(/\bthe option (noise|conserved|nonnegative)\b/g, '--$1')
    .replace(
      /"(?:[^"\\]|\\.)*"|(?:(?:in |of )denoise )?(?<![\w-])(--[a-z][a-z-]*)( [a-z-]+\b| [,.;|](?= |$))?/g,
      (whole, flag?: string, word = '') => {
        if (!flag) return whole;
        const field = fields.get(flag.replace('--no-header', '--header'));
        if (!field) return `${OTHERS[flag] ?? `the command's ${flag}`}${word}`;
        const value = field.name === 'header' ? String(flag === '--header') : word.trim();
        const option =
          field instanceof HTMLSelectElement && [...field.options].find((one) => one.value && one.value === value);
        return `“${labelOf(field)}${option ? `: ${option.text}` : ''}”${option && field.name !== 'header' ? '' : word}`;
      },
    );
}

/** The roles of files, and the downloads. */
const OTHERS: Record<string, string | undefined> = {
  '--nodes': 'the role “values on nodes”',
  '--links': 'the role “values on links”',
  '--triangles': 'the role “values on triangles”',
  '--polygons': 'the role “polygons”',
  '--complex': 'the role “network, no values”',
  '--positions': 'the role “node positions”',
  '--series': 'the role “series, a row a time”',
  '--sensors': 'the table of sensors',
  '--episodes': 'the download of the faults',
};
