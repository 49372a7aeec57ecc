import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join, posix } from "node:path";
import { shellWord } from "../../../../core/words.ts";
import { filesBelow, junitTests } from "../results.ts";
import type { Job, Machine, Package, Tool } from "../tool.ts";

/** For a pom that names none. */
const jacocoVersion = "0.8.14";

const jvm: Pick<Tool, "id" | "source" | "testFiles" | "isRunBy"> = {
  id: "JaCoCo",
  source: /\.(java|kt|groovy|scala)$/,
  testFiles: /((^|\/)\w*[tT]ests?\/.*|Tests?)\.(java|kt|groovy|scala)$/,
  isRunBy: (_, outer) => outer.isWorkspace,
};

/** The build's wrapper, or the program on the PATH. A wrapper downloads its program unless `cache` has that. */
function builder(
  { folder, directory }: Job,
  wrapper: string,
  settings: string,
  cache: string,
  plain: string,
): { command: string; shown: string; isReady: boolean } {
  if (!folder.has(wrapper)) return { command: plain, shown: plain, isReady: true };
  const release = /^distributionUrl.*\/([^/\s]+?)(-bin)?\.zip/m.exec(folder.text(settings))?.[1];
  const isReady = !release || ["", "-bin"].some((end) => existsSync(join(cache, "wrapper", "dists", release + end)));
  return { command: join(directory, wrapper), shown: `./${wrapper}`, isReady };
}

const homeOf = ({ env }: Machine): string => env.HOME ?? homedir();

const foldersWith = ({ files, directory }: Job, name: RegExp): string[] => [
  ...new Set([
    directory,
    ...files.filter((file) => name.test(file)).map((file) => join(directory, posix.dirname(file))),
  ]),
];

/** The text of a build's poms, without their comments. */
export const pomsOf = ({ files, folder }: Package): string =>
  files
    .filter((file) => posix.basename(file) === "pom.xml")
    .map((file) => folder.text(file).replace(/<!--.*?-->/gs, ""))
    .join("\n");

/** The goals that run the tests under the JaCoCo that the poms declare, if they do. */
export function jacocoGoals(poms: string): { goals: string[]; declared: boolean } {
  // Two agents of different versions would crash the tests.
  const declared = /jacoco-maven-plugin<\/artifactId>\s*(?:<version>([^<]+))?/.exec(poms);
  const property = /^\$\{(.+)\}$/.exec(declared?.[1] ?? "")?.[1];
  const version = !declared ? jacocoVersion : property ? poms.split(`<${property}>`)[1]?.split("<")[0] : declared[1];
  const plugin = ["org.jacoco:jacoco-maven-plugin", version?.trim()].filter(Boolean).join(":");
  return { goals: [`${plugin}:prepare-agent`, "test", `${plugin}:report`], declared: declared !== null };
}

export const maven: Tool = {
  ...jvm,
  fits: ({ manager }) => manager === "maven",
  async plan(job, machine) {
    const cache = machine.env.MAVEN_USER_HOME ?? join(homeOf(machine), ".m2");
    const { command, shown, isReady } = builder(job, "mvnw", ".mvn/wrapper/maven-wrapper.properties", cache, "mvn");
    const poms = pomsOf(job);
    const { goals, declared } = jacocoGoals(poms);
    const install = [shown, "-Dmaven.test.failure.ignore", ...goals].map(shellWord).join(" ");
    if (!isReady) return { install };

    const data = join(job.output, "jacoco.exec");
    const ownData = /<destFile>([^<]+)/.exec(poms)?.[1];
    // A fixed argLine would push the agent out, so it goes in by surefire's other line of JVM flags.
    const hasFixedLine = !declared && /<argLine>(?![^<]*\{argLine\})/.test(poms);
    const flags = [
      ...["--batch-mode", "-Dmaven.test.failure.ignore=true"],
      // Maven may fetch what the pom asks for, as it does in any test run, but not a JaCoCo that nobody asked for.
      ...(declared ? [] : ["--offline"]),
      ...(ownData
        ? [`-Djacoco.dataFile=${ownData}`, "-Djacoco.append=false"]
        : [`-Djacoco.destFile=${data}`, `-Djacoco.dataFile=${data}`]),
      ...(hasFixedLine ? ["-Djacoco.propertyName=maven.surefire.debug"] : []),
    ];
    const modules = foldersWith(job, /(^|\/)pom\.xml$/);
    const written = (folder: string, name: RegExp): string[] =>
      modules.flatMap((module) => filesBelow(join(module, "target", folder), name));
    return {
      run: { command, args: [...flags, ...goals] },
      reports: () => written("site/jacoco", /^jacoco\.xml$/),
      results: () => written("surefire-reports", /^TEST-.*\.xml$/),
      tests: junitTests,
      belowThreshold: /Coverage checks have not been met/,
      downloads: [{ sign: /^\[(ERROR|FATAL)\].*(in offline mode|Error resolving version for plugin)/m, install }],
    };
  },
};

/** Applies JaCoCo to each Java project, and adds a task that reports into the folder that holds this script. */
const initScript = `def output = initscript.sourceFile.parentFile
allprojects { project ->
  project.plugins.withId("java") {
    project.apply plugin: "jacoco"
    project.afterEvaluate {
      def folder = new File(output, "project" + project.path.replace(":", "+"))
      def test = project.tasks.getByName("test")
      test.ignoreFailures = true
      test.outputs.upToDateWhen { false }
      def report = project.tasks.getByName("jacocoTestReport")
      report.dependsOn test
      [(report.reports.xml): new File(folder, "jacoco.xml"), (test.reports.junitXml): folder].each { kind, place ->
        if (kind.hasProperty("required")) {
          kind.required.set(true)
          kind.outputLocation.set(place)
        } else {
          kind.enabled = true
          kind.destination = place
        }
      }
    }
  }
}
`;

export const gradle: Tool = {
  ...jvm,
  fits: ({ manager }) => manager === "gradle",
  async plan(job, machine) {
    const cache = machine.env.GRADLE_USER_HOME ?? join(homeOf(machine), ".gradle");
    const { command, shown, isReady } = builder(
      job,
      "gradlew",
      "gradle/wrapper/gradle-wrapper.properties",
      cache,
      "gradle",
    );
    if (!isReady) return { install: `${shown} testClasses` };
    const args = ["--init-script", join(job.output, "jacoco.gradle"), "--continue", "jacocoTestReport"];
    return {
      files: { "jacoco.gradle": initScript },
      run: { command, args: ["--offline", "--no-daemon", "--console=plain", ...args] },
      reports: () => filesBelow(job.output, /^jacoco\.xml$/),
      results: () => filesBelow(job.output, /^TEST-.*\.xml$/),
      tests: junitTests,
      belowThreshold: /Rule violated for/,
      downloads: [
        {
          sign: /No cached version|offline mode|Plugin \[id: .* was not found/,
          install: [shown, ...args].map(shellWord).join(" "),
        },
      ],
    };
  },
};
