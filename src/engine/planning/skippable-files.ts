import { parseFile } from "../../ruby/parse.js";
import { descendants, is } from "../../ruby/tree.js";
import type { Subject } from "../../subjects/subject.js";
import type { Survey } from "../survey/survey.js";
import type { TestIndex } from "../status.js";
import { constantsIfInert } from "./load-effects.js";

/** It loads its parts when it needs them. */
const FRAMEWORK = /\/gems\/rspec-(core|expectations|mocks|support)-\d/;
/** Classes of one name are told apart by their place, as in `Book[2]#test_size`, so none of them can be left out. */
const NUMBERED = /^(.*)\[\d+\]#/;

/**
 * The test files that a fork need not load unless it runs their tests. Loading tests is most of a boot. A file is a
 * bystander if it loaded no other, ran none of the project's code, and evidently changed nothing outside itself.
 */
export class SkippableFiles {
  /** Set when tests turn out to need one of these files after all. */
  givenUp = false;
  /** With the constants that each defines. */
  private files: Map<string, ReadonlySet<string>> | undefined;

  constructor(
    private readonly root: string,
    private readonly survey: Survey,
  ) {}

  /** The tests to run, and the files that they can do without. With `narrow`, one of these files will do. */
  plan(subject: Subject, tests: readonly TestIndex[], narrow: boolean): { tests: TestIndex[]; skip: string[] } {
    const files = (this.files ??= this.find(subject));
    // `Shop::Book` → `Book` would find a constant of a test file.
    const named = [...descendants(subject.node)].flatMap((node) => (is(node, "const") ? [node.name] : []));
    const skip = new Set([...files].filter(([, own]) => !named.some((name) => own.has(name))).map(([file]) => file));
    const fileOf = (test: TestIndex): string => this.survey.inventory.tests[test]!.file;
    for (const test of narrow ? tests.slice(0, 1) : tests) skip.delete(fileOf(test));
    return { tests: tests.filter((test) => !skip.has(fileOf(test))), skip: [...skip] };
  }

  /** A file's tests, with all the other bystanders left out. With no file, just the loading. */
  alone(file: string | undefined): { tests: TestIndex[]; skip: string[] } {
    const tests = this.survey.inventory.tests.flatMap((test, index) => (test.file === file ? [index] : []));
    return { tests, skip: [...this.files!.keys()].filter((other) => other !== file) };
  }

  private find(subject: Subject): Map<string, ReadonlySet<string>> {
    const { inventory, boot, probed } = this.survey;
    if (!probed) return new Map();
    const namesakes = new Set(inventory.tests.flatMap(({ id }) => NUMBERED.exec(id)?.[1] ?? []));
    const bound = inventory.tests.filter(({ id }) => namesakes.has(id.replace(/(\[\d+\])?#.*/s, "")));
    const needed = new Set([...bound.map((test) => test.file), ...boot.ranCodeAtLoad]);
    const ofTests = new Set(inventory.tests.map((test) => test.file));
    const loaded = inventory.files.filter((file) => !FRAMEWORK.test(file));
    const loadsNoOther = (place: number): boolean => ofTests.has(loaded[place + 1] ?? loaded[place]!);
    const candidates = loaded.filter((file, place) => ofTests.has(file) && !needed.has(file) && loadsNoOther(place));
    return new Map(
      candidates.flatMap((file) => {
        const { root, diagnostics } = parseFile(this.root, file, subject.file.options);
        const constants = diagnostics.length === 0 && constantsIfInert(root);
        return constants ? [[file, constants] as const] : [];
      }),
    );
  }
}
