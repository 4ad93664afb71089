/** The command's only way to the outside, apart from files. */
export interface Terminal {
  /** Resolves once the text is handed on, so that a slow reader holds the command back; to false if the reader is gone. */
  print(text: string): Promise<boolean>;
  printError(text: string): void;
  /** Replaces the line of progress; empty text removes it. Absent unless standard error is a terminal. */
  showProgress?: (text: string) => void;
  openInput(): AsyncIterable<Uint8Array>;
  /** Calls `listener` on the next Ctrl-C, in place of ending the process. Returns a function that undoes this. */
  onInterrupt(listener: () => void): () => void;
  columns: number;
  hasColour: boolean;
}

const COLUMNS_OF_A_PIPE = 100;
const ECHO_MILLISECONDS = 500;
const CLEAR_LINE = '\r\u001b[K';

/** A closed pipe is no fault, and must not keep `--out` from being saved. */
function onOutputError(error: NodeJS.ErrnoException): void {
  if (error.code === 'EPIPE') return;
  process.stderr.write(`netplan: cannot write the output: ${error.message}\n`);
  process.exit(2);
}

/** A launcher such as npx passes on the Ctrl-C that the terminal has sent already. Only a later one ends the process. */
function onInterrupt(listener: () => void): () => void {
  const stopListening = (): void => void process.off('SIGINT', onFirst);
  function onFirst(): void {
    const ignore = (): void => {};
    process.on('SIGINT', ignore);
    setTimeout(() => process.off('SIGINT', ignore), ECHO_MILLISECONDS).unref();
    stopListening();
    listener();
  }
  process.on('SIGINT', onFirst);
  return stopListening;
}

export function processTerminal(): Terminal {
  const { stdout, stderr, env } = process;
  const isCapable = env.TERM !== 'dumb';
  stdout.on('error', onOutputError);
  stderr.on('error', () => {});
  return {
    print: (text) => new Promise((resolve) => stdout.write(text, (error) => resolve(!error))),
    printError: (text) => void stderr.write(text),
    showProgress:
      stderr.isTTY && isCapable
        ? (text) => void stderr.write(CLEAR_LINE + text.slice(0, stderr.columns - 1))
        : undefined,
    openInput: () => process.stdin,
    onInterrupt,
    columns: stdout.columns || COLUMNS_OF_A_PIPE,
    hasColour: stdout.isTTY === true && isCapable && !env.NO_COLOR,
  };
}
