// Puts questions to the library in a worker, and replaces a worker that traps or overruns. No work is kept there.

import { type Questions, Refusal, type Spec } from "../protocol";

/** The library's own limits end its work well before this. */
const LONGEST_WORK = 90_000;
/** Work that nobody waits for any more may go on this long, since most of it ends sooner than a new worker starts. */
const GRACE = 300;

let module: Promise<WebAssembly.Module> | undefined;

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(MODULE_FILE).catch(() => undefined);
  if (!response?.ok) {
    module = undefined;
    const help = location.protocol === "file:" ? "the site needs a web server" : "reload the page";
    throw new Refusal("autc could not be loaded", [help]);
  }

  // Not every server knows the type, without which a module cannot be compiled as it arrives.
  if (response.headers.get("content-type") === "application/wasm") {
    return WebAssembly.compileStreaming(response);
  }
  return WebAssembly.compile(await response.arrayBuffer());
}

/** JSON's escapes for half a character, which Rust's strings cannot hold, become the replacement character. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
}

export class Engine {
  private worker: Worker | undefined;
  /** Settles when the last question has its answer. */
  private queue: Promise<unknown> = Promise.resolve();
  /** Ends the work in hand. */
  private stop: ((reason: string) => void) | undefined;

  ask<Kind extends keyof Questions>(spec: Spec, kind: Kind, details: Questions[Kind][0]): Promise<Questions[Kind][1]> {
    const document = { name: spec.name, text: spec.text, files: spec.files };
    const request = JSON.stringify({ document, question: { [kind]: details } }, wellFormed);

    const reply = this.queue.then(() => this.send(request));
    this.queue = reply.catch(() => undefined);

    return reply.then((json) => {
      const { answer, refusal } = JSON.parse(json);
      if (refusal) {
        throw new Refusal(refusal.message, refusal.details, refusal.needsSymbols);
      }
      return answer;
    });
  }

  /** Says that the answer in the making is no longer wanted. */
  abandon(): void {
    const stop = this.stop;
    setTimeout(() => {
      if (this.stop === stop) {
        stop?.("it was no longer needed");
      }
    }, GRACE);
  }

  private async send(request: string): Promise<string> {
    if (!this.worker) {
      module ??= compile();
      const compiled = await module;
      this.worker = new Worker(WORKER_FILE);
      this.worker.postMessage(compiled);
    }
    const worker = this.worker;

    return new Promise((resolve, reject) => {
      const watchdog = setTimeout(() => stop("it took too long"), LONGEST_WORK);
      const finish = () => {
        clearTimeout(watchdog);
        this.stop = undefined;
      };
      const stop = (reason: string) => {
        finish();
        worker.onmessage = null;
        worker.terminate();
        this.worker = undefined;
        reject(new Refusal("undecided: autc had to stop", [reason, "your text is unharmed"]));
      };

      this.stop = stop;
      worker.onerror = () => stop("its worker could not run");
      worker.onmessage = ({ data }: MessageEvent<{ reply: string } | { trap: string }>) => {
        if ("trap" in data) {
          stop(data.trap);
        } else {
          finish();
          resolve(data.reply);
        }
      };
      worker.postMessage(request);
    });
  }
}
