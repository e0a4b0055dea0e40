import type { RailsVariants } from "../operators.js";
import { bothWays, type Call } from "./calls.js";

const OPPOSITES = bothWays([["present?", "blank?"]]);

/** `name.present?` */
export function* presence(call: Call): RailsVariants {
  const method = OPPOSITES.get(call.method);
  if (method && call.args.length === 0) yield ["rails/presence", { ...call, method }];
}
