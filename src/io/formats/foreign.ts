// Formats that are not read. Each is refused by its name, with a way to convert it.
import { fileError } from '../text/source.ts';
import type { Format, InputFile } from './format.ts';

const byNetworkx = (reader: string): string =>
  `In Python: networkx.write_graphml(networkx.${reader}(FILE), "graph.graphml")`;
const BY_MESHIO = 'Convert it with: meshio convert FILE mesh.obj';
const byPandas = (reader: string): string => `In Python: pandas.${reader}(FILE).to_csv("table.csv")`;
const AS_TABLE = 'Export its links as a CSV table with the columns source, target and a value';
const AS_GEOJSON = 'Convert it with: ogr2ogr -f GeoJSON lines.geojson FILE';
const UNPACK = 'Unpack it first; gzip is read as it is';

/** A name, its marks in the first bytes (as Latin-1), and the advice. */
const BINARY: [string, RegExp, string][] = [
  ['a MAT file', /^MATLAB \d\.\d MAT-file/, 'In MATLAB, save each table or matrix with writematrix'],
  ['an HDF5 file', /^(?:[\s\S]{512})?\x89HDF\r\n/, 'In Python, save each array of h5py.File(FILE) with numpy.savetxt'],
  ['a NetCDF file', /^CDF[^ -~]\0/, 'In Python: xarray.open_dataset(FILE).to_dataframe().to_csv("table.csv")'],
  ['an Arrow or Feather file', /^ARROW1\0/, byPandas('read_feather')],
  [
    'a Python pickle',
    /^(?:\x80[^ -\xff\s\0]|\([dl]p\d\n|ccopy_reg\n)/,
    'If you trust it, load it in Python, and save it with to_csv or networkx.write_graphml',
  ],
  ['an R data file', /^(?:RD[AX]\d\n|X\n\0\0\0)/, 'In R, load it and save it with write.csv'],
  ['a GeoPackage', /^SQLite format 3\0[\s\S]{52}GPKG/, AS_GEOJSON],
  ['an SQLite database', /^SQLite format 3\0/, 'Export a table with: sqlite3 -header -csv FILE "select * from TABLE"'],
  ['an old Excel file', /^\xd0\xcf.\xe0/, 'Save it as .xlsx or CSV'],
  ['an OpenDocument file', /^PK[\s\S]{28}mimetypeapplication\/vnd\.oasis/, 'Save it as .xlsx or CSV'],
  ['a shapefile', /^\0\0'\n/, AS_GEOJSON],
  ['a bzip2, xz, zstd or 7z archive', /^(?:BZh\d1AY|\xfd7zXZ|\(\xb5\/\xfd|7z\xbc\xaf)/, UNPACK],
  ['a tar archive', /^[\s\S]{257}ustar[\0 ]/, UNPACK],
  ['a picture or a PDF', /^(?:\x89PNG|\xff\xd8\xff|%PDF-)/, 'Give the numbers as a table'],
  ['a PLY mesh', /^ply\r?\n(?:format|comment) /, BY_MESHIO],
  ['a VTK mesh', /^# vtk DataFile|^\s*(?:<\?xml[^>]*>\s*)?<VTKFile/, BY_MESHIO],
  ['a gmsh mesh', /^\$(?:MeshFormat|NOD)\b/, BY_MESHIO],
];

/** The same, with marks in the text after any comments. */
const TEXTS: [string, RegExp, string][] = [
  ['a GEXF graph', /^<(?:[^>]*>\s*<){0,5}gexf[\s>]/, byNetworkx('read_gexf')],
  ['a DOT graph', /^(?:strict\s+)?(?:di)?graph\b[^\n,;{]*\s?\{(?!['"}])/i, byNetworkx('nx_pydot.read_dot')],
  ['a Pajek network', /^\*(?:Vertices|Network|Arcs|Edges)\b/i, byNetworkx('read_pajek')],
  ['a LEDA graph', /^LEDA\.GRAPH/, byNetworkx('read_leda')],
  ['a GDF graph', /^nodedef>/i, AS_TABLE],
  ['a UCINET DL file', /^dl[\s,]+n[rcm]?\s*=/i, AS_TABLE],
  ['a DIMACS graph', /^(?:c(?: .*)?\n\s*)*p (?:edge|col|sp|min|max) +\d+ +\d+/, AS_TABLE],
  ['a TNTP table of trips', /^<NUMBER OF ZONES>[^~]*^Origin\s/m, 'It holds demand, not links; give the flow file'],
  ['an STL mesh', /^solid\b.*\s+facet normal/, BY_MESHIO],
  ['TopoJSON', /^\{[\s\S]*?"type"\s*:\s*"Topology"/, AS_GEOJSON],
  [
    'a Cytoscape table, whose links are named in one column',
    /^(?![^\n]*source)"?SUID"?[,\t].*\n.* \([^()\n]+\) /i,
    'In Cytoscape, export the network as GraphML',
  ],
  ['a web page', /^<(?:!DOCTYPE html|html)/i, 'Download the raw file'],
  ['a Git LFS pointer', /^version https:\/\/git-lfs/, 'Fetch the file with: git lfs pull'],
];

const SIF = [
  'a SIF network',
  /^\S+[ \t]+(?:pp|pd|interacts with)[ \t]+[^\d\s-]/,
  'In Cytoscape, export the network as GraphML',
] as const;

function kindOf(file: InputFile): readonly [string, RegExp, string] | undefined {
  const start = String.fromCharCode(...file.bytes.subarray(0, 600));
  const binary = BINARY.find(([, marks]) => marks.test(start));
  if (binary || /^(?:PK|PAR1|\x93NUMPY)[^ -~\s]/.test(start)) return binary;
  if (file.collector.options.readAs === 'rows') return undefined;
  const head = file.head.slice(0, 20_000).replace(/^(?:\s|(?:#|%|\/\/).*\n|\/\*[\s\S]*?\*\/)+/, '');
  const lines = head.split('\n', 50).filter((line) => /\S\s+\S/.test(line));
  if (/\.sif(?:\.gz)?$/i.test(file.name) || (lines.length > 1 && lines.every((line) => SIF[1].test(line)))) return SIF;
  return TEXTS.find(([, marks]) => marks.test(head));
}

export const foreign: Format = {
  recognises: (file) => kindOf(file) !== undefined,
  read(file) {
    const [name, , advice] = kindOf(file) ?? [];
    throw fileError(file.name, 0, `this is ${name}, which is not read. ${advice}`);
  },
};
