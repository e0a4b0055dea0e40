export const OPPOSITES = [
  ["min", "max"],
  ["min_by", "max_by"],
  ["select", "reject"],
  ["select!", "reject!"],
  ["keep_if", "delete_if"],
  ["grep", "grep_v"],
  ["all?", "any?"],
  ["first", "last"],
  ["take", "drop"],
  ["take_while", "drop_while"],
  ["push", "unshift"],
  ["append", "prepend"],
  ["pop", "shift"],
  ["keys", "values"],
  ["each_key", "each_value"],
  ["transform_keys", "transform_values"],
  ["index", "rindex"],
  ["floor", "ceil"],
  ["even?", "odd?"],
  ["positive?", "negative?"],
  ["succ", "pred"],
  ["upto", "downto"],
  ["start_with?", "end_with?"],
  ["delete_prefix", "delete_suffix"],
  ["upcase", "downcase"],
  ["upcase!", "downcase!"],
  ["lstrip", "rstrip"],
  ["ljust", "rjust"],
  ["present?", "blank?"],
] as const;

/** The first method is replaced with the second, but not the other way round. */
export const ONE_WAY = [
  ["filter", "reject"],
  ["find_all", "reject"],
  ["none?", "any?"],
  ["zero?", "nonzero?"],
  ["except", "slice"],
] as const;

/** Each method, and one that does a part of its work. */
export const WEAKER = [
  ["map", "each"],
  ["collect", "each"],
  ["flat_map", "map"],
  ["collect_concat", "map"],
  ["filter_map", "map"],
  ["reverse_each", "each"],
  ["gsub", "sub"],
  ["gsub!", "sub!"],
  ["pop", "last"],
  ["shift", "first"],
  ["sample", "first"],
  ["strip", "lstrip"],
  ["strip", "rstrip"],
  ["round", "floor"],
  ["round", "ceil"],
  ["one?", "any?"],
  ["casecmp?", "eql?"],
  ["deep_merge", "merge"],
  ["deep_dup", "dup"],
] as const;

/** These weaker methods differ from the original only in their return value. */
export const SAME_EFFECT = new Set(["each", "map"]);

function lookup(pairs: readonly (readonly [string, string])[]): (method: string) => readonly string[] {
  const table = new Map<string, string[]>();
  for (const [from, to] of pairs) table.set(from, [...(table.get(from) ?? []), to]);
  return (method) => table.get(method) ?? [];
}

export const oppositesOf = lookup([...OPPOSITES, ...OPPOSITES.map(([a, b]) => [b, a] as const), ...ONE_WAY]);
export const weakerFormsOf = lookup(WEAKER);
