type Call = (...args: unknown[]) => unknown;

/** Calls `before` ahead of one of Node's functions. What it throws stops the call, as a rejection where `isAsync`. */
export function intercept(
  owner: object,
  name: string,
  before: (args: unknown[], self: unknown) => void,
  isAsync = false,
): void {
  const functions = owner as Record<string, Call | undefined>;
  const original = functions[name];
  if (!original) return;
  functions[name] = new Proxy(original, {
    apply(call, self, args) {
      try {
        before(args, self);
      } catch (error) {
        if (isAsync) return Promise.reject(error);
        throw error;
      }
      return Reflect.apply(call, self, args);
    },
  });
}
