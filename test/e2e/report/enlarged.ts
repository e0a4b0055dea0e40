/** The report with its subjects repeated under other names, until it has at least this many mutations. */
export function enlarged(report, mutations) {
  const subjects = Array.from({ length: Math.ceil(mutations / report.summary.mutations) }, (_, copy) =>
    report.subjects.map((subject) => ({
      ...subject,
      expression: `Copy${copy}::${subject.expression}`,
      mutations: subject.mutations.map((it) => ({ ...it, id: it.id.replace("evil:", `evil:Copy${copy}::`) })),
    })),
  );
  return { ...report, subjects: subjects.flat() };
}
