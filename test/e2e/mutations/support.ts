import { OPTIONS } from "../../../bench/mutations/library.js";
import { generate } from "../../../src/mutations/generate.js";
import { applyEdits } from "../../../src/ruby/edit.js";
import { parse } from "../../../src/ruby/parse.js";
import { sourceOf } from "../../../src/ruby/source.js";
import { subjectsOf } from "../../../src/subjects/find.js";

export function subjectsIn(code) {
  const file = parse(sourceOf(code, "lib/example.rb"), { rubyVersion: "3.1" });
  if (file.diagnostics.length > 0) throw new Error(`${file.diagnostics[0].message} in:\n${code}`);
  return subjectsOf(file, { macros: ["validates"] });
}

/** The mutations of some subjects, each with its `subject`, the `code` of its file and the changed `text` of its line. */
export async function mutateAll(subjects, options = {}) {
  const [mutations, notices] = [[], []];
  for await (const { subject, ...made } of generate(subjects, { ...OPTIONS, ...options })) {
    notices.push(...made.notices);
    for (const mutation of made.mutations) {
      const code = applyEdits(subject.file.source.bytes, mutation.edits).toString();
      mutations.push({ ...mutation, subject, code, text: code.split("\n")[mutation.line - 1].trim() });
    }
  }
  return { mutations, notices };
}

export function mutate(code, options = {}) {
  return mutateAll(subjectsIn(code), options);
}
