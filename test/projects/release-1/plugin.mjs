export default {
  operators: { "pages/hundred": "No test checks how many pages there are." },
  mutators: {
    *send(node) {
      if (node.method === "size") yield ["pages/hundred", { type: "int", value: 100n }];
    },
  },
};
