// What a mutation takes away, where that names the missing test. The ranking and the advice both ask.
import type { Node } from "../../ruby/nodes.js";
import { children, is } from "../../ruby/tree.js";
import { spanOf } from "../sources.js";
import type { Finding } from "./sites.js";

export interface LostArgument {
  readonly argument: Node;
  readonly call: Node<"send" | "csend" | "super">;
}

/** The argument that a mutation drops or makes nil, unless it is a literal, which is the same in every test. */
export function lostArgument({ mutation: { operator, edits }, site }: Finding): LostArgument | undefined {
  const isDropped = /^send\/drop-(argument|keyword|block|splat)$/.test(operator);
  if (!isDropped && !/^(variable|send|index)\/nil$/.test(operator)) return undefined;
  let holder = site;
  // The edit that drops a call's only argument lies within that argument.
  if (!isDropped || spanOf(edits).start === site.node.loc?.expression?.start) holder = site.parent ?? site;
  while (is(holder.node, "pair", "kwargs", "splat", "kwsplat", "block_pass")) holder = holder.parent!;
  const call = holder.node;
  if (!is(call, "send", "csend", "super") || (!is(call, "super") && !/^\w+[?!]?$/.test(call.method))) return undefined;
  const argument = call.args
    .flatMap((node) => (is(node, "kwargs") ? children(node) : [node]))
    .find(({ loc }) => edits.some(({ start, end }) => start < loc!.expression!.end && loc!.expression!.start < end));
  const value = is(argument, "pair") ? argument.value : argument;
  const varies = is(value, "lvar", "ivar", "send", "index", "splat", "kwsplat", "block_pass");
  return varies ? { argument: argument!, call } : undefined;
}

export interface KeyRead {
  readonly key: Node;
  readonly hash: Node;
}

/** The key that a mutation renames in `options[:cache]`, `options.fetch(:cache)` or `options.key?(:cache)`. */
export function keyRead({ mutation, site: { node, parent } }: Finding): KeyRead | undefined {
  const read = parent?.node;
  if (mutation.operator !== "symbol/rename" || !is(read, "index", "send") || read.args[0] !== node) return undefined;
  const isLookup = is(read, "index") || /^(fetch|delete|dig|(has_)?key\?|include\?)$/.test(read.method);
  return isLookup && read.receiver ? { key: node, hash: read.receiver } : undefined;
}
