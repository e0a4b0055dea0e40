export function code(text: string): string {
  return text.includes("`") ? `\`\` ${text} \`\`` : `\`${text}\``;
}

export function codeBlock(language: string, text: string): string {
  return ["```" + language, text, "```"].join("\n");
}

/** Gives no text if there is no row. */
export function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  if (rows.length === 0) return "";
  const cell = (text: string): string => text.replaceAll("|", "\\|").replace(/\s*\n\s*/g, " ");
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.map(cell).join(" | ")} |`).join("\n");
}

/** A whole page, under a comment that names its sources. Empty blocks are left out. */
export function page(sources: string, blocks: readonly (string | undefined)[]): string {
  return `${[`<!-- \`npm run docs\` makes this page from ${sources}. -->`, ...blocks].filter(Boolean).join("\n\n")}\n`;
}

/** A link to the heading of that text, on this page or another. */
export function link(heading: string, file = ""): string {
  return `[${heading}](${file}#${heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-")})`;
}

/** Replaces what stands between `<!-- NAME: … -->` and `<!-- end of NAME -->` in a page that is otherwise hand-written. */
export function fill(page: string, name: string, source: string, text: string): string {
  const part = new RegExp(`<!-- ${name}:[^]*(?=<!-- end of ${name} -->)`);
  if (!part.test(page)) throw new Error(`A page has lost the comments around its ${name}, which come from ${source}.`);
  return page.replace(part, () => `<!-- ${name}: written by \`npm run docs\` from ${source} -->\n\n${text}\n\n`);
}
