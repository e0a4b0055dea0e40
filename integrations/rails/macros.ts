import type { Node } from "../../src/ruby/nodes.js";

/** The calls that are macros, by kind. A `*` stands for any name. */
export const MACROS = {
  Validations: [
    "validate",
    "validates",
    "validates!",
    "validates_*_of",
    "validates_associated",
    "validates_each",
    "validates_with",
  ],
  Associations: ["belongs_to", "has_one", "has_many", "has_and_belongs_to_many", "accepts_nested_attributes_for"],
  Scopes: ["scope", "default_scope"],
  Normalizations: ["normalizes"],
};

/** The events of models, controllers, jobs and mailers that have callbacks. */
export const EVENTS = [
  ...["validation", "save", "create", "update", "destroy", "initialize", "find", "touch", "rollback", "commit"],
  ...["create_commit", "update_commit", "destroy_commit", "save_commit", "action", "perform", "enqueue", "deliver"],
];

const NAMED = Object.values(MACROS).flat().join("|").replaceAll("*", "\\w+");
const CALLBACK = `((skip|prepend|append)_)?(before|after|around)_(${EVENTS.join("|")})`;
const MACRO = new RegExp(`^(${NAMED}|${CALLBACK})$`);

/** Whether a class-level call declares a validation, an association, a scope or a callback. */
export function isMacro({ receiver, method }: Node<"send">): boolean {
  return (!receiver || receiver.type === "self") && MACRO.test(method);
}
