// Wavefront OBJ meshes, whose nodes are numbered from 1.
import { show } from '../../errors.ts';
import { fileError } from '../text/source.ts';
import { eachLine } from '../text/text.ts';
import type { Format, InputFile } from './format.ts';
import { Mesh, wordsOf } from './mesh.ts';

function read(file: InputFile): void {
  file.expectRole('an OBJ mesh', 'complex', 'polygons');
  const { text, collector } = file;
  const mesh = new Mesh(text.name, collector, 1, file.role === 'polygons');
  let carried = '';
  eachLine(text, (part, line) => {
    const whole = carried + part.replace(/#.*/, '');
    carried = whole.endsWith('\\') ? `${whole.slice(0, -1)} ` : '';
    const [key, ...words] = carried ? [] : wordsOf(whole);
    if (key === 'v') mesh.addPoint(words, line);
    if (key !== 'f' && key !== 'l') return;
    const indices = words
      .map((word) => Number(word.split('/')[0]))
      .map((index) => (index < 0 ? mesh.points.length + 1 + index : index));
    if (indices.length < (key === 'f' ? 3 : 2))
      throw fileError(text.name, line, `found ${show(whole)}; expected more vertices`);
    if (key === 'f') mesh.addFace(indices, line);
    else for (let at = 1; at < indices.length; at++) mesh.addFace(indices.slice(at - 1, at + 1), line);
  });
  mesh.finish();
}

export const obj: Format = {
  // In a table, v may be a label.
  recognises: ({ head, role }) =>
    /^[ \t]*v(?:[ \t]+[-+.\d][-+.\deE]*){3}/m.test(head) &&
    (role === 'complex' ||
      role === 'polygons' ||
      (head.split('\n', 200).every((line) => /^\s*(?:$|#|(?:v[nt]?|[flogs]|mtllib|usemtl)\s)/.test(line)) &&
        /^v .*\nv .*\nv /m.test(head))),
  read,
};
