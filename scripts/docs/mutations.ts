import { OPERATORS, type Operator } from "../../mutators/operators.js";
import { ONE_WAY, OPPOSITES, WEAKER } from "../../mutators/selectors.js";
import { MUTATORS } from "../../mutators/table.js";
import { familyOf } from "../../src/mutations/operators.js";
import { EXAMPLES } from "../../meta/support/all.js";
import { code, page, table } from "./markdown.js";
import { railsSections } from "./rails.js";

const OPENING = `# Mutations

An operator is one kind of change. Its name is stable, and starts with its family.

| To | Use |
| --- | --- |
| Make all but the \`strict\` family | \`--operators light\`, the default |
| Add \`strict\`, which asks whether the code could accept less | \`--operators full\` |
| Keep only [a few likely findings](faster.md) of each subject | \`--operators core\` |
| Leave out an operator or a family | \`--skip-operator send/self\`, \`--skip-operator regexp\` |
| List the mutations of some code | \`changeling --dry-run Book#add_page\` |

[Noise](noise.md) says what is left out and how to silence a mutation. [Plugins](plugins.md) can add operators.
In the examples, \`a\`, \`b\` and \`c\` are local variables.`;

const LINES = `## Lines without a mutation

A run lists each executable line on which no mutation gets judged, with the reason. They are in \`unmutated\` of the JSON
report, also after \`--dry-run\`. A run of everything, or of files and folders, lists those of the whole files. A run
that names subjects, or uses \`--since\`, lists only those inside its subjects.

| Where | Reasons |
| --- | --- |
| Outside every subject | A declaration: a class, a \`require\`, attributes, an alias, a mixin, visibility, a delegation, a Sorbet type. A string of code that is evaluated. Other code that runs once, as the file loads |
| In a subject | The \`def\` line itself. A statement that is mutated on a later line. A plain \`nil\`, a variable set to nil, or an unused value. Mutations that are all [ignored or equivalent](noise.md) |
| By a setting | \`--ignore-subject\`, \`--skip-operator\`, \`--operators core\` or \`--lines\` |

The reason is null if none of these holds. Such a line is code that tests may run, and that Changeling does not check.

A line is executable if a statement starts on it, as in Ruby's line coverage.`;

/** Prefers an example that lists the operator first, and then one from the file of the operator's family. */
function rowOf(operator: Operator): string[] {
  const examples = [EXAMPLES.get(`${familyOf(operator)}.ts`) ?? [], ...EXAMPLES.values()].flat();
  const featured = examples.filter(({ mutations }) => mutations[0]?.[0] === operator);
  const shown = [...featured, ...examples].find(({ mutations }) => mutations.some(([name]) => name === operator))!;
  const changed = shown.mutations.flatMap(([name, source]) => (name === operator ? [code(source)] : []));
  return [code(operator), code(shown.source), changed.join("<br>"), OPERATORS[operator]];
}

function families(): string[] {
  const operators = Object.keys(OPERATORS) as Operator[];
  return [...new Set(operators.map(familyOf))].sort().map((family) => {
    const rows = operators.filter((operator) => familyOf(operator) === family).map(rowOf);
    return `### ${family}\n\n${table(["Operator", "Code", "Becomes", "If it is alive"], rows)}`;
  });
}

function unmutated(): string {
  const types = new Map<string, string[]>();
  for (const [type, reason] of Object.entries(MUTATORS)) {
    if (typeof reason === "string") types.set(reason, [...(types.get(reason) ?? []), code(type)]);
  }
  return table(
    ["[Node types](nodes.md)", "Reason"],
    [...types].map(([reason, names]) => [names.join(", "), reason]),
  );
}

function methods(): string {
  const list = (pairs: readonly (readonly string[])[], sign: string): string =>
    pairs.map((pair) => pair.map(code).join(sign)).join(", ");
  return table(
    ["Operator", "Methods"],
    [
      [code("send/opposite"), `${list(OPPOSITES, " ↔ ")}, ${list(ONE_WAY, " → ")}`],
      [
        code("send/weaker"),
        `${list(WEAKER, " → ")}, ${list(
          [
            ["fetch", "[]"],
            ["dig", "[][]"],
          ],
          " → ",
        )}`,
      ],
    ],
  );
}

export function mutationsPage(): string {
  const sections = [
    OPENING,
    "## Operators",
    ...families(),
    ...railsSections(),
    "## Methods that are swapped",
    methods(),
    "## Nodes without a mutator",
    unmutated(),
    LINES,
  ];
  return page("meta/, mutators/, integrations/rails/ and the examples in scripts/docs/rails.ts", sections);
}
