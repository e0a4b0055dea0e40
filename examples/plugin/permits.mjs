/** @type {import("changeling-rb").Plugin} */
export default {
  macros: ["permit"],
  operators: {
    "permit/everyone": "No test checks that anyone is refused.",
  },
  mutators: {
    *send(node) {
      if (node.method !== "permit" || node.receiver || node.args.length < 2) return;
      // permit :delete, :admin  →  permit :delete, :everyone
      yield ["permit/everyone", { ...node, args: [node.args[0], { type: "sym", value: "everyone" }] }];
    },
  },
};
