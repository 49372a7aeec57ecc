import type { Ecosystem } from "./ecosystem.ts";
import { cmake } from "./ecosystems/cmake.ts";
import { deno } from "./ecosystems/deno.ts";
import { dotnet } from "./ecosystems/dotnet.ts";
import { elixir } from "./ecosystems/elixir.ts";
import { go } from "./ecosystems/go.ts";
import { gradle } from "./ecosystems/gradle.ts";
import { maven } from "./ecosystems/maven.ts";
import { node } from "./ecosystems/node.ts";
import { php } from "./ecosystems/php.ts";
import { python } from "./ecosystems/python.ts";
import { ruby } from "./ecosystems/ruby.ts";
import { rust } from "./ecosystems/rust.ts";
import { swift } from "./ecosystems/swift.ts";

/** The first wins a tie. Node comes last, because other stacks often keep a `package.json` for their tools. */
export const ecosystems: Ecosystem[] = [
  rust,
  go,
  maven,
  gradle,
  dotnet,
  elixir,
  swift,
  php,
  python,
  ruby,
  cmake,
  deno,
  node,
];
