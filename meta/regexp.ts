import { example } from "./support/example.js";

export default [
  example("/\\Ax$/", {
    "regexp/nothing": "/(?!)/",
    "regexp/everything": "//",
    "regexp/drop-anchor": ["/x$/", "/\\Ax/"],
    "regexp/line-anchor": ["/^x$/", "/\\Ax\\z/"],
  }),
  example("/\\d[^x](?=y)/", {
    "regexp/nothing": "/(?!)/",
    "regexp/everything": "//",
    "regexp/invert": ["/\\D[^x](?=y)/", "/\\d[x](?=y)/", "/\\d[^x](?!y)/"],
  }),
  example("/x|(y|z)/", {
    "regexp/nothing": "/(?!)/",
    "regexp/everything": "//",
    "regexp/drop-alternative": ["/(y|z)/", "/x/", "/x|(z)/", "/x|(y)/"],
  }),
  example("/x+y?/", {
    "regexp/nothing": "/(?!)/",
    "regexp/everything": "//",
    "regexp/quantifier": ["/xy?/", "/x*y?/", "/x+y/", "/x+y*/"],
  }),
  example("/x*?y{2,3}/", {
    "regexp/nothing": "/(?!)/",
    "regexp/everything": "//",
    "regexp/quantifier": [
      "/x+?y{2,3}/",
      "/x??y{2,3}/",
      "/x*y{2,3}/",
      "/x*?y{1,3}/",
      "/x*?y{3,3}/",
      "/x*?y{2,2}/",
      "/x*?y{2,4}/",
    ],
  }),
  example("/x./im", {
    "regexp/nothing": "/(?!)/im",
    "regexp/everything": "//im",
    "regexp/drop-flag": ["/x./m", "/x./i"],
  }),
  // No letter needs `i`, and no dot needs `m`.
  example("/1/im", { "regexp/nothing": "/(?!)/im", "regexp/everything": "//im" }),
  // An escaped character, or one inside `[…]`, is not an anchor, an alternative or a quantifier.
  example("/\\^[$|+]/", { "regexp/nothing": "/(?!)/", "regexp/everything": "//", "regexp/invert": "/\\^[^$|+]/" }),
  example("/#{a}|x/", {
    "regexp/nothing": "/(?!)/",
    "regexp/everything": "//",
    "regexp/drop-alternative": ["/x/", "/#{a}/"],
  }),
];
