// Holds the library. The first message is the compiled module, and each later one a request as JSON.

interface Exports {
  memory: WebAssembly.Memory;
  reserve(bytes: number): number;
  answer(): number;
  length(): number;
}

let library: Promise<Exports> | undefined;

async function start(module: WebAssembly.Module): Promise<Exports> {
  const instance = await WebAssembly.instantiate(module, { page: { milliseconds: () => performance.now() } });
  return instance.exports as unknown as Exports;
}

function answer(exports: Exports, request: string): string {
  // Addresses come as signed numbers. Memory may move as it grows, so each call is followed by a fresh view of it.
  const bytes = new TextEncoder().encode(request);
  const requestAt = exports.reserve(bytes.length) >>> 0;
  new Uint8Array(exports.memory.buffer, requestAt).set(bytes);

  const answerAt = exports.answer() >>> 0;
  const length = exports.length();
  return new TextDecoder().decode(new Uint8Array(exports.memory.buffer, answerAt, length));
}

self.onmessage = async ({ data }: MessageEvent<WebAssembly.Module | string>) => {
  if (typeof data !== "string") {
    library = start(data);
    return;
  }

  try {
    const exports = await (library as Promise<Exports>);
    self.postMessage({ reply: answer(exports, data) });
  } catch (error) {
    self.postMessage({ trap: String(error) });
  }
};
