import { BlockList, isIP } from "node:net";
import type { Environment } from "./context.ts";
import { Problem } from "./problem.ts";

function isInRange(address: string, range: string): boolean {
  const [, start = "", bits] = /^(.+)\/(\d+)$/.exec(range) ?? [];
  const version = isIP(start);
  if (version === 0 || version !== isIP(address) || Number(bits) > (version === 4 ? 32 : 128)) return false;
  const family = version === 4 ? "ipv4" : "ipv6";
  const list = new BlockList();
  list.addSubnet(start, Number(bits), family);
  return list.check(address, family);
}

/** As curl reads `NO_PROXY`: a name stands for its subdomains too. An entry may also name a port. */
function isExempt(url: URL, entry: string): boolean {
  const bare = (name: string): string => name.replace(/^\[|\]$/g, "");
  const host = bare(url.hostname);
  if (entry === "*" || entry === host || isInRange(host, entry)) return true;
  const [, name = "", port] = /^(?:\*?\.)?(.+?)(?::(\d+))?$/.exec(entry) ?? [];
  if (port && port !== (url.port || (url.protocol === "https:" ? "443" : "80"))) return false;
  return host === bare(name) || (isIP(host) === 0 && host.endsWith(`.${name}`));
}

/** The proxy that the environment names for this address. undici's own choice would read the process's environment. */
export function proxyFor(env: Environment, url: URL): { variable: string; url: URL } | null {
  const scheme = url.protocol.slice(0, -1);
  const variable = [`${scheme}_proxy`, `${scheme.toUpperCase()}_PROXY`].find((name) => env[name]?.trim());
  const exempt = (env.no_proxy || env.NO_PROXY || "").toLowerCase().match(/[^\s,]+/g) ?? [];
  if (!variable || exempt.some((entry) => isExempt(url, entry))) return null;
  const address = (env[variable] ?? "").trim().replace(/^(?!\w+:\/\/)/, "http://");
  // The value is not shown, since it may hold a password.
  if (!/^https?:/i.test(address) || !URL.canParse(address)) {
    throw new Problem(`${variable} is not the address of an HTTP proxy.`, "Set it as http://HOST:PORT.");
  }
  return { variable, url: new URL(address) };
}
