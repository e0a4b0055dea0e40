import { parseFile } from "../../ruby/parse.js";
import { descendants, is } from "../../ruby/tree.js";
import type { Subject } from "../../subjects/subject.js";
import type { Survey } from "../survey/survey.js";
import type { TestIndex } from "../status.js";
import { constantsIfInert } from "./load-effects.js";
import type { PartOfSuite } from "./plan.js";

/** RSpec loads its own parts when it needs them, which says nothing about the test file that was loading. */
const FRAMEWORK = /\/gems\/rspec-(core|expectations|mocks|support)-\d/;
/** Classes of one name are told apart by their place, as in `Book[2]#test_size`, so none of them can be left out. */
const NUMBERED = /^(.*)\[\d+\]#/;

/**
 * The test files that a fork need not load unless it runs their tests. Loading tests is most of a boot. A file is
 * skippable if it loaded no other, and evidently changed nothing outside itself.
 */
export class SkippableFiles {
  /** Maps each skippable file to the constants that it defines. */
  private files: Map<string, ReadonlySet<string>> | undefined;

  constructor(
    private readonly root: string,
    private readonly survey: Survey,
  ) {}

  /** Null if no file can be left out. With `onlyFirstFile`, the tests in other skippable files are left out too. */
  forTests(subject: Subject, tests: readonly TestIndex[], onlyFirstFile: boolean): PartOfSuite | null {
    const files = (this.files ??= this.find(subject));
    // The mutation of `Shop::Book` to `Book` would find a `Book` that a test file defines, so such a file stays in.
    const named = [...descendants(subject.node)].flatMap((node) => (is(node, "const") ? [node.name] : []));
    const skip = new Set([...files].filter(([, own]) => !named.some((name) => own.has(name))).map(([file]) => file));
    const fileOf = (test: TestIndex): string => this.survey.inventory.tests[test]!.file;
    for (const test of onlyFirstFile ? tests.slice(0, 1) : tests) skip.delete(fileOf(test));
    return skip.size > 0 ? { tests: tests.filter((test) => !skip.has(fileOf(test))), skip: [...skip] } : null;
  }

  /**
   * Returns all the tests in a test's file, and the other skippable files to leave out. For a failure outside any test,
   * `test` is null. Then there are no tests, and the fork only loads the project.
   */
  forFileOf(test: TestIndex | null): PartOfSuite & { file: string } {
    const file = test === null ? "" : this.survey.inventory.tests[test]!.file;
    const tests = this.survey.inventory.tests.flatMap((other, index) => (other.file === file ? [index] : []));
    return { file, tests, skip: [...this.files!.keys()].filter((other) => other !== file) };
  }

  private find(subject: Subject): Map<string, ReadonlySet<string>> {
    const { inventory, probed } = this.survey;
    if (!probed) return new Map();
    const namesakes = new Set(inventory.tests.flatMap(({ id }) => NUMBERED.exec(id)?.[1] ?? []));
    const bound = inventory.tests.filter(({ id }) => namesakes.has(id.replace(/(\[\d+\])?#.*/s, "")));
    const needed = new Set(bound.map((test) => test.file));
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
