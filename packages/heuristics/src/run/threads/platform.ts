// The differences between Node's worker threads and Web Workers. Node's modules are fetched when they are needed, never
// imported, so that a bundler for browsers meets none.
import type { Order, Report } from './messages';

/** A worker as the calling thread sees it. */
export interface Thread {
  send(order: Order): void;
}

export interface ThreadListener {
  onReport(report: Report): void;
  /** The worker could not start, or has died. */
  onFailure(reason: string): void;
}

const nodeThreads = (): typeof import('node:worker_threads') | undefined =>
  globalThis.process?.getBuiltinModule?.('node:worker_threads');

export function coreCount(): number {
  const os = globalThis.process?.getBuiltinModule?.('node:os');
  return os?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;
}

let scriptUrl: string | undefined;

function startWebWorker(source: string, listener: ThreadListener): Thread {
  scriptUrl ??= URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  const worker = new Worker(scriptUrl);
  worker.onmessage = ({ data }) => listener.onReport(data);
  worker.onerror = (event) => {
    event.preventDefault();
    worker.terminate();
    listener.onFailure(event.message || 'the page does not allow workers from blob: addresses');
  };
  return { send: (order) => worker.postMessage(order) };
}

/** Runs a script on a thread that does not keep the process alive. Throws where there are no workers. */
export function startThread(source: string, listener: ThreadListener): Thread {
  const node = nodeThreads();
  if (node === undefined) return startWebWorker(source, listener);
  const worker = new node.Worker(source, { eval: true, execArgv: [] });
  worker.on('message', (report) => listener.onReport(report));
  worker.on('error', (error) => listener.onFailure(error.message));
  worker.unref();
  return { send: (order) => worker.postMessage(order) };
}

/** Inside a worker: listens to the calling thread, and returns the way to answer it. */
export function connectToCaller(onOrder: (order: Order) => void): (report: Report) => void {
  const port = nodeThreads()?.parentPort;
  if (port) {
    port.on('message', onOrder);
    return (report) => port.postMessage(report);
  }
  self.onmessage = ({ data }) => onOrder(data);
  return (report) => self.postMessage(report);
}
