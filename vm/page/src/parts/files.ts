// Moving bytes between the page and the user's disk.
import type { Bytes, Files } from "../engine/messages";

export const toBytes = (text: string): Bytes => new TextEncoder().encode(text);

/** Editors on Windows may save UTF-16, which they mark at its start. */
export function toText(bytes: Bytes): string {
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8").decode(bytes);
}

export function startsWith(bytes: Bytes, start: Bytes): boolean {
  return start.length <= bytes.length && start.every((byte, i) => byte === bytes[i]);
}

export async function readAll(list: Iterable<File>): Promise<Files> {
  const read = async (file: File) => [file.name, new Uint8Array(await file.arrayBuffer())] as const;
  return new Map(await Promise.all([...list].map(read)));
}

/** A title as the name of a file that every system accepts. */
export function fileName(title: string, ending: string): string {
  const stem = title.replace(/[^\p{L}\p{N}]+/gu, "_").slice(0, 60);
  return `${stem.replace(/^_|_$/g, "") || "lifetest"}.${ending}`;
}

export function save(name: string, content: string | Bytes | Blob) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name.replace(/^.*\//, "");
  link.click();
  window.setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
