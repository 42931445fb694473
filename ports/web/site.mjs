// What the tests and the benchmark share: a server for the built site, and the browser's settings.

import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import * as path from "node:path";

const TARGET = process.env.CARGO_TARGET_DIR ?? path.join(import.meta.dirname, "../../target");
export const SITE = path.join(TARGET, "ports/web");

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".txt": "text/plain",
};

export const BROWSER = {
  executablePath: process.env.CHROMIUM,
  args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
};

/** Serves the site below a folder, as GitHub Pages would, on a free port. */
export async function serve() {
  const files = new Map(readdirSync(SITE).map((name) => [`/autc/${name}`, readFileSync(path.join(SITE, name))]));
  const server = createServer((request, response) => {
    const name = (request.url ?? "").replace(/\?.*/, "").replace(/\/$/, "/index.html");
    const content = files.get(name);
    response.writeHead(content ? 200 : 404, { "content-type": TYPES[path.extname(name)] ?? "text/plain" });
    response.end(content);
  });

  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(undefined)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { address: `http://127.0.0.1:${port}/autc/`, stop: () => server.close().closeAllConnections() };
}
