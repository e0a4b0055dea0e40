import { parseExpression } from "../../subjects/expression.js";
import { distinctFiles, isMisnamed, isView } from "../../subjects/files.js";
import type { Project } from "../../subjects/project.js";
import { defaultFolders, filesFor, normalise } from "../../subjects/select.js";

/** The files that a run takes whole. A name such as `Book#add_page`, or `FILE:LINE`, takes only some subjects. */
export function wholeFiles(expressions: readonly string[], project: Project, root: string): string[] {
  const texts = expressions.length > 0 ? expressions.map((text) => normalise(text, root)) : defaultFolders(project);
  const files = texts.flatMap((text) => {
    const expression = parseExpression(text);
    if (expression.form === "source")
      return filesFor(text, project, root).filter((it) => it.endsWith(".rb") || isView(it));
    if (expression.form === "path") return expression.line === null ? filesFor(text, project, root) : [];
    const isAll = expression.form === "namespace" && expression.scope === "";
    return isAll ? project.folders.flatMap((folder) => filesFor(`./${folder}`, project, root)) : [];
  });
  return distinctFiles(root, files).filter((path) => !isMisnamed(root, path));
}
