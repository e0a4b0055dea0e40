import type { RailsVariants } from "../operators.js";
import { bothWays, type Call } from "./calls.js";

export const FAILING = ["save", "update", "create", "destroy", "find_by", "find_or_create_by", "create_or_find_by"];
const TWINS = bothWays(FAILING.map((name) => [name, `${name}!`]));

/** `user.save` */
export function* bang(call: Call): RailsVariants {
  const method = TWINS.get(call.method);
  if (method) yield ["rails/bang", { ...call, method }];
}
