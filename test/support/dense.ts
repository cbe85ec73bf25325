// A dense reference: the method as the paper defines it, on the eigenvectors of each sector. It shares no code with src/.

export const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
export const norm = (a) => Math.sqrt(dot(a, a));
export const flat = (spinor) =>
  (Array.isArray(spinor) ? spinor : [spinor.nodes, spinor.links, spinor.triangles, ...(spinor.higher ?? [])]).flatMap(
    (values) => [...values],
  );
export const distance = (a, b) => {
  if (a.length !== b.length) throw new Error(`lengths ${a.length} and ${b.length}`);
  return norm(a.map((value, i) => value - b[i]));
};
export const multiply = (matrix, x) => matrix.map((row) => dot(row, x));
const zeros = (rows, columns) => Array.from({ length: rows }, () => new Float64Array(columns));

/** Jacobi's method. Returns [{ value, vector }] in rising order. */
export function eigenpairs(matrix) {
  const n = matrix.length;
  const a = matrix.map((row) => Float64Array.from(row));
  const v = zeros(n, n);
  for (let i = 0; i < n; i++) v[i][i] = 1;
  const rotate = (p, q, c, s) => {
    for (let k = 0; k < n; k++) {
      const left = p[k];
      p[k] = c * left - s * q[k];
      q[k] = s * left + c * q[k];
    }
  };
  for (let turned = true; turned; ) {
    turned = false;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        const off = a[p][q];
        if (Math.abs(off) < 1e-17) continue;
        turned = true;
        const theta = (a[q][q] - a[p][p]) / (2 * off);
        const t = (theta < 0 ? -1 : 1) / (Math.abs(theta) + Math.hypot(theta, 1));
        const c = 1 / Math.hypot(t, 1);
        const [pp, qq] = [a[p][p] - t * off, a[q][q] + t * off];
        rotate(a[p], a[q], c, t * c);
        rotate(v[p], v[q], c, t * c);
        [a[p][p], a[q][q], a[p][q], a[q][p]] = [pp, qq, 0, 0];
        for (let k = 0; k < n; k++) {
          a[k][p] = a[p][k];
          a[k][q] = a[q][k];
        }
      }
    }
  }
  return v.map((vector, i) => ({ value: a[i][i], vector: [...vector] })).sort((x, y) => x.value - y.value);
}

/** The sign of the permutation that sorts some nodes. */
const parityOf = (nodes) =>
  nodes.flatMap((node, at) => nodes.slice(at).filter((later) => later < node)).length & 1 ? -1 : 1;

/** Each Bₖ as [face, cell, sign], from the cells' vertices alone. A polygon's faces are its sides, and of parallel links the first counts. */
export function boundaryEntries(complex) {
  const cells = complex.counts.map((count, k) => Array.from({ length: count }, (_, at) => complex.verticesOf(k, at)));
  return cells.slice(1).map((list, below) => {
    const known = new Map([...cells[below].entries()].reverse().map(([at, nodes]) => [`${nodes.toSorted()}`, at]));
    return list.flatMap((nodes, cell) =>
      nodes.map((node, at) => {
        const [face, sign] =
          below === 1 ? [[node, nodes[(at + 1) % nodes.length]], 1] : [nodes.toSpliced(at, 1), (-1) ** at];
        const row = known.get(`${face.toSorted()}`);
        return [row, cell, sign * parityOf(face) * parityOf(cells[below][row])];
      }),
    );
  });
}

/** Each sector's D as a dense matrix over all cells. */
export function diracMatrices(complex, normalized = false) {
  const offsets = complex.counts.map((_, k) => complex.counts.slice(0, k).reduce((sum, count) => sum + count, 0));
  const size = offsets.at(-1) + complex.counts.at(-1);
  const entries = boundaryEntries(complex).map((list, k) =>
    list.map(([face, cell, sign]) => [offsets[k] + face, offsets[k + 1] + cell, sign]),
  );
  const weight = Array.from({ length: size }, (_, i) => (i < complex.nodeCount ? 0 : 1));
  for (const list of entries.toReversed()) for (const [lower, upper] of list) weight[lower] += weight[upper];
  const own = complex.weights && flat(complex.weights);
  return entries.map((list) => {
    const widest = Math.max(...list.map(([, cell]) => list.filter(([, other]) => other === cell).length));
    const matrix = zeros(size, size);
    for (const [lower, upper, sign] of list) {
      matrix[lower][upper] = normalized ? sign * Math.sqrt(weight[upper] / weight[lower] / widest) : sign;
      if (own) matrix[lower][upper] = sign * Math.sqrt(own[upper] / own[lower]);
      matrix[upper][lower] = matrix[lower][upper];
    }
    return matrix.map((row) => [...row]);
  });
}

export class Dense {
  constructor(complex, normalized = false) {
    this.complex = complex;
    this.dirac = diracMatrices(complex, normalized);
    this.modes = this.dirac.map((matrix) => eigenpairs(matrix).filter(({ value }) => Math.abs(value) > 1e-7));
  }

  /** f(Dₙ) on the sector, and 0 off it. */
  apply(sector, f, signal) {
    const out = signal.map(() => 0);
    for (const { value, vector } of this.modes[sector - 1]) {
      const weight = f(value) * dot(vector, signal);
      for (let i = 0; i < out.length; i++) out[i] += weight * vector[i];
    }
    return out;
  }

  project(sector, signal) {
    return this.apply(sector, () => 1, signal);
  }

  harmonic(signal) {
    const parts = this.modes.map((_, k) => this.project(k + 1, signal));
    return signal.map((value, i) => parts.reduce((rest, part) => rest - part[i], value));
  }

  filter(sector, signal, mass, tau) {
    return this.apply(sector, (value) => 1 / (1 + tau * (value - mass) ** 2), signal);
  }

  learn(sector, signal, { tau, initialMass, eta = 0.3, delta = 1e-4 }) {
    const energies = this.modes[sector - 1].map(({ value, vector }) => [value, dot(vector, signal) ** 2]);
    const quotient = (mass, weighting) => {
      let [top, bottom] = [0, 0];
      for (const [value, energy] of energies) {
        const weight = energy / (1 + weighting * (value - mass) ** 2) ** 2;
        top += value * weight;
        bottom += weight;
      }
      return top / bottom;
    };
    const masses = [initialMass ?? quotient(0, 0)];
    do masses.push((1 - eta) * masses.at(-1) + eta * quotient(masses.at(-1), tau));
    while (Math.abs(masses.at(-1) - masses.at(-2)) > delta);
    return masses;
  }

  /** The whole method: the signal, and the masses of each sector that has modes. */
  denoise(signal, options) {
    const out = options.harmonic === 'drop' ? signal.map(() => 0) : this.harmonic(signal);
    const masses = [];
    for (const sector of this.modes.map((_, k) => k + 1).filter((k) => this.modes[k - 1].length > 0)) {
      masses.push(options.mass === undefined ? this.learn(sector, signal, options) : [options.mass]);
      const x = this.filter(sector, signal, options.mass ?? masses.at(-1).at(-2), options.tau);
      for (let i = 0; i < out.length; i++) out[i] += x[i];
    }
    return { signal: out, masses };
  }

  betti() {
    const ranks = [0, ...this.modes.map((modes) => modes.length / 2), 0];
    return this.complex.counts.map((count, k) => count - ranks[k] - ranks[k + 1]);
  }
}

/** The distance between two spinors of any size. */
export function gap(one, other) {
  let squares = 0;
  for (const key of ['nodes', 'links', 'triangles']) {
    if (one[key].length !== other[key].length) throw new Error(`the lengths of ${key} differ`);
    for (let i = 0; i < one[key].length; i++) squares += (one[key][i] - other[key][i]) ** 2;
  }
  return Math.sqrt(squares);
}

export const mapped = ({ nodes, links, triangles }, f) => ({
  nodes: nodes.map(f),
  links: links.map(f),
  triangles: triangles.map(f),
});
export const sizeOf = (spinor) =>
  gap(
    spinor,
    mapped(spinor, () => 0),
  );

/** The least-norm solution of a symmetric positive semi-definite system. */
export function leastNorm(matrix, right) {
  const x = right.map(() => 0);
  for (const { value, vector } of eigenpairs(matrix)) {
    const weight = value > 1e-9 ? dot(vector, right) / value : 0;
    for (let i = 0; i < x.length; i++) x[i] += weight * vector[i];
  }
  return x;
}
