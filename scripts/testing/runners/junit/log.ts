// Maven's debug log gives each plugin's settings after inheritance, profiles and properties, with nothing to install.
// It also lists the environment, so it is never kept or shown.

/** What one module is compiled and tested with. Paths are absolute. */
export interface Module {
  folder: string;
  /** Such as `target`. */
  output: string;
  classes: string;
  testClasses: string;
  main: { classPath: string[]; options: string[] };
  test: { classPath: string[]; options: string[] };
  surefire: {
    argLine: string;
    assertions: boolean;
    workingDirectory: string;
    properties: Record<string, string>;
    env: Record<string, string>;
    excludes: string[];
    groups: string;
    excludedGroups: string;
  };
}

interface Step {
  settings: Record<string, string>;
  commandLine: string;
}

const listOf = (value = "[]"): string[] => value.slice(1, -1).split(", ").filter(Boolean);

function mapOf(value = "{}"): Record<string, string> {
  const pairs = value.slice(1, -1).split(/, (?=[\w.-]+=)/);
  return Object.fromEntries(pairs.map((pair) => pair.split(/=(.*)/s)).filter(([name, set]) => name && set !== "null"));
}

/** Only what decides the meaning of the code. Lints, `-Werror` and compiler plugins would refuse the faults. */
function optionsOf({ commandLine, settings }: Step): string[] {
  const wanted = /^(--release|-source |-target|-encoding|-parameters|--enable-preview|-proc|-A|-J--add-)/;
  const options = ` ${commandLine}`
    .split(/ (?=-)/)
    .map((option) => option.trim().replace("--processor-module-path", "-processorpath"))
    .filter((option) => wanted.test(option) || /^--add-exports[ =].*=ALL-UNNAMED$/.test(option))
    .flatMap((option) => (option.startsWith("-A") ? option : option.split(/ (.*)/s).filter(Boolean)));
  // With nothing to compile, Maven prints no command line.
  return commandLine || !settings.release ? options : ["--release", settings.release];
}

function stepIn(text: string): Step {
  const [block = ""] = text.split("-- end configuration --");
  const settings = [...block.matchAll(/^\[DEBUG\] +\([fs]\) (\w+) = (.*(?:\n(?!\[DEBUG\]).*)*)/gm)];
  return {
    settings: Object.fromEntries(settings.map(([, name, value]) => [name, value?.trim()])),
    commandLine: /Command line options:\n\[DEBUG\] (.*)/.exec(text)?.[1] ?? "",
  };
}

function moduleOf(main: Step, test: Step, { settings }: Step): Module {
  const { basedir: folder = "" } = settings;
  const classPathOf = ({ settings: own }: Step): string[] =>
    listOf(own.testPath ?? own.compilePath ?? own.classpathElements);
  return {
    folder,
    output: main.settings.buildDirectory ?? settings.projectBuildDirectory ?? `${folder}/target`,
    classes: settings.classesDirectory ?? "",
    testClasses: settings.testClassesDirectory ?? "",
    main: { classPath: classPathOf(main), options: optionsOf(main) },
    test: {
      classPath: [...classPathOf(test), ...listOf(settings.additionalClasspathElements)],
      options: optionsOf(test),
    },
    surefire: {
      argLine: settings.argLine ?? "",
      assertions: settings.enableAssertions !== "false",
      workingDirectory: settings.workingDirectory ?? folder,
      properties: { ...mapOf(settings.systemProperties), ...mapOf(settings.systemPropertyVariables) },
      env: mapOf(settings.environmentVariables),
      excludes: listOf(settings.excludes),
      groups: settings.groups ?? "",
      excludedGroups: settings.excludedGroups ?? "",
    },
  };
}

/** The modules that got as far as their tests. Where a goal runs several times, the first run counts. */
export function modulesIn(log: string): Module[] {
  const steps = log.replaceAll("\r\n", "\n").split(/^\[DEBUG\] Configuring mojo (?:execution )?'/m);
  const goal = (pattern: RegExp): Step[] => steps.filter((step) => pattern.test(step)).map(stepIn);
  const [mains, tests] = ["compile", "testCompile"].map((name) =>
    goal(new RegExp(`^[\\w.]+:maven-compiler-plugin:[^:]+:${name}[:']`)),
  );
  return goal(/^[\w.]+:maven-surefire-plugin:[^:]+:test[:']/).flatMap((surefire) => {
    const [main, test] = [mains, tests].map((all) => {
      const own = all?.filter(({ settings }) => settings.basedir === surefire.settings.basedir);
      return own?.find(({ commandLine }) => commandLine) ?? own?.[0];
    });
    return main && test ? [moduleOf(main, test, surefire)] : [];
  });
}

/** The JDK that Maven ran on. Java 8 names the `jre` inside it. */
export function jdkIn(log: string): { home: string; version: number } {
  const [, version, home = ""] = /Java version: (?:1\.)?(\d+).*?(?:runtime: |\r?\n.*Java home: )(.*)/.exec(log) ?? [];
  return { home: home.trim().replace(/[\\/]jre$/, ""), version: Number(version) };
}

/** Why a build failed, without Maven's advice on how to run it. */
export function failureIn(log: string): string {
  // The compiler names a symbol that it cannot find on lines of their own.
  const joined = log.replace(/\r?\n(?:\[ERROR\])? +(symbol|location): +/g, " $1: ");
  const errors = [...joined.matchAll(/^\[(?:ERROR|FATAL)\] +(\S.*)/gm)].flatMap(([, line]) => line ?? []);
  const inSource = errors.filter((line) => /\.java:\[/.test(line));
  const said = [...new Set(inSource.length > 0 ? inSource : errors)].slice(0, 3).join("\n");
  return said.replace(/ -> \[Help \d+\]/g, "") || (log.includes("[DEBUG]") ? "it ran no tests there" : log.slice(-400));
}
