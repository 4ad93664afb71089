import { buffer } from 'node:stream/consumers';

/** The command's only way to the outside, apart from files. */
export interface Terminal {
  /** Resolves once the text is handed on, so that a slow reader holds the command back. */
  print(text: string): Promise<void>;
  printError(text: string): void;
  /** Replaces the line of progress; empty text removes it. Absent unless standard error is a terminal. */
  showProgress?: (text: string) => void;
  readInput(): Promise<Uint8Array>;
  /** Calls `listener` on the next Ctrl-C, in place of ending the process. Returns a function that undoes this. */
  onInterrupt(listener: () => void): () => void;
  columns: number;
  hasColour: boolean;
}

const COLUMNS_OF_A_PIPE = 100;
const CLEAR_LINE = '\r\u001b[K';

function endQuietlyOnClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code === 'EPIPE') process.exit(0);
  process.stderr.write(`netplan: cannot write the output: ${error.message}\n`);
  process.exit(2);
}

export function processTerminal(): Terminal {
  const { stdin, stdout, stderr, env } = process;
  const isCapable = env.TERM !== 'dumb';
  stdout.on('error', endQuietlyOnClosedPipe);
  stderr.on('error', () => {});
  return {
    print: (text) => new Promise((resolve) => stdout.write(text, () => resolve())),
    printError: (text) => void stderr.write(text),
    showProgress:
      stderr.isTTY && isCapable
        ? (text) => void stderr.write(CLEAR_LINE + text.slice(0, stderr.columns - 1))
        : undefined,
    readInput: () => buffer(stdin),
    onInterrupt(listener) {
      process.once('SIGINT', listener);
      return () => process.off('SIGINT', listener);
    },
    columns: stdout.columns || COLUMNS_OF_A_PIPE,
    hasColour: stdout.isTTY === true && isCapable && !env.NO_COLOR,
  };
}
