import { parseFile } from "../../ruby/parse.js";
import { descendants, is } from "../../ruby/tree.js";
import type { Subject } from "../../subjects/subject.js";
import type { Survey } from "../survey/survey.js";
import type { TestIndex } from "../verdict.js";
import { constantsIfInert } from "./load-effects.js";

/** Where the whole suite follows anyway, a first try that has to load its tests keeps to this many files. */
const MOST_FILES = 2;
/** Classes of one name are told apart by their place, as in `Book[2]#test_size`, so none of them can be left out. */
const NUMBERED = /^(.*)\[\d+\]#/;

/**
 * The test files that a fork need not load unless it runs their tests. Loading tests is most of a boot. A file is a
 * bystander if it loaded no other, ran none of the project's code, and evidently changed nothing outside itself.
 */
export class Bystanders {
  /** With the constants that each defines. */
  private files: Map<string, ReadonlySet<string>> | undefined;

  constructor(
    private readonly root: string,
    private readonly survey: Survey,
  ) {}

  /** The tests to run, and the files that they can do without. With `narrow`, not all of the tests need run. */
  plan(subject: Subject, tests: readonly TestIndex[], narrow: boolean): { tests: TestIndex[]; skip: string[] } {
    const files = (this.files ??= this.find(subject));
    // `Shop::Book` → `Book` would find a constant of a test file.
    const named = [...descendants(subject.node)].flatMap((node) => (is(node, "const") ? [node.name] : []));
    const skip = new Set([...files].filter(([, own]) => !named.some((name) => own.has(name))).map(([file]) => file));
    const fileOf = (test: TestIndex): string => this.survey.inventory.tests[test]!.file;
    const wanted = [...new Set(tests.map(fileOf))].filter((file) => skip.has(file));
    for (const file of narrow ? wanted.slice(0, MOST_FILES) : wanted) skip.delete(file);
    return { tests: tests.filter((test) => !skip.has(fileOf(test))), skip: [...skip] };
  }

  /** For when tests turn out to need one of these files after all. */
  giveUp(): void {
    this.files = new Map();
  }

  private find(subject: Subject): Map<string, ReadonlySet<string>> {
    const { inventory, boot, probed } = this.survey;
    if (!probed) return new Map();
    const namesakes = new Set(inventory.tests.flatMap(({ id }) => NUMBERED.exec(id)?.[1] ?? []));
    const bound = inventory.tests.filter(({ id }) => namesakes.has(id.replace(/(\[\d+\])?#.*/s, "")));
    const needed = new Set([...bound.map((test) => test.file), ...boot.ranCodeAtLoad]);
    const ofTests = new Set(inventory.tests.map((test) => test.file));
    const loadsNoOther = (place: number): boolean => ofTests.has(inventory.files[place + 1] ?? inventory.files[place]!);
    const candidates = inventory.files.filter(
      (file, place) => ofTests.has(file) && !needed.has(file) && loadsNoOther(place),
    );
    return new Map(
      candidates.flatMap((file) => {
        const { root, diagnostics } = parseFile(this.root, file, subject.file.options);
        const constants = diagnostics.length === 0 && constantsIfInert(root);
        return constants ? [[file, constants] as const] : [];
      }),
    );
  }
}
