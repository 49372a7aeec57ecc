import type { Versioned } from "../detection.ts";
import { mostShown } from "../ecosystem.ts";
import type { Folder, Shown } from "../folder.ts";

export const jvmLanguages = ["java", "kotlin", "scala", "groovy"];

const frameworkMarks = {
  spring: /org\.springframework|\bspring[.-]boot\b/,
  quarkus: /io\.quarkus/,
  ktor: /ktor[.-]server|io\.ktor\.plugin/,
  android: /\bandroid[.-]?(application|library)\b/i,
};
const testMarks = {
  spock: /spock\.lang|org\.spockframework/,
  kotest: /io\.kotest\.core\.spec|kotest-runner/,
  testng: /org\.testng/,
  junit: /\bjunit\b|useJUnit|spring-boot-starter-test/,
  "kotlin-test": /kotlin[.-]test|kotlin\("test/,
};

export function jvmFrameworks(text: string, source: string, springVersion: string | undefined): Versioned[] {
  return Object.entries(frameworkMarks).flatMap(([id, mark]) =>
    mark.test(text) ? [{ id, version: id === "spring" ? (springVersion ?? null) : null, source }] : [],
  );
}

/** The tests' imports tell best, because a build often gets its framework from a parent or a plugin. */
export function jvmTestFramework(folder: Folder, buildFiles: string[]): Shown | null {
  const tests = folder.find(/(Tests?|Spec)\.(java|kt|groovy)$/, 5);
  return mostShown(folder, tests, testMarks) ?? mostShown(folder, buildFiles, testMarks);
}

/** The port of a Spring Boot application. Null where its settings compute it. */
export function springPort(folder: Folder, buildFile: string): Shown<number | string> | null {
  const settings = folder.open("src/main/resources");
  const file = settings.first("application.properties", "application.yml", "application.yaml");
  const port = settings.match(
    file,
    /^server(?:\.port\s*[=:]|:\n(?:[ \t].*\n)*?[ \t]{1,4}port:)\s*(?:\$\{\w+:)?(\d+|\S)/m,
  );
  return port ? (/^\d+$/.test(port.value) ? port : null) : folder.shows(buildFile, 8080);
}
