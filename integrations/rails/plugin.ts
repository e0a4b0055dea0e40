import type { Plugin } from "../../src/config/plugin.js";
import { isMacro } from "./macros.js";
import { bang } from "./mutators/bang.js";
import type { Call } from "./mutators/calls.js";
import { option } from "./mutators/option.js";
import { order } from "./mutators/order.js";
import { permit } from "./mutators/permit.js";
import { presence } from "./mutators/presence.js";
import { where } from "./mutators/where.js";
import { OPERATORS, type RailsVariants } from "./operators.js";

function* send(call: Call): RailsVariants {
  for (const mutator of [presence, bang, where, order, permit, option]) yield* mutator(call);
}

export default { macros: [isMacro], operators: OPERATORS, mutators: { send, csend: send } } satisfies Plugin;
