// What the library that reads workbooks passes over: merged cells, units in number formats, and a spelling of date1904.
import { strFromU8, strToU8, type Unzipped } from 'fflate';
import { SaxesParser } from 'saxes';
import { checkLimit, FILE_LIMITS } from '../input/limits';
import { formatNumber } from '../table/numbers';
import { indexOfLetter, type MergedCells } from '../table/sheet';
import { parseUnit } from '../table/time-units';

export const WORKBOOK = 'xl/workbook.xml';

const DATE_1904 = /\bdate1904=["'](?:1|true)["']/;
const MERGED = /<(?:\w+:)?mergeCell\s[^<>]*?\bref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)/g;
const NUMBER_CELL =
  /<((?:\w+:)?c)(\s[^<>]*)(?<!\/)>(?:<(?:\w+:)?f\b[^<>]*(?:\/>|>[^<]*<\/[\w:]+>))?<((?:\w+:)?v)>([^<]+)</g;
/** A number and then a word, in quotes or with each letter escaped, as in `0.0 "days"`. */
const NUMBER_WITH_WORD = /^(?:General|[#0?,.]+)((?: |"[\p{L} .()]*"|\\[\p{L} .()])+)$/u;

type Attributes = Record<string, string>;

/** The attributes of the children of each element named `parent`. */
function childrenOf(part: Uint8Array | undefined, parent: string): Attributes[] {
  const parser = new SaxesParser();
  const [found, open]: [Attributes[], string[]] = [[], []];
  parser.on('opentag', ({ name, attributes }) => {
    if (open.at(-1) === parent) found.push(attributes as Attributes);
    open.push(name.slice(name.indexOf(':') + 1));
  });
  parser.on('closetag', () => void open.pop());
  // Whether a workbook is damaged is for the library to say.
  parser.on('error', () => {});
  parser.write(part === undefined ? '' : strFromU8(part)).close();
  return found;
}

/** The instant of the workbook's day 0. Spells the setting in the one way that the library knows. */
export function settleDayZero(parts: Unzipped): number {
  const xml = strFromU8(parts[WORKBOOK]);
  parts[WORKBOOK] = strToU8(xml.replace(DATE_1904, 'date1904="1"'));
  return DATE_1904.test(xml) ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
}

/** The name of the sheet in each part. */
export function sheetNames(parts: Unzipped): Map<string, string> {
  const relations = childrenOf(parts['xl/_rels/workbook.xml.rels'], 'Relationships');
  const targets = new Map(relations.map(({ Id, Target = '' }) => [Id, Target.replace(/^(\/?xl\/)?/, 'xl/')]));
  return new Map(
    childrenOf(parts[WORKBOOK], 'sheets').map((sheet) => {
      const [, id = ''] = Object.entries(sheet).find(([name]) => name.endsWith(':id')) ?? [];
      return [targets.get(id) ?? '', sheet.name];
    }),
  );
}

export function mergedCellsIn(xml: string): MergedCells[] {
  let cells = 0;
  return Array.from(xml.matchAll(MERGED), ([, first, top, last, bottom]) => {
    const [left, right] = [indexOfLetter(first), indexOfLetter(last)];
    cells += Math.abs(Number(bottom) - Number(top)) + Math.abs(right - left);
    checkLimit(cells, FILE_LIMITS.cells, 'merged cells');
    return { top: Number(top) - 1, bottom: Number(bottom) - 1, left, right };
  });
}

function unitInFormat(code: string): string | undefined {
  const [positive] = code
    .slice(0, 255)
    .replace(/\[[^\]]*\]|[_*]./g, '')
    .split(';');
  const word = NUMBER_WITH_WORD.exec(positive)?.[1]
    .replace(/["\\]|\(s\)/g, '')
    .trim();
  return word && parseUnit(word) ? word : undefined;
}

/** For each style, the unit of time that it shows after a number. */
export function unitsOfStyles(parts: Unzipped): (string | undefined)[] {
  const styles = parts['xl/styles.xml'];
  const formats = childrenOf(styles, 'numFmts');
  const units = new Map(formats.map(({ numFmtId, formatCode = '' }) => [numFmtId, unitInFormat(formatCode)]));
  return childrenOf(styles, 'cellXfs').map(({ numFmtId }) => units.get(numFmtId));
}

/** Turns each number whose style shows a unit into the text that its owner sees, such as `2 wks`. */
export function withUnitsAsText(xml: string, units: (string | undefined)[]): string {
  if (units.every((unit) => unit === undefined)) return xml;
  return xml.replace(NUMBER_CELL, (cell, c: string, attributes: string, v: string, value: string) => {
    const unit = units[Number(/\ss=["'](\d+)/.exec(attributes)?.[1] ?? 0)];
    if (unit === undefined || /\st=["'](?!n["'])/.test(attributes)) return cell;
    return `<${c}${attributes.replace(/\st=["']n["']/, '')} t="str"><${v}>${formatNumber(Number(value))} ${unit}<`;
  });
}
