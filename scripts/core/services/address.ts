/** A URL or a git remote, without any user name or password that it held. */
export interface Address {
  /** `ssh` stands for every way of git's that is not the web's. Its port says nothing about the site's. */
  scheme: "http" | "https" | "ssh";
  hostname: string;
  port: string;
  /** The parts of the path, decoded once. */
  path: string[];
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

/** The public services have several names each. */
function canonical(address: Address): Address {
  const { scheme, hostname, path } = address;
  const at = (name: string, parts: string[]): Address => ({ scheme: "https", hostname: name, port: "", path: parts });
  if (/^(ssh\.dev\.azure|vs-ssh\.visualstudio)\.com$/.test(hostname) && path[0] === "v3") {
    return at("dev.azure.com", [...path.slice(1, 3), "_git", ...path.slice(3)]);
  }
  const organisation = /^([\w-]+)\.visualstudio\.com$/.exec(hostname)?.[1];
  if (organisation) {
    return at("dev.azure.com", [organisation, ...path.slice(/^DefaultCollection$/i.test(path[0] ?? "") ? 1 : 0)]);
  }
  // `github.com-work` is the usual alias in an SSH config for a second account.
  const site = scheme === "ssh" ? hostname.replace(/(?<=\.com)[-_][\w-]+$/, "") : hostname;
  const name = /^(?:www\.|api\.|ssh\.|altssh\.)?(git(?:hub|lab)\.com)$/.exec(site)?.[1];
  return name ? at(name, path) : address;
}

/** Null for a local path, and for anything else that names no host. */
export function parseAddress(text: string): Address | null {
  const spelled = text.includes("://") ? text : text.replace(/^((?:[^/@]+@)?[^/\\:]{2,}):\/?/, "ssh://$1/");
  if (!/^(https?|ssh|git|git\+ssh|ssh\+git):\/\//i.test(spelled) || !URL.canParse(spelled)) return null;
  const { protocol, hostname, port, pathname } = new URL(spelled);
  const scheme = protocol === "https:" ? "https" : protocol === "http:" ? "http" : "ssh";
  const path = pathname.split("/").filter(Boolean).map(decoded);
  return hostname ? canonical({ scheme, hostname: hostname.toLowerCase(), port, path }) : null;
}

export const hostOf = ({ scheme, hostname, port }: Address): string =>
  port && scheme !== "ssh" ? `${hostname}:${port}` : hostname;

export const spellPath = (path: string[]): string => path.map((part) => `/${encodeURIComponent(part)}`).join("");

export const spellAddress = (address: Address): string =>
  `${address.scheme === "http" ? "http" : "https"}://${hostOf(address)}${spellPath(address.path)}`;

/** The rest of an address's path below a base, or null when it lies elsewhere. */
export function pathBelow(base: Address, address: Address): string[] | null {
  const isSsh = address.scheme === "ssh";
  if (address.hostname !== base.hostname || (!isSsh && address.port !== base.port)) return null;
  // Over SSH, GitLab leaves out the prefix that it is installed under. Azure DevOps does not.
  if (isSsh && !address.path.includes("_git")) return address.path;
  const isBelow = base.path.every((part, at) => part.toLowerCase() === address.path[at]?.toLowerCase());
  return isBelow ? address.path.slice(base.path.length) : null;
}
