import { execaSync } from "execa";
import { UsageError } from "./errors.js";

type Arguments = (file: string, line: number) => string[];

/** The editors that do not take `+LINE FILE`. */
const WAYS: readonly (readonly [names: RegExp, Arguments])[] = [
  [/\b(code|code-insiders|codium|cursor)\b/, (file, line) => ["--goto", `${file}:${line}`]],
  [/\b(subl|zed|hx)\b/, (file, line) => [`${file}:${line}`]],
  [/\b(rubymine|mine|idea|mate)\b/, (file, line) => ["--line", `${line}`, file]],
];

/**
 * Opens the user's editor at a line of `file`, which is an absolute path. It blocks until the editor ends, as Node
 * would otherwise read some of the keys that are meant for the editor.
 */
export function openEditor(file: string, line: number): void {
  const editor = process.env["EDITOR"] || process.env["VISUAL"] || "vi";
  // We drop the folders, so that `/home/me/code/bin/vim` is not taken for `code`.
  const name = editor.replace(/\S*\//g, "");
  const args = WAYS.find(([names]) => names.test(name))?.[1](file, line) ?? [`+${line}`, file];
  // As for git, the variable is a shell command, such as `code --wait`. The file's name stays an argument.
  const { exitCode } = execaSync("sh", ["-c", `${editor} "$@"`, "sh", ...args], { stdio: "inherit", reject: false });
  if (exitCode === 126 || exitCode === 127)
    throw new UsageError(`Could not start ${editor}. Set EDITOR to your editor.`);
}
