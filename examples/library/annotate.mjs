// Prints a project's source with each finding as a comment above its line: node annotate.mjs FOLDER
import { loadConfig, parseFile, Rewriter, run } from "changeling-rb";

const config = await loadConfig({ cache: false }, process.argv[2]);
const report = await run(config);

const rewriters = new Map();
for (const { file, mutations } of report.subjects) {
  for (const { status, line, edits } of mutations) {
    if (status !== "alive" && status !== "uncovered") continue;
    if (!rewriters.has(file)) rewriters.set(file, new Rewriter(parseFile(config.root, file).source));
    const rewriter = rewriters.get(file);
    const { source } = rewriter;
    const start = source.lineStart(line);
    const indent = /^\s*/.exec(source.lineText(line))[0];
    const changes = edits.map((edit) => `${JSON.stringify(source.text(edit))} → ${JSON.stringify(edit.text)}`);
    rewriter.insertAfter({ start, end: start }, `${indent}# ${status}: ${changes.join(", ")}\n`);
  }
}

for (const [file, rewriter] of rewriters) console.log(`# ${file}\n${rewriter.text()}`);
console.log(`# ${report.summary.killed} killed, ${report.summary.alive} alive`);
