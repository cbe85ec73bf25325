// One NumPy array: a matrix, rows of vertices, or a value for each simplex.
import { type TypedRows, typedGrid } from '../table/grid.ts';
import { fileError } from '../text/source.ts';
import { readGrid } from './delimited.ts';
import type { Format, InputFile } from './format.ts';
import { isNpy, npyCells, readNpyHeader } from './npy.ts';

/** `bytes` are those of a .npy file. */
export function readArray(file: InputFile, bytes: Uint8Array): void {
  const { name, role } = file;
  if (role === 'table')
    throw fileError(
      name,
      0,
      'a bare matrix holds no simplices; give it as a .npy file to --signals, beside the complex',
    );
  const header = readNpyHeader({ name, bytes });
  const [rows, width = 1, extra] = header.shape;
  if (rows === undefined || extra !== undefined || width === 0)
    throw fileError(name, 0, `its shape is (${header.shape.join(', ')}); expected rows and columns`);
  const cellAt = npyCells(name, header, bytes.subarray(header.offset));
  const each: TypedRows = (take) => {
    for (let row = 0; row < rows; row++)
      take(
        Array.from({ length: width }, (_, k) => cellAt(header.columnMajor ? k * rows + row : row * width + k)),
        row + 1,
      );
  };
  readGrid(file, typedGrid(name, each, { header: false }));
}

export const npyMatrix: Format = {
  recognises: ({ bytes }) => isNpy(bytes),
  read: (file) => readArray(file, file.bytes),
};
