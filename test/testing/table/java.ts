import { type Files, makeRepository } from "../../support/repository.ts";
import type { Candidate, Dialect } from "./table.ts";

export const libraries = {
  junit5: "org.junit.jupiter:junit-jupiter:5.11.4",
  junit4: "junit:junit:4.13.2",
  assertj: "org.assertj:assertj-core:3.27.3",
  mockito: "org.mockito:mockito-junit-jupiter:5.15.2",
};

const plugin = (name: string, version: string, settings = "") =>
  `<plugin><artifactId>maven-${name}-plugin</artifactId><version>${version}</version><configuration>${settings}</configuration></plugin>`;

export function dependency(coordinates: string, scope = "test") {
  const [group, name, version] = coordinates.split(":");
  return `<dependency><groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version><scope>${scope}</scope></dependency>`;
}

export function pom({ uses = [libraries.junit5], release = 8, surefire = "", compiler = "", more = "" } = {}) {
  return `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId><artifactId>shop</artifactId><version>1</version>${more}
  <properties>
    <maven.compiler.release>${release}</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>
  <dependencies>${uses.map((each) => (each.startsWith("<") ? each : dependency(each))).join("")}</dependencies>
  <build><plugins>
    ${plugin("resources", "3.3.1")}${plugin("compiler", "3.13.0", compiler)}${plugin("surefire", "3.5.2", surefire)}
  </plugins></build>
</project>
`;
}

export const mavenProject = (files: Files) => makeRepository({ ".gitignore": "target\n", "pom.xml": pom(), ...files });

export const fee = `package shop;

public class Fee {
  public static int fee(int amount) {
    return amount >= 100 ? 0 : 5;
  }

  public static String label(String name) {
    return name.trim();
  }
}
`;

const bodies: Record<Candidate, string[]> = {
  atLimit: ["assertEquals(0, Fee.fee(100));"],
  farBelow: ["assertEquals(5, Fee.fee(1));"],
  noAssertion: ["Fee.fee(100);"],
  agreesWithItself: ["assertEquals(Fee.fee(7), Fee.fee(7));"],
  twin: ["assertEquals(0, Fee.fee(100));"],
  expectsBug: ["assertEquals(4, Fee.fee(99));"],
  trims: ["seen++;", 'assertEquals("a", Fee.label(" a "));'],
  needsTrims: ["assertEquals(0, Fee.fee(seen * 100));"],
  everyThirdRun: [
    'File counter = new File(System.getProperty("java.io.tmpdir"), "counter");',
    "try (FileWriter writer = new FileWriter(counter, true)) {",
    '  writer.write("x");',
    "}",
    "assertEquals(0, Fee.fee(counter.length() % 3 == 0 ? 1 : 100));",
  ],
  nothingOfOurs: ["assertEquals(2, 1 + 1);"],
  otherSource: ["assertEquals(4, Twice.twice(2));"],
  skipped: [],
};

export function java(version: 4 | 5): Dialect {
  const [api, assertions, skip] =
    version === 5 ? ["org.junit.jupiter.api", "Assertions", "Disabled"] : ["org.junit", "Assert", "Ignore"];
  const method = (name: string, lines: string[]) =>
    `\n  ${name === "skipped" ? `@${skip}\n  ` : ""}@Test\n  public void ${name}() throws Exception {\n${lines.map((line) => `    ${line}\n`).join("")}  }\n`;
  const textWith = (ids: Candidate[]) =>
    [
      `package shop;\n\nimport static ${api}.${assertions}.assertEquals;\n\n`,
      ids.includes("everyThirdRun") ? "import java.io.File;\nimport java.io.FileWriter;\n" : "",
      ids.includes("skipped") ? `import ${api}.${skip};\n` : "",
      `import ${api}.Test;\n\npublic class FeeTest {\n  static int seen;\n`,
      method("costsFive", ["assertEquals(5, Fee.fee(50));"]),
      ...ids.map((id) => method(id, bodies[id])),
      "}\n",
    ].join("");
  const [file, target] = ["src/test/java/shop/FeeTest.java", "src/main/java/shop/Fee.java"];
  const root = mavenProject({
    "pom.xml": pom({ uses: [version === 5 ? libraries.junit5 : libraries.junit4] }),
    [target]: fee,
    "src/main/java/shop/Twice.java":
      "package shop;\n\nclass Twice {\n  static int twice(int n) {\n    return n * 2;\n  }\n}\n",
    [file]: textWith([]),
  });
  const names = Object.fromEntries(Object.keys(bodies).map((id) => [id, id])) as Dialect["names"];
  return { root, file, target, names, textWith };
}
