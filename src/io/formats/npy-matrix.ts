// One NumPy array: a matrix, rows of vertices, or a value for each simplex.
import { type TypedRows, typedGrid } from '../table/grid.ts';
import { fileError } from '../text/source.ts';
import { readGrid } from './delimited.ts';
import type { Format } from './format.ts';
import { inRowOrder, isNpy, npyNumbers, readNpyHeader } from './npy.ts';

export const npyMatrix: Format = {
  recognises: ({ bytes }) => isNpy(bytes),
  read(file) {
    const { name, bytes, role } = file;
    if (role === 'table')
      throw fileError(name, 0, 'a .npy matrix holds no simplices; give it to --signals, beside the complex');
    const header = readNpyHeader(file);
    const [rows, width = 1, extra] = header.shape;
    if (rows === undefined || extra !== undefined || width === 0)
      throw fileError(name, 0, `its shape is (${header.shape.join(', ')}); expected rows and columns`);
    const values = inRowOrder(header, npyNumbers(name, header, bytes.subarray(header.offset)));
    const each: TypedRows = (take) => {
      for (let row = 0; row < rows; row++) take([...values.subarray(row * width, (row + 1) * width)], row + 1);
    };
    readGrid(file, typedGrid(name, each, { header: false }));
  },
};
