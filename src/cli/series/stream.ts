import { DIMENSIONS } from '../../complex/dimensions.ts';
import { copySpinor } from '../../complex/spinor.ts';
import { show } from '../../errors.ts';
import type { Stored } from '../../filters/measured/stored.ts';
import type { Alarm, StepResult } from '../../filters/series-options.ts';
import type { FittedModel } from '../../index.ts';
import { labelFinder, unguard } from '../../io/dataset/labels.ts';
import { type Axis, instantAt, mayRepeat, stepOf, stepText } from '../../io/series/axis.ts';
import { checkWidth, keyOf, type Layout } from '../../io/series/layout.ts';
import type { Network, Target } from '../../io/series/network.ts';
import { HOUR, instantOf, readTimes, textOf } from '../../io/series/times.ts';
import { lineOf, valueAt } from '../../io/series/write.ts';
import type { Row } from '../../io/table/grid.ts';
import { blankMarked, gapMarks, NumberReader } from '../../io/text/numbers.ts';
import { fileError } from '../../io/text/source.ts';
import { Roster } from '../../view/words/series.ts';
import type { Output } from '../files/outputs.ts';
import { markNotConverged, say } from '../terminal.ts';
import type { SeriesFlags } from './flags.ts';

/** What the command stores beside the library's model, so that a stream needs no other file. */
export interface StreamModel extends Stored {
  network: Network;
  /** It starts at the history's last time. */
  axis: Axis;
}

/** After so many steps with no reading, the past is forgotten, and further whole cycles are skipped. */
const MOST_EMPTY_STEPS = 500;

/** The rows of one time. */
interface Batch {
  text: string;
  step: number;
  rows: { cells: string[]; targets: Target[] }[];
  values: Map<Target, number>;
}

interface Sink {
  output: Output;
  gap: string;
  isDetails: boolean;
}

export class Stream {
  times = 0;
  private readonly model: FittedModel;
  private readonly stored: StreamModel;
  private readonly layout: Layout;
  private readonly flags: SeriesFlags;
  private readonly sinks: Sink[];
  private readonly roster: Roster;
  private readonly targetsOf: (key: string[], wide: boolean) => Target[];
  private batch?: Batch;
  /** The step of the axis that was filtered last. */
  private done = 0;
  private alarms = new Map<number, string>();

  constructor(model: FittedModel, stored: StreamModel, layout: Layout, flags: SeriesFlags, sinks: Sink[]) {
    [this.model, this.stored, this.layout, this.flags, this.sinks] = [model, stored, layout, flags, sinks];
    const { labels, ids } = stored.network;
    const [findNode, findId] = [labelFinder(labels), labelFinder(ids.map(([id]) => id))];
    const nodesOf = (key: string[]): string => String(key.map((label) => findNode(label) ?? 'none'));
    const byNodes = new Map<string, Target[]>();
    this.roster = new Roster(stored.network);
    for (const [key, target] of this.roster.sensors)
      byNodes.set(nodesOf(key), [...(byNodes.get(nodesOf(key)) ?? []), target]);
    const namesLinks = layout.values.every((column) => findId(unguard(layout.header.cells[column])) !== undefined);
    this.targetsOf = (key, wide) =>
      byNodes.get(nodesOf(wide && namesLinks ? ids[findId(key[0]) as number][1] : key)) ?? [];
  }

  async begin(): Promise<void> {
    for (const { output, gap, isDetails } of this.sinks)
      await output.write(
        isDetails ? this.roster.detailsHeader(gap) : lineOf(this.layout, this.layout.header.cells, [], gap),
      );
  }

  async add({ cells, line }: Row, pointIsUsual: boolean): Promise<void> {
    const { layout, flags, stored } = this;
    const { name, header, vertices } = layout;
    checkWidth(layout, cells, line);
    const numbers = new NumberReader(name, flags, pointIsUsual);
    const values = Float64Array.from(layout.values, (column, at) =>
      numbers.read(cells[column], line, header.cells[column], at),
    );
    numbers.finish(values);
    blankMarked(values, gapMarks(flags.missing));
    const text = unguard(cells[layout.time]);
    const step = this.batch?.text === text ? this.batch.step : this.stepAt(text, line);
    const candidates = layout.values.map((column) => {
      const key = keyOf(layout, cells, line, column);
      const targets = this.targetsOf(key, !vertices);
      if (targets.length > 0) return targets;
      throw fileError(
        name,
        vertices ? line : header.line,
        `the model has no sensor ${key.map(show).join(', ')}; expected those of its history, in their directions`,
      );
    });
    if (this.batch && (this.batch.step !== step || candidates[0].every((one) => this.batch?.values.has(one))))
      await this.flush();
    if (!this.batch) {
      const [instant, { axis }] = [instantAt(step, stored.axis), stored];
      // The hour that a clock change repeats follows on.
      if (
        step <= this.done &&
        this.times > 0 &&
        mayRepeat(instant, axis) &&
        (this.done - step + 1) * axis.step === HOUR
      )
        this.done = step - 1;
      if (step <= this.done)
        throw fileError(
          name,
          line,
          `${show(text)} does not come after ${textOf(instantAt(this.done, axis), axis)}; expected the times in rising order, after those of the model's history`,
        );
      this.batch = { text, step, rows: [], values: new Map() };
    }
    const { rows, values: read } = this.batch;
    const targets = candidates.map((own, at) => {
      const target = own.find((one) => !read.has(one));
      if (!target)
        throw fileError(
          name,
          header.line,
          `the column ${show(header.cells[layout.values[at]])} repeats a sensor; expected each once`,
        );
      read.set(target, target.sign * values[at]);
      return target;
    });
    rows.push({ cells, targets });
    if (!vertices || read.size >= stored.network.sensors.length) await this.flush();
  }

  private stepAt(text: string, line: number): number {
    const { axis } = this.stored;
    const fault = (_: number, cause: string): Error => fileError(this.layout.name, line, cause);
    const instant = instantOf(text, { ...axis, order: this.flags.dateOrder ?? axis.order });
    if (Number.isNaN(instant)) {
      const { spelling } = readTimes([text], this.flags.dateOrder, fault);
      const hint = spelling.order && spelling.kind === axis.kind ? `, or --date-order ${spelling.order}` : '';
      throw fault(
        0,
        `found ${show(text)} as a time; expected one like ${textOf(axis.start, axis)}, as in the model's history${hint}`,
      );
    }
    if (!Number.isNaN(stepOf(instant, axis))) return stepOf(instant, axis);
    throw fault(
      0,
      `${show(text)} lies between two steps; expected times that are ${stepText(axis)} apart, as in the model's history`,
    );
  }

  async flush(): Promise<void> {
    const { batch, model, stored, roster } = this;
    if (!batch) return;
    const [empty, cycle] = [batch.step - this.done - 1, stored.series?.period || 1];
    const skipped = cycle * Math.floor(Math.max(0, empty - MOST_EMPTY_STEPS) / cycle);
    for (let step = skipped; step < empty; step++) model.step({});
    const signal = copySpinor(model.complex, {});
    const further = Object.fromEntries(
      DIMENSIONS.map((key, k) => [key, new Float64Array(stored.series?.further[k]?.length ?? 0).fill(Number.NaN)]),
    );
    for (const [{ dimension, index, further: sensor }, value] of batch.values)
      (sensor === undefined ? signal : further)[DIMENSIONS[dimension]][sensor ?? index] = value;
    const result: StepResult = model.step(signal, further);
    [this.batch, this.done] = [undefined, batch.step];
    this.times++;
    this.tell(batch.text, result.alarms);
    if (!result.converged) markNotConverged();
    const inputOf = ({ dimension, index, further: sensor }: Target): number =>
      (sensor === undefined ? signal : further)[DIMENSIONS[dimension]][sensor ?? index];
    for (const { output, gap, isDetails } of this.sinks)
      await output.write(
        isDetails
          ? roster.details(batch.text, inputOf, result.signal, result.deviation, result.alarms, gap)
          : batch.rows
              .map(({ cells, targets }) =>
                lineOf(
                  this.layout,
                  cells,
                  targets.map((one) => valueAt(result.signal, one)),
                  gap,
                ),
              )
              .join(''),
      );
  }

  /** An alarm is told when it starts, and when its kind changes. */
  private tell(time: string, alarms: Alarm[]): void {
    for (const alarm of alarms)
      if (this.alarms.get(this.roster.numberOf(alarm)) !== alarm.kind)
        say(`alarm: ${time}: ${this.roster.nameOf(alarm)}: ${alarm.kind}`);
    this.alarms = new Map(alarms.map((alarm) => [this.roster.numberOf(alarm), alarm.kind]));
  }
}
