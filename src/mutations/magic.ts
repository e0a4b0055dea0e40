import type { ParsedFile } from "../ruby/parse.js";

const FROZEN = /^#.*frozen[_-]string[_-]literal\s*:\s*(true|false)/i;

export function hasFrozenStrings({ comments, root }: ParsedFile): boolean {
  const start = root?.loc?.expression?.start ?? 0;
  let frozen = false;
  for (const { text, range } of comments) {
    if (range.start >= start) break;
    const setting = FROZEN.exec(text)?.[1];
    if (setting) frozen = setting.toLowerCase() === "true";
  }
  return frozen;
}

/**
 * The magic comments that an excerpt needs to compile as it does in its file. Only lines 1 and 2 can set the encoding.
 */
export function magicComments(file: ParsedFile): Buffer {
  const { source, comments } = file;
  const lines = [1, 2].map((line) => {
    const comment = comments.slice(0, 2).find(({ range, text }) => range.line === line && text.startsWith("#"));
    return comment ? source.bytes.subarray(comment.range.start, comment.range.end) : Buffer.alloc(0);
  });
  const frozen = `# frozen_string_literal: true\n`;
  return Buffer.concat([lines[0]!, NEWLINE, lines[1]!, NEWLINE, Buffer.from(hasFrozenStrings(file) ? frozen : "")]);
}

const NEWLINE = Buffer.from("\n");
