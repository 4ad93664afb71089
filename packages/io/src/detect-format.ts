import { type ErrorCode, NetplanError, quote } from '@netplan/graph/internal/core';
import type { ImportFormat } from './import';
import { decodeText, startsWith, wideEncoding } from './input/decode';
import { unreadable } from './input/faults';

const SNIFFED = 8192;
const ZIP = [0x50, 0x4b, 3, 4];
const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];
const GZIP = [0x1f, 0x8b];

const SAVE_AS_XML = 'In MS Project, choose File > Save As, pick "XML Format (*.xml)", and open that file.';
const SAVE_AS_XLSX = 'Save it from the spreadsheet as .xlsx or CSV, without a password, and open that file.';

const EXPORT_XML = 'Export it from its own program as MS Project XML, and open that file.';
const USE_MPXJ =
  'Or install MPXJ and Java, and give the netplan command the folder of MPXJ in MPXJ_HOME or --mpxj: it then converts the file.';

/** Plan files that we have no reader for. `signature` is how such a file begins. */
const OTHER_FORMATS: { name: string; extensions: string[]; signature?: RegExp; wayOut?: string }[] = [
  { name: 'a binary MS Project file (.mpp)', extensions: ['mpp', 'mpt', 'mpd'], wayOut: SAVE_AS_XML },
  { name: 'an MS Project exchange file (.mpx)', extensions: ['mpx'], signature: /^MPX[,;].*[,;]\d[.,]\d[,;]/ },
  {
    name: 'Primavera P6 XML',
    extensions: ['pmxml'],
    signature: /^\s*(<[?!][^>]*>\s*)*<APIBusinessObjects\b/,
    wayOut: 'Export the project from P6 as XER, and open that file.',
  },
  { name: 'a GanttProject file', extensions: ['gan'], signature: /^\s*(<[?!][^>]*>\s*)*<project\s[^>]*webLink=/ },
  { name: 'a Planner file', extensions: ['planner'], signature: /^\s*(<[?!][^>]*>\s*)*<project\s[^>]*mrproject-/ },
  { name: 'a ProjectLibre file', extensions: ['pod'] },
  { name: 'an Asta Powerproject file', extensions: ['pp'] },
  { name: 'a Phoenix Project Manager file', extensions: ['ppx'] },
  { name: 'a Primavera P3 or SureTrak file', extensions: ['prx', 'stx'] },
  { name: 'a FastTrack Schedule file', extensions: ['fts'] },
  { name: 'a Synchro Scheduler file', extensions: ['sp'] },
  { name: 'a TurboProject file', extensions: ['pep'] },
  { name: 'a ConceptDraw PROJECT file', extensions: ['cdpx', 'cdpz', 'cdptz'] },
  { name: 'a Gantt Designer file', extensions: ['gnt'] },
  { name: 'a Project Commander file', extensions: ['pc'] },
  { name: 'an SDEF file', extensions: ['sdef'] },
  { name: 'a Sage 100 Contractor schedule', extensions: ['schedule_grid'] },
];

const EXTENSIONS = new Map<string, ImportFormat>([
  ['json', 'json'],
  ['csv', 'csv'],
  ['tsv', 'csv'],
  ['xlsx', 'xlsx'],
  ['xml', 'mspdi'],
  ['xer', 'xer'],
  ['sm', 'psplib'],
  ['mm', 'psplib'],
  ['rcp', 'patterson'],
  ['sch', 'progen-max'],
  ['rcmp', 'mplib'],
]);

export const extensionOf = (filename = ''): string => /\.(\w+)$/.exec(filename)?.[1].toLowerCase() ?? '';

export const formatOfName = (filename?: string): ImportFormat | undefined => EXTENSIONS.get(extensionOf(filename));

/** A fault with the field `format` tells the command that MPXJ may read the file. */
function notOurs(message: string, code: ErrorCode = 'unsupported'): NetplanError {
  return new NetplanError({ code, message, field: 'format' });
}

function refuseOtherTool(head: string, extension: string): void {
  const format =
    OTHER_FORMATS.find(({ signature }) => signature?.test(head)) ??
    OTHER_FORMATS.find(({ extensions }) => extensions.includes(extension));
  if (format !== undefined) throw notOurs(`This is ${format.name}. ${format.wayOut ?? EXPORT_XML} ${USE_MPXJ}`);
}

function refuseBinary(bytes: Uint8Array, extension: string): void {
  if (startsWith(bytes, COMPOUND_FILE)) {
    const workbook = `An old (.xls) or password-protected workbook cannot be read. ${SAVE_AS_XLSX}`;
    if (extension.startsWith('xl')) throw unreadable(workbook, undefined, 'unsupported');
    throw notOurs(`${workbook} Nor can a binary MS Project file (.mpp). ${SAVE_AS_XML} ${USE_MPXJ}`);
  }
  if (startsWith(bytes, GZIP)) throw unreadable('The file is compressed with gzip. Unpack it first.');
  const head = bytes.subarray(0, SNIFFED);
  const controls = head.filter((byte) => byte < 9).length;
  const isBinary = wideEncoding(bytes) === undefined && controls > 1 + head.length / 100;
  if (isBinary || startsWith(bytes, [0x25, 0x50, 0x44, 0x46])) {
    const message = 'The file is neither text nor a workbook. Plans are read from JSON, CSV, XLSX, XML and XER.';
    throw notOurs(message, 'unreadable-file');
  }
}

function formatOfText(head: string, named: ImportFormat | undefined): ImportFormat {
  if (/^\s*ERMHDR/.test(head)) return 'xer';
  if (/^\s*<[?!a-z]/i.test(head) && (named !== 'csv' || /^\s*<(\?xml|Project)/.test(head))) return 'mspdi';
  if (/^\s*(\{\s*["}/]|\[\s*\{)/.test(head)) return 'json';
  if (/^[ \t]*(PRECEDENCE RELATIONS|jobs[ \t]*\(incl)/m.test(head)) return 'psplib';
  if (/^[ \t]*p[ \t]+(max|min)[ \t]+\d/m.test(head)) {
    throw unreadable('The file is a DIMACS flow network, not a plan. Use the maxflow command, or readDimacs.');
  }
  if (/^\s*(\d+\s+){4}0\s+1\s[\d\s]+\[/.test(head)) return 'progen-max';
  if (/^\s*\d+ *[\r\n][\d\s]+:\d[\d\s:]+$/.test(head)) return 'mplib';
  if (named !== undefined && named !== 'xlsx') return named;
  if (/^\s*(\{|\/[/*])/.test(head)) return 'json';
  return /^\s*\d+[ \t]+\d+[ \t]*[\r\n][\d\s]+$/.test(head) ? 'patterson' : 'csv';
}

/** The format that the content shows; the name decides only where the content does not. */
export function detectFormat(content: Uint8Array | string, filename?: string): ImportFormat {
  const head = decodeText(content.slice(0, SNIFFED), 'utf-8').text;
  const isOurs = /^\s*(ERMHDR|\{|(<[?!][^>]*>\s*)*<(\w+:)?Project\b|$)/.test(head);
  if (!isOurs) refuseOtherTool(head, extensionOf(filename));
  if (typeof content !== 'string') {
    if (startsWith(content, ZIP)) return 'xlsx';
    refuseBinary(content, extensionOf(filename));
  }
  if (typeof content === 'string' && !content.includes('\n') && formatOfName(content) !== undefined) {
    throw unreadable(`${quote(content)} looks like a file's name. Read the file, and pass its content.`);
  }
  if (content.length <= SNIFFED && head.trim() === '') throw unreadable('The file is empty.', undefined, 'no-tasks');
  return formatOfText(head, formatOfName(filename));
}
