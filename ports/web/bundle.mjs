// Writes the site. Arguments: the WebAssembly module, and the folder to fill. `ports/build web` runs it.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { buildSync } from "esbuild";

const [module, site] = process.argv.slice(2);
if (module === undefined || site === undefined) {
  throw new Error("usage: node bundle.mjs MODULE.wasm FOLDER");
}
rmSync(site, { recursive: true, force: true });
mkdirSync(site, { recursive: true });

/** The folders of all that is built in, by name. */
const owners = new Map([["autc", "../.."]]);

/**
 * Names a file by its content, so that no cache can mix the files of two releases.
 * @param {string} name
 * @param {Uint8Array} content
 */
const publish = (name, content) => {
  const hash = createHash("sha256").update(content).digest("hex").slice(0, 10);
  const published = name.replace(".", `-${hash}.`);
  writeFileSync(path.join(site, published), content);
  return published;
};

/**
 * @param {string} entry
 * @param {Record<string, unknown>} constants
 */
function bundled(entry, constants = {}) {
  const { outputFiles, metafile } = buildSync({
    entryPoints: [entry],
    define: Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)])),
    bundle: true,
    minify: true,
    target: ["chrome111", "firefox121", "safari16.5"],
    charset: "utf8",
    metafile: true,
    write: false,
  });

  for (const input of Object.keys(metafile.inputs)) {
    const [folder, name] = input.match(/^.*node_modules\/((?:@[^/]+\/)?[^/]+)/) ?? [];
    if (folder && name) {
      owners.set(name, folder);
    }
  }
  return Buffer.concat(outputFiles.map((file) => file.contents));
}

/** @param {string} folder */
function specsIn(folder) {
  const names = readdirSync(folder).filter((name) => name.endsWith(".aut"));
  return Object.fromEntries(
    names.map((name) => [path.basename(name, ".aut"), readFileSync(`${folder}/${name}`, "utf8")]),
  );
}

/** Adds the crates that the module links. */
function addCrates() {
  /** @param {string[]} words */
  const cargo = (...words) =>
    execFileSync("cargo", [...words, "--manifest-path", "wasm/Cargo.toml"], { encoding: "utf8", maxBuffer: 1 << 26 });
  const target = "wasm32-unknown-unknown";
  const linked = cargo("tree", "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none").split("\n");

  for (const crate of JSON.parse(cargo("metadata", "--format-version", "1", "--filter-platform", target)).packages) {
    const name = `${crate.name} v${crate.version}`;
    if (crate.source !== null && linked.some((line) => `${line} `.startsWith(`${name} `))) {
      owners.set(`${name} (${crate.license}; ${crate.repository})`, path.dirname(crate.manifest_path));
    }
  }
}

/** Each text once, below the names of all who use it. */
function licences() {
  addCrates();

  /** @type {Map<string, string[]>} */
  const users = new Map();
  for (const [owner, folder] of owners) {
    const files = readdirSync(folder, { recursive: owner.startsWith("regex-syntax"), encoding: "utf8" });
    const notices = files.filter((file) => /^(licen[cs]e|copying|copyright)/i.test(path.basename(file)));
    const texts = notices.map((file) => readFileSync(path.join(folder, file), "utf8").trim());

    for (const text of texts.length > 0 ? texts : ["Its package names its licence, and holds no text of it."]) {
      users.set(text, [...(users.get(text) ?? []), owner]);
    }
  }

  let all = "This site holds the works below, and Rust's standard library (MIT OR Apache-2.0; The Rust Project).\n\n";
  for (const [text, names] of users) {
    all += `${names.map((name) => `== ${name}\n`).join("")}\n${text}\n\n`;
  }
  return all;
}

const script = bundled("src/main.ts", {
  MODULE_FILE: publish("autc.wasm", readFileSync(module)),
  WORKER_FILE: publish("worker.js", bundled("src/engine/worker.ts")),
  EXAMPLES: specsIn("../../examples"),
  EXERCISES: specsIn("../../examples/course"),
});

const page = readFileSync("src/index.html", "utf8")
  .replace("main.ts", publish("page.js", script))
  .replace("styles/page.css", publish("page.css", bundled("src/styles/page.css")))
  .replace("icon.svg", publish("icon.svg", readFileSync("src/icon.svg")));
writeFileSync(path.join(site, "index.html"), page);
writeFileSync(path.join(site, "licences.txt"), licences());
