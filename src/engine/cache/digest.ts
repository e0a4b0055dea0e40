import { hash } from "node:crypto";

export const TAG_LENGTH = 8;

export function digest(content: string | Uint8Array): string {
  return hash("sha256", content, "base64url").slice(0, 22);
}

/** A tag is a short digest. It names one of a project's methods or tests, of which there are only thousands. */
export function tag(content: string): string {
  return digest(content).slice(0, TAG_LENGTH);
}
