import type { RedisOptions } from "ioredis";
import { isIP } from "node:net";
import { UsageError } from "../../support/errors.js";

export interface Address {
  /** For messages: `redis://host:6379`, without the user and the password. */
  readonly label: string;
  readonly options: Pick<RedisOptions, "host" | "port" | "db" | "username" | "password" | "tls">;
}

const FORM = "redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS";

/** A malformed URL can have its password anywhere, so no error message quotes the URL. */
export function addressOf(text: string): Address {
  const url = URL.canParse(text) ? new URL(text) : null;
  const database = url && /^\/?(\d*)$/.exec(url.pathname)?.[1];
  if (!url?.hostname || !/^rediss?:$/.test(url.protocol) || database == null || url.search || url.hash) {
    throw new UsageError(`--queue must be ${FORM}. In a password, write / ? # and % as %2F %3F %23 and %25.`);
  }
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const port = Number(url.port || 6379);
  return {
    label: `${url.protocol}//${url.hostname}:${port}`,
    options: {
      host,
      port,
      db: Number(database),
      ...(url.username && { username: decoded(url.username) }),
      ...(url.password && { password: decoded(url.password) }),
      ...(url.protocol === "rediss:" && { tls: isIP(host) ? {} : { servername: host } }),
    },
  };
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}
