import { posix } from "node:path";
import { shellWord } from "../../../core/words.ts";
import { jacocoGoals, pomsOf } from "../../coverage/run/tools/jacoco.ts";
import { withPomChild } from "../pom.ts";
import type { Proposal, Stack } from "../stack.ts";

const element = (name: string, fields: Record<string, string>): string[] => [
  `<${name}>`,
  ...Object.entries(fields).map(([key, value]) => `\t<${key}>${value}</${key}>`),
  `</${name}>`,
];

const junit = { groupId: "org.junit.jupiter", artifactId: "junit-jupiter", version: "5.11.4", scope: "test" };
const surefire = { groupId: "org.apache.maven.plugins", artifactId: "maven-surefire-plugin", version: "3.5.2" };

export const maven: Stack = {
  languages: ["java"],
  source: /\.java$/,
  fits: ({ manager }) => manager === "maven",
  propose(each): Proposal {
    const top = each.outer.findLast(({ isWorkspace }) => isWorkspace) ?? each;
    const inherited = [each, ...each.outer]
      .map(({ folder }) => folder.text("pom.xml").replace(/<!--.*?-->/gs, ""))
      .join("\n");
    const declared = inherited.replace(/<(dependencyManagement|exclusions|build)>.*?<\/\1>/gs, "");
    const has = /<artifactId>\s*(junit|testng|spring-boot-starter-test|quarkus-junit)/.exec(declared)?.[1];
    // A parent from elsewhere, such as Spring Boot's, brings its own versions.
    const isManaged = /<parent>/.test(top.folder.text("pom.xml"));
    const { version: _, ...unversioned } = junit;
    const dependency = element(
      "dependency",
      /junit-bom|spring-boot-(starter-parent|dependencies)/.test(inherited) ? unversioned : junit,
    );
    const edit = (text: string | null, path: string): string => {
      const withJunit = withPomChild(path, text ?? "", ["dependencies"], dependency);
      // The Surefire that Maven 3.8 falls back on finds no JUnit 5 test, and passes.
      const hasSurefire = isManaged || inherited.includes(surefire.artifactId);
      return hasSurefire ? withJunit : withPomChild(path, withJunit, ["build", "plugins"], element("plugin", surefire));
    };
    const up = posix.relative(`/${each.folder.path}`, `/${top.folder.path}`);
    const module = up
      ? ["-f", `${up}/pom.xml`, "-pl", posix.relative(`/${top.folder.path}`, `/${each.folder.path}`), "-am"]
      : [];
    const program = [top.folder.has("mvnw") ? `${up || "."}/mvnw` : "mvn", ...module];
    const spell = (...args: string[]): string => [...program, ...args].map(shellWord).join(" ");
    return {
      framework: has === "testng" ? "testng" : "junit",
      coverageTool: "JaCoCo",
      testCommand: spell("test"),
      // Maven fetches what a build needs as it goes, so the install is one build.
      install: spell("--batch-mode", "-Dmaven.test.failure.ignore", ...jacocoGoals(pomsOf(top)).goals),
      installsEdits: !has,
      ignore: ["target/"],
      layout: "A class's tests go in `src/test/java`, in its package, in a class whose name ends in `Test`.",
      edits: has ? {} : { "pom.xml": edit },
    };
  },
};
