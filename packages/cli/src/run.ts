// One run of a command over its files: what goes to which stream, and the exit status.
import { NetplanError } from '@netplan/graph/internal/core';
import { STANDARD_INPUT } from './files';
import { inTermsOfFlags } from './flags';
import { Page } from './report/page';
import { printable, printableLines } from './report/text';
import type { Terminal } from './terminal';

const NO_ANSWER = 1;
export const BAD_INPUT = 2;

/** What a command makes of one file. */
export interface Outcome {
  /** Printed as JSON. A `reason` means that there is no answer. */
  result: object;
  /** Writes the readable report of an answer. */
  report?(page: Page): void;
  /** Runs after the answer is printed, so that a file that cannot be written loses nothing. */
  save?(): Promise<void>;
}

export interface OutputFlags {
  json?: boolean;
  brief?: boolean;
}

export class Run {
  exitStatus = 0;
  /** After Ctrl-C, or once nobody reads the output, the file at hand is finished and the others are left out. */
  private isEnding = false;

  constructor(
    readonly terminal: Terminal,
    private readonly args: string[],
  ) {}

  /** The words of this command, for one of its files alone. */
  commandFor(file: string, files: string[]): string[] {
    return this.args.filter((word) => word === file || !files.includes(word));
  }

  /** A line on standard error. */
  tell(file: string | undefined, message: string): void {
    const subject =
      file === undefined ? 'netplan' : printable(file === STANDARD_INPUT ? 'standard input' : file || '""');
    this.terminal.printError(`${subject}: ${printableLines(message)}\n`);
  }

  warn(file: string, warnings: string[] = []): void {
    for (const warning of warnings) this.tell(file, `warning: ${inTermsOfFlags(warning)}`);
  }

  fail(error: unknown, file?: string): void {
    this.tell(file, reasonOf(error));
    this.exitStatus = BAD_INPUT;
  }

  /** Lets Ctrl-C end this piece of work through its signal. */
  async interruptibly<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const controller = new AbortController();
    const stopListening = this.terminal.onInterrupt(() => {
      this.isEnding = true;
      controller.abort();
    });
    try {
      return await work(controller.signal);
    } finally {
      stopListening();
      this.terminal.showProgress?.('');
    }
  }

  /** A bad file does not stop the others. */
  async eachFile(files: string[], flags: OutputFlags, solve: (file: string) => Promise<Outcome>): Promise<void> {
    if (files.indexOf(STANDARD_INPUT) !== files.lastIndexOf(STANDARD_INPUT)) {
      throw new NetplanError({ code: 'invalid-option', message: 'Standard input can be read only once. Give one -.' });
    }
    for (const [index, file] of files.entries()) {
      if (this.isEnding) return;
      let outcome: Outcome | undefined;
      try {
        outcome = await solve(file);
        await this.present(file, outcome, flags, index > 0);
      } catch (error) {
        this.fail(error, file);
        // Among several files, a line for the bad one keeps the other lines in step with theirs.
        if (flags.json && files.length > 1 && outcome === undefined) await this.printJson(describeError(error));
      }
    }
  }

  private async present(
    file: string,
    { result, report, save }: Outcome,
    flags: OutputFlags,
    follows: boolean,
  ): Promise<void> {
    const { reason, warnings }: { reason?: string; warnings?: string[] } = result;
    this.warn(file, warnings);
    if (flags.json) await this.printJson(result);
    if (reason !== undefined) {
      this.tell(file, reason);
      this.exitStatus = Math.max(this.exitStatus, NO_ANSWER);
      return;
    }
    if (!flags.json) {
      const page = new Page(this.terminal, flags.brief === true);
      report?.(page);
      await this.print(`${follows ? '\n' : ''}${page.text()}`);
    }
    await save?.();
  }

  private async print(text: string): Promise<void> {
    if (!(await this.terminal.print(text))) this.isEnding = true;
  }

  private printJson(value: object): Promise<void> {
    // JSON leaves these control characters as they are, and a terminal would obey them.
    const escaped = JSON.stringify(value).replace(
      /[\u007f-\u009f]/g,
      (code) => `\\u00${code.charCodeAt(0).toString(16)}`,
    );
    return this.print(`${escaped}\n`);
  }
}

function reasonOf(error: unknown): string {
  if (error instanceof NetplanError) return inTermsOfFlags(error.message);
  return `Internal error, please report it: ${error instanceof Error ? error.message : error}`;
}

function describeError(error: unknown): object {
  const reason = reasonOf(error);
  return { status: 'error', reason, ...(error instanceof NetplanError && { code: error.code, faults: error.faults }) };
}
