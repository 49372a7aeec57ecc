/** One small project in each language: `grade` has a branch that no test takes, and `unused` is never called. */
const grade = `function grade(score) {
  if (score > 90) {
    return "top";
  }
  if (score < 0) {
    throw new Error("negative");
  }
  return score > 50 ? "pass" : "fail";
}

function unused() {
  return 1;
}
`;

export const manifest = (test: string, more = {}) => JSON.stringify({ scripts: { test }, ...more });

/** Each takes what the test "top" expects, so that it can be made to fail. */
export const javascript = (script: string, top = "top") => ({
  "package.json": manifest(script),
  "src/grade.js": `${grade}module.exports = { grade, unused };\n`,
  "test/grade.test.js": `const assert = require("node:assert");
const { grade } = require("../src/grade.js");
describe("grade", () => {
  it("top", () => assert.equal(grade(95), "${top}"));
  it("pass", () => assert.equal(grade(60), "pass"));
});
`,
});

export const vitest = (top = "top") => ({
  "package.json": manifest("vitest", { type: "module" }),
  "src/grade.js": grade.replaceAll("function", "export function"),
  "test/grade.test.js": `import { expect, test } from "vitest";
import { grade } from "../src/grade.js";
test("top", () => expect(grade(95)).toBe("${top}"));
test("pass", () => expect(grade(60)).toBe("pass"));
`,
});

export const python = (settings: string, top = "top") => ({
  "pyproject.toml": `[project]\nname = "marks"\n${settings}\n`,
  "marks/__init__.py": "",
  "marks/grade.py": `def grade(score):
    if score > 90:
        return "top"
    if score < 0:
        raise ValueError("negative")
    return "pass"


def unused():
    return 1
`,
  "tests/__init__.py": "",
  "tests/test_grade.py": `import unittest
from marks.grade import grade


class Grade(unittest.TestCase):
    def test_top(self):
        self.assertEqual(grade(95), "${top}")

    def test_pass(self):
        self.assertEqual(grade(60), "pass")
`,
});

export const go = (top = "top") => ({
  "go.mod": "module example.com/marks\n\ngo 1.19\n",
  "grade/grade.go": `package grade

func Grade(score int) string {
	if score > 90 {
		return "top"
	}
	if score < 0 {
		println("negative")
		panic(score)
	}
	return "pass"
}

func Unused() int {
	return 1
}
`,
  "grade/grade_test.go": `package grade

import "testing"

func TestTop(t *testing.T) {
	if Grade(95) != "${top}" || Grade(60) != "pass" {
		t.Fatal("wrong grade")
	}
}
`,
});

const plugin = (name: string, version: string, more = "") =>
  `<plugin><artifactId>maven-${name}-plugin</artifactId><version>${version}</version>${more}</plugin>`;

export const pom = ({ surefire = "", plugins = "", more = "" } = {}) => `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId><artifactId>marks</artifactId><version>1</version>${more}
  <properties><maven.compiler.release>11</maven.compiler.release></properties>
  <dependencies><dependency>
    <groupId>junit</groupId><artifactId>junit</artifactId><version>4.13.2</version><scope>test</scope>
  </dependency></dependencies>
  <build><plugins>
    ${plugin("resources", "3.3.1")}${plugin("compiler", "3.13.0")}${plugin("surefire", "3.5.2", surefire)}${plugins}
  </plugins></build>
</project>
`;

export const java = (top = "top") => ({
  "src/main/java/marks/Grade.java": `package marks;

public class Grade {
  public static String grade(int score) {
    if (score > 90) {
      return "top";
    }
    if (score < 0) {
      throw new IllegalArgumentException("negative");
    }
    return score > 50 ? "pass" : "fail";
  }
}
`,
  "src/test/java/marks/GradeTest.java": `package marks;

import static org.junit.Assert.assertEquals;

public class GradeTest {
  @org.junit.Test public void top() { assertEquals("${top}", Grade.grade(95)); }
  @org.junit.Test public void pass() { assertEquals("pass", Grade.grade(60)); }
}
`,
});

export const cmake = (top = 1) => ({
  "CMakeLists.txt": `cmake_minimum_required(VERSION 3.20)
project(marks C)
enable_testing()
add_executable(check grade.c check.c)
add_test(NAME top COMMAND check)
`,
  "grade.c": "int grade(int score) {\n  if (score > 90)\n    return 1;\n  return 2;\n}\n",
  "check.c": `int grade(int);\nint main(void) {\n  return grade(95) != ${top};\n}\n`,
});
