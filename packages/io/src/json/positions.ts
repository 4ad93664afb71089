// The lines of the values in JSON text, and of its first syntax error.
import { quote } from '@netplan/graph/internal/core';
import { type JSONPath, printParseErrorCode, visit } from 'jsonc-parser';
import { unreadable } from '../input/faults';

const EXPECTED: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'a number, or a name or text in double quotes',
  PropertyNameExpected: 'a name in double quotes',
  ColonExpected: 'a colon',
  CommaExpected: 'a comma or a closing bracket',
  CloseBraceExpected: 'a closing bracket',
  CloseBracketExpected: 'a closing bracket',
  EndOfFileExpected: 'the end',
  UnexpectedEndOfComment: 'the end of a comment',
  UnexpectedEndOfString: 'a closing quote',
  InvalidEscapeCharacter: 'text with each backslash written twice',
  InvalidCharacter: 'text without tabs or control characters',
};

/** As in the `field` of a fault. */
export const spellPath = (path: JSONPath): string =>
  path.map((step, index) => (typeof step === 'number' ? `[${step}]` : index === 0 ? step : `.${step}`)).join('');

/** Calls `onValue` with the path and line of every value, and throws at the first syntax error. */
export function walkJson(text: string, onValue: (path: () => JSONPath, line: number) => void = () => {}): void {
  const names: Set<string>[] = [];
  visit(
    text,
    {
      onObjectBegin(_offset, _length, line, _column, path) {
        names.push(new Set());
        onValue(path, line + 1);
      },
      onObjectEnd: () => void names.pop(),
      onObjectProperty(name, _offset, _length, line) {
        const known = names[names.length - 1];
        if (known.has(name)) throw unreadable(`${quote(name)} is given twice. Keep one.`, line + 1, 'ambiguous-file');
        known.add(name);
      },
      onArrayBegin: (_offset, _length, line, _column, path) => onValue(path, line + 1),
      onLiteralValue: (_value, _offset, _length, line, _column, path) => onValue(path, line + 1),
      onError(code, offset, length, line) {
        const expected = `expected ${EXPECTED[printParseErrorCode(code)] ?? 'a value'}`;
        if (length === 0) throw unreadable(`The JSON is cut off: ${expected}.`, line + 1);
        const found = quote(text.slice(offset, offset + length));
        throw unreadable(`This is not valid JSON: ${expected}, but found ${found}.`, line + 1);
      },
    },
    { allowTrailingComma: true },
  );
}
