// Every format, in the order in which a file is held against them. Binary ones come before any that needs text.

import { benson } from './benson.ts';
import { delimited } from './delimited.ts';
import { epanet } from './epanet.ts';
import { foreign } from './foreign.ts';
import type { Format } from './format.ts';
import { geojson } from './geojson.ts';
import { given } from './given.ts';
import { gml } from './gml.ts';
import { graphml } from './graphml.ts';
import { hif } from './hif.ts';
import { jsonLines, jsonRecords } from './json-records.ts';
import { konect } from './konect.ts';
import { matpower } from './matpower.ts';
import { matrixMarket } from './matrix-market.ts';
import { networkx } from './networkx.ts';
import { nodeLink } from './node-link.ts';
import { npyMatrix } from './npy-matrix.ts';
import { npz } from './npz.ts';
import { obj } from './obj.ts';
import { off } from './off.ts';
import { parquet } from './parquet.ts';
import { pythonRows } from './python-rows.ts';
import { tntp } from './tntp.ts';
import { workbook } from './workbook.ts';

export const FORMATS: Format[] = [
  ...[given, foreign, npyMatrix, npz, workbook, parquet],
  ...[gml, matpower, epanet],
  ...[graphml, matrixMarket, tntp, konect, benson, off, obj],
  ...[geojson, jsonLines, pythonRows, hif, nodeLink, jsonRecords],
  ...[networkx, delimited],
];
