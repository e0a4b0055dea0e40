import type { Config } from "../../config/config.js";
import { Compiler, type WarningLevel } from "../../mutations/compiler.js";
import type { Mutation } from "../../mutations/mutation.js";
import { applyEdits } from "../../ruby/edit.js";
import type { Subject } from "../../subjects/subject.js";

/** `unused = 1` makes Ruby warn as the file loads, whether or not it ever runs. Some suites fail on any warning. */
export class Warnings {
  private readonly compiler: Compiler;

  constructor({ ruby, root }: Config) {
    this.compiler = new Compiler(ruby, root);
  }

  async changedBy(subject: Subject, mutation: Mutation, level: WarningLevel): Promise<boolean> {
    const code = subject.file.source.bytes;
    const whole = { start: 0, end: code.length, bytes: applyEdits(code, mutation.edits) };
    const [answer] = await this.compiler.check([{ code, changes: [whole], warnings: level }]);
    return answer !== "same";
  }

  close(): void {
    this.compiler.close();
  }
}
