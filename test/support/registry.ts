import { execSync } from "node:child_process";

/** What npm needs, in an environment built from nothing, to reach the registry that the project was installed from. */
export function registryEnv() {
  return {
    npm_config_registry: execSync("npm config get registry", { encoding: "utf8" }).trim(),
    npm_config_update_notifier: "false",
    NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS,
  };
}
