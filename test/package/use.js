// What a program does with the built package. It runs on every runtime, so it imports nothing of theirs.
export async function use({ denoise, denoiseMany, SimplicialComplex }, { readDataset, writeDataset }, golden) {
  const { nodeCount, links, triangles, sectors } = golden;
  const complex = SimplicialComplex.from({ nodeCount, links, triangles });
  const [{ projection, fixed }] = sectors;
  const options = { tau: fixed[0].tau, mass: fixed[0].mass, threads: 2 };
  const results = [
    await denoise(complex, projection, { ...options, solver: 'cg', sector: 1 }),
    await denoise(complex, projection, options),
    (await denoiseMany(complex, Array(5).fill(projection), options))[4],
  ];
  const table = await writeDataset({ complex, signals: results.map(({ signal }, k) => ({ name: `s${k}`, signal })) });
  const zip = (bytes) => new Response(new Blob([bytes]).stream().pipeThrough(new CompressionStream('gzip'))).blob();
  const members = new Blob([await zip(table.slice(0, 999)), await zip(table.slice(999))]);
  const { signals } = await readDataset({
    table: { name: 'a.gz', bytes: new Uint8Array(await members.arrayBuffer()) },
  });
  const fitted = await denoise(complex, { links: golden.noisy.links });
  return {
    warnings: results.flatMap(({ warnings }) => warnings),
    signals: signals.map(({ signal }) => Object.values(signal).flatMap((values) => [...values])),
    fitted: fitted.converged,
  };
}
