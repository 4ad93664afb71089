import { styleText } from 'node:util';
import type { Terminal } from '../terminal';
import { printable, shorten, widthOf } from './text';

export interface Column<Row> {
  header: string;
  cell(row: Row): string;
  /** Numbers go to the right. */
  isNumber?: boolean;
  /** Longer text is cut short. */
  maxWidth?: number;
}

/** A picture to the right of a table, in the width that the table leaves. */
export interface Chart<Row> {
  axis(width: number): string;
  bar(row: Row, width: number): string;
  isUrgent?(row: Row): boolean;
}

const GAP = '  ';
const MIN_CHART_WIDTH = 10;

/** A report as it is put together. Every text passes through `printable` here. */
export class Page {
  private readonly lines: string[] = [];

  constructor(
    private readonly terminal: Pick<Terminal, 'columns' | 'hasColour'>,
    /** Whether only the headline is wanted. */
    readonly isBrief: boolean,
  ) {}

  text(): string {
    return `${this.lines.join('\n')}\n`;
  }

  heading(text: string): void {
    if (this.lines.length > 0) this.lines.push('');
    this.lines.push(this.styled('bold', printable(text)));
  }

  /** Never wrapped, so that it can be pasted. */
  line(text: string): void {
    this.lines.push(printable(text));
  }

  /** Wraps at spaces. The lines after the first are indented. */
  paragraph(text: string, indent = ''): void {
    const [first, ...words] = printable(text).split(' ');
    let line = first;
    for (const word of words) {
      if (widthOf(line) + 1 + widthOf(word) <= this.terminal.columns) line += ` ${word}`;
      else {
        this.lines.push(line);
        line = indent + word;
      }
    }
    this.lines.push(line);
  }

  /** Labels with their values; those without a value are left out. */
  facts(facts: Record<string, string | false | undefined>): void {
    const shown = Object.entries(facts).filter(([, value]) => value);
    const width = Math.max(...shown.map(([label]) => label.length)) + GAP.length;
    for (const [label, value] of shown) this.paragraph(label.padEnd(width) + value, ' '.repeat(width));
  }

  /** A column that is empty in every row is left out, and so is a picture that has no room. */
  table<Row>(rows: Row[], allColumns: Column<Row>[], picture?: Chart<Row>): void {
    const columns = allColumns
      .map(({ header, cell, isNumber, maxWidth = Infinity }) => {
        const cells = rows.map((row) => shorten(printable(cell(row)), maxWidth));
        const width = cells.reduce((widest, text) => Math.max(widest, widthOf(text)), header.length);
        return { header, cells, width, isNumber };
      })
      .filter(({ cells }) => cells.some((text) => text !== ''));
    const line = (textOf: (column: (typeof columns)[number]) => string): string =>
      columns
        .map((column) => {
          const padding = ' '.repeat(column.width - widthOf(textOf(column)));
          return column.isNumber ? padding + textOf(column) : textOf(column) + padding;
        })
        .join(GAP) + GAP;

    const headers = line(({ header }) => header);
    const room = this.terminal.columns - headers.length - 1;
    const chart = room < MIN_CHART_WIDTH ? undefined : picture;
    this.lines.push(this.styled('dim', (headers + (chart?.axis(room) ?? '')).trimEnd()));
    rows.forEach((row, index) => {
      const bar = chart?.bar(row, room).trimEnd() ?? '';
      const text = line(({ cells }) => cells[index]) + (chart?.isUrgent?.(row) ? this.styled('red', bar) : bar);
      this.lines.push(text.trimEnd());
    });
  }

  private styled(style: 'bold' | 'dim' | 'red', text: string): string {
    return this.terminal.hasColour ? styleText(style, text, { validateStream: false }) : text;
  }
}
