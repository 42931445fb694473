// A document or an exercise in an address: JSON, deflated, in base64 after the `#`, which no server is sent.
// `autc link` writes the same.

import { Refusal, type Spec } from "./protocol";
import { asExercise, asSpec, type Exercise, LARGEST_TEXT } from "./work";

const VERSION = 1;

function tooLarge(): Refusal {
  return new Refusal("a link may hold at most 1 MiB of text", ["pass the file on instead"]);
}

export async function linkTo(kind: "document" | "practice", content: Spec | Exercise): Promise<string> {
  const json = new Blob([JSON.stringify({ version: VERSION, ...content })]);
  if (json.size > LARGEST_TEXT) {
    throw tooLarge();
  }

  const deflated = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(deflated), (byte) => String.fromCharCode(byte)).join(""));
  const packed = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `${location.origin}${location.pathname}#${kind}=${packed}`;
}

async function unpack(packed: string): Promise<unknown> {
  const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (char) => char.charCodeAt(0));

  // A little at a time, since a short link can unpack to gigabytes.
  const PIECE = 1024;
  let offset = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull(controller) {
      if (offset >= bytes.length) {
        controller.close();
        return;
      }
      controller.enqueue(bytes.slice(offset, offset + PIECE));
      offset += PIECE;
    },
  });

  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > LARGEST_TEXT) {
      await reader.cancel();
      throw tooLarge();
    }
    chunks.push(next.value);
  }
  return JSON.parse(await new Blob(chunks).text());
}

/** What a fragment holds, or nothing if it is not one of ours. */
export async function readLink(fragment: string): Promise<{ spec: Spec } | { exercise: Exercise } | undefined> {
  const [, kind, packed] = fragment.match(/^#(document|practice)=([\w-]*)/) ?? [];
  if (packed === undefined) {
    return undefined;
  }

  const damaged = new Refusal("this link is damaged", ["it may have been cut short; ask for it again"]);
  const content = await unpack(packed).catch((error) => Promise.reject(error instanceof Refusal ? error : damaged));
  if (Number((content as { version?: unknown } | null)?.version) > VERSION) {
    throw new Refusal("this link was made for a later release of the playground");
  }

  const spec = asSpec(content);
  const exercise = asExercise(content);
  if (kind === "practice" && exercise) {
    return { exercise };
  }
  if (kind === "document" && spec) {
    return { spec };
  }
  throw damaged;
}
