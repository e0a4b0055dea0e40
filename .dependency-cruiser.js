/** Imports point down this list, never up. `support` is last, so any layer may use it. */
const LAYERS = [
  "src/cli",
  "src/commands",
  "src/distributed",
  "src/report",
  "src/engine",
  "src/config",
  "src/mutations",
  "src/subjects",
  "mutators",
  "src/ruby",
  "src/support",
];

const upward = LAYERS.slice(1).map((layer, place) => ({
  name: `upward-from-${layer}`,
  severity: "error",
  from: { path: `^${layer}/` },
  to: { path: `^(${LAYERS.slice(0, place + 1).join("|")})/` },
}));

export default {
  forbidden: [{ name: "circle", severity: "error", from: {}, to: { circular: true } }, ...upward],
  options: {
    // An import of a type alone counts too.
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
    includeOnly: "^(src|mutators|integrations)/",
  },
};
