// A file as text that turns back into the same bytes, whatever its encoding: one character for each byte, or for each
// unit of UTF-16 or UTF-32. The syntax of both formats is ASCII, and so is all that we write into them.
import { wideEncoding } from '../input/decode';

export type Content = Uint8Array | string;

export interface Splice {
  from: number;
  to: number;
  text: string;
}

const CHUNK = 8192;

/** Text becomes UTF-8, and an XML declaration then says so. */
export function bytesOf(content: Content): Uint8Array {
  if (typeof content !== 'string') return content;
  return new TextEncoder().encode(content.replace(/^(\s*<\?xml[^>]*encoding\s*=\s*["'])(?!utf-8)[\w-]+/i, '$1UTF-8'));
}

/** Where the file was given as text, its edited bytes are read as text too, since no `encoding` applies to them. */
export function readerFor<Result>(original: Content, read: (content: Content) => Result): (content: Content) => Result {
  if (typeof original !== 'string') return read;
  return (content) => read(typeof content === 'string' ? content : new TextDecoder().decode(content));
}

export class SourceText {
  readonly text: string;
  private readonly bytes: Uint8Array;
  private readonly width: number;
  /** Where in a unit its lowest byte is. */
  private readonly lowByte: number;

  constructor(content: Content) {
    const bytes = bytesOf(content);
    const wide = wideEncoding(bytes);
    this.bytes = bytes;
    this.width = wide === undefined ? 1 : wide.includes('16') ? 2 : 4;
    this.lowByte = wide?.endsWith('be') ? this.width - 1 : 0;
    const units = wide === undefined ? bytes : this.wideUnits(wide.endsWith('le'));
    const chunks: string[] = [];
    for (let at = 0; at < units.length; at += CHUNK)
      chunks.push(Reflect.apply(String.fromCharCode, undefined, units.subarray(at, at + CHUNK)));
    this.text = chunks.join('');
  }

  /** The bytes with these stretches replaced by ASCII. Insertions at one place keep their order. */
  spliced(splices: Splice[]): Uint8Array<ArrayBuffer> {
    const { bytes, width, lowByte } = this;
    const growth = splices.reduce((sum, { from, to, text }) => sum + text.length - (to - from), 0);
    const result = new Uint8Array(bytes.length + width * growth);
    let [read, written] = [0, 0];
    for (const { from, to, text } of splices.toSorted((a, b) => a.from - b.from || a.to - b.to)) {
      result.set(bytes.subarray(read, from * width), written);
      written += from * width - read;
      for (let at = 0; at < text.length; at++, written += width) result[written + lowByte] = text.charCodeAt(at);
      read = to * width;
    }
    result.set(bytes.subarray(read), written);
    return result;
  }

  private wideUnits(isLittleEndian: boolean): Uint16Array {
    const { bytes, width } = this;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    return new Uint16Array(Math.floor(bytes.length / width)).map((_, unit) =>
      width === 2
        ? view.getUint16(2 * unit, isLittleEndian)
        : Math.min(0xffff, view.getUint32(4 * unit, isLittleEndian)),
    );
  }
}
