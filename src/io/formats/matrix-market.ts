// Matrix Market files, sparse or dense.
import { counted, show } from '../../errors.ts';
import { Matrix } from '../matrices/matrix.ts';
import { fileError } from '../text/source.ts';
import { eachLine } from '../text/text.ts';
import { type Format, type InputFile, readMatrixAs } from './format.ts';

const BANNER =
  /^\s*%+\s*MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|unsigned-integer|pattern)\s+(general|symmetric|skew-symmetric)/i;
const numberOf = (word: string): number => (/^[+-]?nan$/i.test(word) ? Number.NaN : Number(word.replace(/d/i, 'e')));

function parse({ name, text, head }: InputFile): Matrix {
  const [, layout, field, symmetry] = BANNER.exec(head.slice(0, 200).toLowerCase()) ?? [];
  if (!layout) throw fileError(name, 1, 'expected a Matrix Market matrix of real numbers, integers or a pattern');
  const [sparse, mirror] = [layout === 'coordinate', { symmetric: 1, 'skew-symmetric': -1 }[symmetry] ?? 0];
  let matrix: Matrix | undefined;
  let [promised, found] = [0, 0];
  // A dense file runs down its columns; with a symmetry, from the diagonal or from below it.
  let [row, column] = [Number(mirror < 0), 0];
  eachLine(text, (whole, line) => {
    if (/^\s*(?:%|$)/.test(whole)) return;
    const words = whole.trim().split(/[\s,]+/);
    const numbers = words.map(numberOf);
    const refuse = (expected: string): never => {
      throw fileError(name, line, `found ${show(whole)}; expected ${expected}`);
    };
    if (!matrix) {
      const [rows, columns, entries] = numbers;
      if (
        words.length !== 2 + Number(sparse) ||
        !words.every((word) => /^\d{1,9}$/.test(word)) ||
        (mirror && rows !== columns)
      )
        refuse(`the numbers of rows${sparse ? ', columns and entries' : ' and columns'}`);
      matrix = new Matrix(name, rows, columns);
      promised = entries ?? (mirror ? (rows * (rows + mirror)) / 2 : rows * columns);
      return;
    }
    if (++found > promised) refuse(`only the ${counted(promised, 'entry', 'entries')} that the header promises`);
    const width = sparse ? 3 - Number(field === 'pattern') : 1;
    const value = field === 'pattern' ? 1 : numbers[width - 1];
    if (words.length !== width || !(Number.isFinite(value) || /nan$/i.test(whole.trim())))
      refuse(counted(width, 'number'));
    if (sparse) [row, column] = [numbers[0] - 1, numbers[1] - 1];
    const { shape } = matrix;
    if (![row, column].every((index, axis) => Number.isInteger(index) && index >= 0 && index < shape[axis]))
      refuse(`a row and a column within ${matrix.size}, counted from 1`);
    matrix.storedZeros += Number(sparse && value === 0 && row !== column);
    matrix.add(row, column, value, line);
    if (mirror && row !== column) matrix.add(column, row, mirror * value, line);
    if (++row === shape[0]) [column, row] = [column + 1, mirror ? column + 1 + Number(mirror < 0) : 0];
  });
  if (!matrix || found < promised)
    throw fileError(
      name,
      0,
      `the file ends after ${counted(found, 'entry', 'entries')}, fewer than its header promises`,
    );
  // A pattern only says where entries are, however often.
  return sparse && field !== 'pattern' ? matrix.summed() : matrix;
}

export const matrixMarket: Format = {
  recognises: ({ head }) => /^\s*%+\s*MatrixMarket/i.test(head),
  read: (file) => readMatrixAs(file, parse(file)),
};
