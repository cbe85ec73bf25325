// OFF meshes, whose nodes are numbered from 0.
import { counted, show } from '../../errors.ts';
import { fileError } from '../text/source.ts';
import { eachLine } from '../text/text.ts';
import type { Format, InputFile } from './format.ts';
import { Mesh, wordsOf } from './mesh.ts';

function read(file: InputFile): void {
  file.expectRole('an OFF mesh', 'complex', 'polygons');
  const { text, collector } = file;
  const mesh = new Mesh(text.name, collector, 0, file.role === 'polygons');
  let counts: number[] | undefined;
  let faces = 0;
  eachLine(text, (whole, line) => {
    const words = wordsOf(counts ? whole : whole.replace(/^\s*[A-Z]*OFF/, ''));
    if (words.length === 0) return;
    if (!counts) {
      counts = words.map(Number);
      if (counts.length < 2 || !counts.every(Number.isInteger))
        throw fileError(text.name, line, `found ${show(whole)}; expected the numbers of vertices and faces`);
    } else if (mesh.points.length < counts[0]) {
      mesh.addPoint(words, line);
    } else {
      const size = Number(words[0]);
      if (++faces > counts[1])
        throw fileError(text.name, line, `found more than the ${counted(counts[1], 'face')} that the header promises`);
      if (!(Number.isInteger(size) && size > 0 && size < words.length))
        throw fileError(text.name, line, `found ${show(whole)}; expected a count and so many vertices`);
      mesh.addFace(words.slice(1, size + 1).map(Number), line);
    }
  });
  if (!counts || mesh.points.length < counts[0] || faces < counts[1]) {
    throw fileError(
      text.name,
      0,
      `the file ends after ${counted(mesh.points.length, 'vertex', 'vertices')} and ${counted(faces, 'face')}, fewer than its header promises`,
    );
  }
  mesh.finish();
}

export const off: Format = {
  recognises({ head, role }) {
    const first = head.split('\n', 200).find((line) => !/^\s*(?:#|$)/.test(line)) ?? '';
    // In a table, OFF may be a label.
    return (
      /^(?:ST)?C?N?OFF(?:\s*\d+\s+\d+(?:\s+\d+)?)?$/.test(first.replace(/#.*/, '').trim()) &&
      (role === 'complex' || role === 'polygons' || !/\d/.test(first))
    );
  },
  read,
};
