// Reads the compressed parts that build.mjs has put into the page.
import type { Bytes } from "./messages";

export async function embedded(name: "module" | "worker" | "notices"): Promise<Bytes> {
  const text = atob(document.getElementById(`embedded-${name}`)?.textContent ?? "");
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}
