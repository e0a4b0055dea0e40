import type { Node } from "../../src/ruby/nodes.js";

const VALIDATION = /^(validate|validates!?|validates_(\w+_of|associated|each|with))$/;
const ASSOCIATION = /^(belongs_to|has_one|has_many|has_and_belongs_to_many|accepts_nested_attributes_for)$/;
const SCOPE = /^(scope|default_scope)$/;

/** Of models, controllers, jobs and mailers. */
const EVENTS =
  "validation|save|create|update|destroy|initialize|find|touch|rollback|commit|(create|update|destroy|save)_commit|" +
  "action|perform|enqueue|deliver";
const CALLBACK = new RegExp(`^(((skip|prepend|append)_)?(before|after|around)_(${EVENTS})|normalizes)$`);

/** Whether a class-level call declares a validation, an association, a scope or a callback. */
export function isMacro({ receiver, method }: Node<"send">): boolean {
  const onSelf = !receiver || receiver.type === "self";
  return onSelf && [VALIDATION, ASSOCIATION, SCOPE, CALLBACK].some((kind) => kind.test(method));
}
