import { posix } from "node:path";
import { shellWord } from "../../core/words.ts";
import { listAt, stringAt, strings } from "../data.ts";
import type { Ecosystem, Offer } from "../ecosystem.ts";
import { jvmFrameworks, jvmLanguages, jvmTestFramework, springPort } from "../jvm/facts.ts";

const pom = "pom.xml";

export const maven: Ecosystem = {
  languages: jvmLanguages,
  manifests: [pom],
  isModular: true,
  ordinaryTest:
    /^(\.\/mvnw|mvn)( (-B|-V|-q|-ntp|--batch-mode|--no-transfer-progress|clean))* (test|verify)( -(B|ntp))*$/,

  async workspace(folder) {
    const project = listAt(await folder.parse(pom, "xml"), "project");
    const modules = strings([
      ...listAt(project, "modules.module"),
      ...listAt(project, "profiles.profile.modules.module"),
    ]);
    return modules.length > 0 ? modules.map((path) => path.replace(/\/pom\.xml$/, "")) : null;
  },

  async describe(folder, { workspace, members }) {
    const [project] = listAt(await folder.parse(pom, "xml"), "project");
    const top = workspace ?? folder;
    const properties = [project, listAt(await top.parse(pom, "xml"), "project")].flatMap((each) =>
      listAt(each, "properties"),
    );
    const property = (name: string): string | undefined =>
      strings(properties.flatMap((each) => Object(each)[name])).find((value) => !value.includes("$"));
    const idsAt = (...paths: string[]): string =>
      strings(
        paths.flatMap((path) => [...listAt(project, `${path}.groupId`), ...listAt(project, `${path}.artifactId`)]),
      ).join(" ");
    const plugins = idsAt("build.plugins.plugin");
    const isBoot = stringAt(project, "parent.groupId") === "org.springframework.boot";
    const bootVersion = isBoot ? stringAt(project, "parent.version") : property("spring-boot.version");

    // A module is built from the top, so that the modules that it needs are built with it.
    const module = workspace ? ` -pl ${shellWord(posix.relative(`/${top.path}`, `/${folder.path}`))}` : "";
    const goal = (name: string, scope = module && `${module} -am`): Offer => ({
      value: `${top.has("mvnw") ? "./mvnw" : "mvn"}${scope} ${name}`,
      source: folder.at(pom),
      folder: top.path,
    });
    const ofPlugin = (plugin: string, name: string): Offer | null =>
      plugins.includes(plugin) ? goal(name, module) : null;
    const dev = members.length > 0 ? null : ofPlugin("spring-boot-maven", "spring-boot:run");
    const java = ["java.version", "maven.compiler.release", "maven.compiler.source"].map(property).find(Boolean);
    return {
      name: folder.shows(pom, stringAt(project, "artifactId")),
      versions: { java: folder.shows(pom, java), kotlin: folder.shows(pom, property("kotlin.version")) },
      packageManager: folder.shows(pom, "maven"),
      testFramework: jvmTestFramework(folder, [pom]),
      frameworks: jvmFrameworks(idsAt("parent", "dependencies.dependency"), folder.at(pom), bootVersion),
      devPort: dev && springPort(folder, pom),
      commands: project
        ? {
            test: goal("test"),
            lint: ofPlugin("checkstyle", "checkstyle:check") ?? ofPlugin("spotless", "spotless:check"),
            format: ofPlugin("spotless", "spotless:apply") ?? ofPlugin("spring-javaformat", "spring-javaformat:apply"),
            build: goal("package"),
            dev: dev ?? ofPlugin("quarkus-maven", "quarkus:dev"),
          }
        : {},
    };
  },
};
