import type { Stack } from "../stack.ts";

export const go: Stack = {
  languages: ["go"],
  source: /\.go$/,
  fits: ({ manager }) => manager === "go",
  propose: () => ({
    framework: "go-test",
    coverageTool: "go test -cover",
    testCommand: "go test ./...",
    install: null,
    ignore: ["coverage.out"],
    layout: "A file's tests go beside it, in a file whose name ends in `_test.go`.",
    edits: {},
  }),
};
