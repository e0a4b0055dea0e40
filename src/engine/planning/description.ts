import type { Subject } from "../../subjects/subject.js";
import type { KnownTest } from "../workers/protocol.js";
import type { TestIndex } from "../status.js";

const NAME = /^(?:::)?(\p{Lu}[\p{L}\p{N}_]*(?:::\p{Lu}[\p{L}\p{N}_]*)*)(?:(#|\.|::|@)([^\s(,:]+))?/u;

/** Finds tests by what their descriptions say that they are about. */
export class Descriptions {
  private readonly byLevel = new Map<string, TestIndex[]>();

  constructor(tests: readonly KnownTest[]) {
    tests.forEach((test, index) => {
      for (const level of new Set(test.expressions.flatMap(levelsOfDescription))) {
        if (!this.byLevel.has(level)) this.byLevel.set(level, []);
        this.byLevel.get(level)!.push(index);
      }
    });
  }

  /** For `Foo::Bar#baz`, returns the tests described as that, or else those of `Foo::Bar`, or else those of `Foo`. */
  select(subject: Subject): readonly TestIndex[] {
    const level = [subject.expression, subject.alias ?? "", ...scopes(subject.scope)].find((name) =>
      this.byLevel.has(name),
    );
    return level === undefined ? [] : this.byLevel.get(level)!;
  }
}

/** A test of `Foo::Bar#baz` is a test of `Foo::Bar` and of `Foo` too. */
function levelsOfDescription(description: string): string[] {
  const [, scope, mark, name] = NAME.exec(description) ?? [];
  if (!scope) return [];
  return name ? [scope + (mark === "::" ? "." : mark) + name, ...scopes(scope)] : scopes(scope);
}

function scopes(scope: string): string[] {
  const names = scope.split("::");
  return names.map((_, dropped) => names.slice(0, names.length - dropped).join("::"));
}
