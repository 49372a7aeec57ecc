// Two rounds may run at once only when the tests share nothing outside their own process.
import childProcess from "node:child_process";
import dgram from "node:dgram";
import net from "node:net";
import { intercept } from "./intercept.ts";

const servers = new Set<net.Server>();
let reachedOut = false;
const note = (): void => {
  reachedOut = true;
};

/** Compilers and resolvers run inside jest's and mocha's own process, and share nothing. */
function noteProgram(path: string): void {
  if (!/[\\/]node_modules[\\/](@swc|@unrs|@?esbuild|@oxc-[\w-]+)[\\/]/.test(path)) note();
}

/** For a runner that has used programs of its own to start up, before any of the tests' code. */
export function forgetStartUp(): void {
  reachedOut = false;
}

/** `listen` and `connect` take a port, a path or options, which `connect` may have put in an array. */
function placeIn(args: unknown[]): unknown {
  const [first] = args.flat();
  if (typeof first !== "object" || first === null) return typeof first === "function" ? undefined : first;
  const { port, path } = first as { port?: unknown; path?: unknown };
  return path || port;
}

intercept(net.Server.prototype, "listen", (args, server) => {
  // The system chooses a free port when it is given none.
  if (Number(placeIn(args) ?? 0) === 0) servers.add(server as net.Server);
  else note();
});
intercept(net.Socket.prototype, "connect", (args) => {
  const isOwn = (server: net.Server): boolean =>
    (server.address() as net.AddressInfo | null)?.port === Number(placeIn(args));
  if (![...servers].some(isOwn)) note();
});
intercept(dgram.Socket.prototype, "bind", note);
intercept(childProcess.ChildProcess.prototype, "spawn", ([options]) => noteProgram((options as { file: string }).file));
for (const name of ["execFileSync", "execSync", "spawnSync"]) intercept(childProcess, name, note);
// Native code, such as a database driver's, goes past all of the above.
intercept(process, "dlopen", ([, path]) => noteProgram(String(path)));
const connectedBefore = process.getActiveResourcesInfo().some((kind) => kind.startsWith("TCP"));

/** Whether nothing in this process has used a fixed port, a server of another's, a program or native code. */
export function isContained(): boolean {
  for (const server of servers) if (!server.listening) servers.delete(server);
  const { moduleLoadList = [] } = process as { moduleLoadList?: string[] };
  return !reachedOut && !connectedBefore && !moduleLoadList.includes("NativeModule sqlite");
}
