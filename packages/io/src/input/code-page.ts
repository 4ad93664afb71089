// Guesses a legacy code page: decodes a sample in each candidate, and keeps the one whose words look most like words.

interface CodePage {
  name: string;
  /** The frequent letters beyond ASCII of the languages written in it. */
  letters: RegExp;
  /** Those that count less. Pages of other scripts fill the same bytes with letters, so frequency must part them. */
  rare?: RegExp;
  /** What one of them counts for. Rarer pages count less, so that they lose a tie; two-byte pages count twice. */
  weight: number;
  script: 'latin' | 'other' | 'two-byte';
}

const WESTERN = /[àáâãäåæçèéêíîñóôõöøùúûüßìòœ]/i;
const CYRILLIC = { letters: /[а-яёіїє]/i, rare: /[ъэюцщфшхй]/gi, script: 'other' } as const;
const ARABIC = /[\u060c\u0621-\u063a\u0641-\u064a\u067e\u0686\u0698\u06a9\u06af]/;
/** With the letters that only end a word, where they do not. */
const RARE_ARABIC = /[\u0622\u0624\u0626\u062b\u062e\u0630\u0634\u0636\u0638\u063a]|[\u0621\u0629\u0649]./g;
const RARE_HEBREW = /[\u05d6\u05d8\u05d2]|[\u05da\u05dd\u05df\u05e3\u05e5].|[\u05db\u05de\u05e0\u05e4\u05e6]$/g;

const CODE_PAGES: CodePage[] = [
  { name: 'windows-1252', letters: WESTERN, weight: 2, script: 'latin' },
  { name: 'windows-1251', ...CYRILLIC, weight: 1.95 },
  { name: 'windows-1250', letters: /[áäąćčďéęěíłńňóöőřśšťúůüűýźżžăşţ]/i, weight: 1.8, script: 'latin' },
  { name: 'windows-1254', letters: /[çğıİöşü]/i, weight: 1.8, script: 'latin' },
  { name: 'macintosh', letters: WESTERN, weight: 1.7, script: 'latin' },
  { name: 'ibm850', letters: WESTERN, weight: 1.6, script: 'latin' },
  { name: 'ibm866', ...CYRILLIC, weight: 1.8 },
  { name: 'koi8-r', ...CYRILLIC, weight: 1.7 },
  { name: 'windows-1253', letters: /[ά-ώ]/i, rare: /[βζξψ]|ς./g, weight: 1.7, script: 'other' },
  {
    name: 'windows-1256',
    letters: ARABIC,
    rare: RARE_ARABIC,
    weight: 1.8,
    script: 'other',
  },
  { name: 'windows-1255', letters: /[\u05d0-\u05ea]/, rare: RARE_HEBREW, weight: 1.75, script: 'other' },
  { name: 'shift_jis', letters: /[\u3000-\u30ff\u4e00-\u9fff]/, weight: 2.4, script: 'two-byte' },
  { name: 'euc-kr', letters: /[\uac00-\ud7a3]/, weight: 2.6, script: 'two-byte' },
  { name: 'gbk', letters: /[\u3000-\u303f\u4e00-\u9fff\uff01-\uff1f]/, weight: 2.3, script: 'two-byte' },
];

/** The upper half of the Western DOS page, which spreadsheets still write and `TextDecoder` does not know. */
const IBM850 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤' +
  'ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0';

const COMMON_SIGNS = /[€£¥§°ºª№«»–—‘’“”„…•·×²³½¿¡©®\u00a0]/;
const SAMPLE_BYTES = 16_384;
const PENALTY = 3;

/** Throws a `RangeError` if the platform knows no such encoding. */
export function decodeAs(bytes: Uint8Array, encoding: string): string {
  if (/^(ibm|cp)?-?850$/i.test(encoding)) {
    return decodeAs(bytes, 'x-cp1252').replace(/[^\0-\x7f]/g, (_, at: number) => IBM850[bytes[at] - 0x80]);
  }
  const decoder = new TextDecoder(encoding);
  // Unless it streams, Node reads windows-1252 as Latin-1 in some versions, and loses € and curly quotes.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function scoreWord(word: string, page: CodePage): number {
  let score = 0;
  let letters = 0;
  for (const character of word.replace(/[a-z]/gi, '')) {
    if (page.letters.test(character)) letters++;
    else if (COMMON_SIGNS.test(character)) score += Math.min(page.weight, 2);
    else if (!/\p{L}/u.test(character)) score -= PENALTY;
  }
  const hasAscii = /[a-z]/i.test(word);
  const isOutOfScript = page.script === 'latin' ? !hasAscii && letters > 1 : hasAscii;
  if (page.rare !== undefined) letters -= (word.match(page.rare)?.length ?? 0) / 2;
  if (!isOutOfScript)
    score += letters * page.weight * (/[\p{Ll}\p{Lo}]/u.test(word) || page.script === 'two-byte' ? 1 : 0.9);
  const oddities = word.match(/\p{Ll}\p{Lu}|\p{L}[^\p{L}’–—°ºª\u00a0](?=\p{L})/gu)?.length ?? 0;
  return page.script === 'two-byte' ? score : score - PENALTY * oddities;
}

function scorePage(sample: Uint8Array, page: CodePage): number {
  let text: string;
  try {
    text = decodeAs(sample, page.name);
  } catch {
    return -Infinity; // A platform built without this page.
  }
  const words = (text.match(/[a-zA-Z\u0080-\uffff]+/g) ?? []).filter((word) => /[^a-zA-Z]/.test(word));
  return words.reduce((sum, word) => sum + scoreWord(word, page), 0);
}

/** The likeliest code page of bytes that are not UTF-8. */
export function guessCodePage(bytes: Uint8Array): string {
  const from = Math.max(0, bytes.findIndex((byte) => byte >= 0x80) - 20);
  const sample = bytes.subarray(from, from + SAMPLE_BYTES);
  const scores = CODE_PAGES.map((page) => scorePage(sample, page));
  return CODE_PAGES[scores.indexOf(Math.max(...scores))].name;
}
