import type { Node } from "../ruby/nodes.js";
import { is } from "../ruby/tree.js";
import { eachNode } from "./each-node.js";

const CONCERNS = ["files", "network", "shell", "database", "environment", "shared state"] as const;

export type Concern = (typeof CONCERNS)[number];

type Signs = Partial<Record<Concern, string>>;

/** The constants that indicate each concern. One that is nested in them, such as `Net::HTTP`, counts too. */
const CONSTANTS = table({
  files: "File FileUtils FileTest Dir Tempfile Find PStore",
  network:
    "Net Socket TCPSocket TCPServer UDPSocket UNIXSocket UNIXServer Resolv OpenURI HTTP HTTParty HTTPX HTTPClient " +
    "Faraday RestClient Excon Typhoeus Curl Aws",
  shell: "Open3 PTY",
  database: "ActiveRecord Sequel PG Mysql2 Trilogy SQLite3 Redis Mongo DB",
  environment: "ENV ARGV",
});

/**
 * The calls that indicate each concern. `Receiver.method` takes priority over the entry for its constant, `.method`
 * matches any receiver, and a bare `method` matches a call without a receiver.
 */
const CALLS = table({
  files:
    "open IO.read IO.write IO.readlines IO.foreach IO.binread IO.binwrite IO.copy_stream IO.sysopen CSV.open " +
    "CSV.read CSV.foreach .load_file .safe_load_file .mkpath .rmtree .binread .binwrite",
  network: "URI.open .deliver_now .deliver_later",
  shell: "system exec spawn IO.popen Process.spawn Process.exec Process.kill",
  database:
    "where update! save! destroy! transaction .where .find_by .find_by! .find_each .find_by_sql .find_or_create_by " +
    ".find_or_create_by! .pluck .create! .save .save! .update! .update_all .update_column .update_columns .destroy " +
    ".destroy! .destroy_all .delete_all .insert_all .upsert .upsert_all .transaction .exec_query",
  environment: "Rails.env",
  "shared state":
    "class_variable_get class_variable_set const_set .class_variable_get .class_variable_set .const_set " +
    "Thread.current Rails.cache",
});

const DELETING = /^(rm(_r?f?|dir|tree)?|remove(_entry(_secure)?|_dir|_file)|safe_unlink|unlink)$/;
/** These are common names, so they count only on File, Dir and FileUtils. */
const DELETING_ON_FILES = /^(delete|remove|truncate|rename|mv|move)$/;

/** These methods only compute with path names, and do not touch the disk. */
const HARMLESS = new Set(
  ["join", "basename", "dirname", "extname", "split", "expand_path", "fnmatch", "fnmatch?"].map(
    (name) => `File.${name}`,
  ),
);

/** These look like global variables, but each thread or method call has its own copy. */
const LOCAL_GLOBALS = ["$~", "$_", "$!", "$@", "$?"];

function table(signs: Signs): Map<string, Concern> {
  return new Map(
    CONCERNS.flatMap((concern) => signs[concern]?.split(" ").map((sign) => [sign, concern] as const) ?? []),
  );
}

/** The outside resources that the code uses directly. We do not follow calls into other methods. */
export function concerns(root: Node): Concern[] {
  const found = new Set<Concern | undefined>();
  eachNode(root, (node) => found.add(concernOf(node)));
  return CONCERNS.filter((concern) => found.has(concern));
}

/** How a mutation of the code could destroy something, as a phrase that follows "it", such as "deletes files". */
export function hazardOf(root: Node): string | undefined {
  let hazard: string | undefined;
  eachNode(root, (node) => {
    const concern = concernOf(node);
    if (concern === "shell") hazard ??= "runs a shell command";
    if (!is(node, "send", "csend")) return;
    if (DELETING.test(node.method) || (concern === "files" && DELETING_ON_FILES.test(node.method)))
      hazard ??= "deletes files";
  });
  return hazard;
}

function concernOf(node: Node): Concern | undefined {
  switch (node.type) {
    case "xstr":
      return "shell";
    case "cvar":
    case "cvasgn":
      return "shared state";
    case "gvar":
    case "gvasgn":
      return LOCAL_GLOBALS.includes(node.name) ? undefined : "shared state";
    case "const":
      return CONSTANTS.get(node.name) === "environment" ? "environment" : undefined;
    case "index":
    case "indexasgn":
      return CONSTANTS.get(outermost(node.receiver));
    case "send":
    case "csend":
      return concernOfCall(node);
    default:
      return undefined;
  }
}

function concernOfCall({ receiver, method }: Node<"send" | "csend">): Concern | undefined {
  const constant = outermost(receiver);
  if (!receiver || constant === "Kernel") return CALLS.get(method);
  const call = `${constant}.${method}`;
  if (!constant) return CALLS.get(call);
  return HARMLESS.has(call) ? undefined : (CALLS.get(call) ?? CONSTANTS.get(constant) ?? CALLS.get(`.${method}`));
}

/** The outermost name of a constant: `Net` for `Net::HTTP`. It is empty if the node is not a constant. */
function outermost(node: Node | null): string {
  if (!is(node, "const")) return "";
  return is(node.scope, "const") ? outermost(node.scope) : node.name;
}
