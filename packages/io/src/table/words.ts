/** Text as it is compared with a vocabulary: lower-case words without accents or punctuation. */
export function toWords(text: string): string {
  return text
    .replace(/[#№]/g, ' nr ')
    .replace(/%/g, ' percent ')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

/** A `*` must come through `toWords`, so it travels as a letter that no vocabulary uses. */
const WILDCARD = 'ǂ';

function alternatives(vocabulary: string): string {
  const patterns = vocabulary.split(',').map((entry) => toWords(entry.replaceAll('*', WILDCARD)));
  return `(?:${patterns.join('|').replaceAll(WILDCARD, '\\S*')})`;
}

/** Matches words that include one of a comma-separated vocabulary, in which `*` stands for any letters. */
export const containing = (vocabulary: string): RegExp => new RegExp(`(?:^| )${alternatives(vocabulary)}(?: |$)`);

/** Matches words that are, all together, one of the vocabulary. */
export const exactly = (vocabulary: string): RegExp => new RegExp(`^${alternatives(vocabulary)}$`);

const LONGEST_LABEL = 120;

/** Whether a short text is in a vocabulary. */
export const says = (text: string, vocabulary: RegExp): boolean =>
  text.length <= LONGEST_LABEL && vocabulary.test(toWords(text));
