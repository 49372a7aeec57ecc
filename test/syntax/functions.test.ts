import { expect, test } from "vitest";
import { findFunctions } from "../../scripts/syntax/functions.ts";

test.each([
  ["a.ts", "class A { m() { [].map(() => 1) } }\nconst f = () => 1;\nfunction g() {}", ["A.m", "f", "g"]],
  ["a.js", "class A { m() { const inner = () => 1; } }", ["A.m", "A.m.inner"]],
  ["a.py", "class A:\n    def m(self):\n        pass\nasync def f():\n    pass", ["A.m", "f"]],
  ["a.go", "package a\nfunc (a *A) M() {}\nfunc F() {}", ["A.M", "F"]],
  ["a.rs", "impl<T> A<T> { fn m(&self) {} }\nfn f() {}", ["A.m", "f"]],
  ["A.java", "class A { A() {} int m() { return 1; } }", ["A.A", "A.m"]],
  ["a.cpp", "int *A::m() { return 0; }\nstruct B { int &n() { return x; } };\nvoid f() {}", ["A.m", "B.n", "f"]],
  ["a.cs", "class A { int P { get { return 1; } } void M() {} }", ["A.P", "A.M"]],
  ["a.rb", "class A\n  def m; end\n  def self.s; end\nend", ["A.m", "A.s"]],
  ["a.php", "<?php class A { function m() {} }\nfunction f() {}", ["A.m", "f"]],
])("the functions of %s", async (path, text, names) => {
  expect((await findFunctions(path, text)).map(({ name }) => name)).toEqual(names);
});
