import { dependency, fee, libraries, mavenProject, pom } from "../testing/table/java.ts";

export const main = (name: string) => `src/main/java/shop/${name}.java`;
export const tests = (name: string) => `src/test/java/shop/${name}.java`;

export const testClass = (name: string, body: string, imports = "") => `package shop;

import static org.junit.jupiter.api.Assertions.*;
${imports}
import org.junit.jupiter.api.*;

class ${name} {
${body}
}
`;

/** Code that a careless switch would break or change. */
export const awkward = `package shop;

import java.util.*;
import java.util.function.*;

public class Awkward {
  public static final int LIMIT = 2 + 1;
  static final String NAME = "a" + "b";
  static final List<String> TABLE = new ArrayList<>(List.of("x"));
  enum Size { S(1), L(2); final int n; Size(int n) { this.n = n; } }
  record Range(int low, int high) { Range { if (low > high) throw new IllegalArgumentException("order"); } }
  private final byte small;

  Awkward() { this(1); }
  Awkward(int n) { small = (byte) n; }

  @SuppressWarnings(NAME)
  static int flow(Object value, int n) {
    final int two = 2;
    int result;
    if (!(value instanceof String text) || text.isEmpty()) return -2147483648;
    if (n > 0 && (result = n) > 1) return result;
    switch (n) { case LIMIT: result = 1; break; case two: result = 2; break; default: result = text.length(); }
    while (true) { if (result++ > 4) return result; }
  }
  static String kinds(char letter, boolean ok, Map<String, Integer> map) {
    byte narrow = 5;
    List<Integer> list = new ArrayList<>(List.of(7, 0));
    int index = 0;
    list.remove(index);
    Integer absent = map.get("none");
    return "" + (ok ? letter : 0) + narrow + list + absent + Math.round(1.5) + (NAME == "a" + "b");
  }
  static Integer boxed(Map<String, Integer> map) { return map.get("none"); }
  static int arms(Size size) {
    switch (size) { case S -> TABLE.size(); default -> {} }
    Runnable nothing = () -> TABLE.size();
    IntSupplier next = () -> size.n + 1;
    nothing.run();
    return switch (size) { case S -> next.getAsInt(); case L -> { yield LIMIT; } };
  }
  static int sum(int n) { int sum = 0; for (int i = 0; i != n; i++) sum += i; return sum; }
  static void stop() { System.exit(3); }
}
`;

export const awkwardTests = testClass(
  "AwkwardTest",
  `  static int runs;
  @BeforeAll static void once() { assertEquals(1, ++runs); }
  @Test void flow() {
    assertEquals(Integer.MIN_VALUE, Awkward.flow(1, 0));
    assertEquals(6, Awkward.flow("a", 0));
  }
  @Test void kinds() { assertEquals("c5[0]null2true", Awkward.kinds('c', true, java.util.Map.of())); }
  @Test void boxed() { assertNull(Awkward.boxed(new java.util.HashMap<>())); }
  @Test void arms() { assertEquals(2, Awkward.arms(Awkward.Size.S)); }
  @Test void sum() { assertEquals(3, Awkward.sum(3)); }
  @Test void range() { assertThrows(IllegalArgumentException.class, () -> new Awkward.Range(2, 1)); }
  @Test void table() { assertEquals("x", Awkward.TABLE.get(0)); }
  @Test void constant() { assertEquals(3, Awkward.LIMIT); }
  @Test void exits() { Awkward.stop(); }`,
);

const module = (name: string, uses = "") => `<project><modelVersion>4.0.0</modelVersion>
  <parent><groupId>example</groupId><artifactId>shop</artifactId><version>1</version></parent>
  <artifactId>${name}</artifactId><dependencies>${uses}</dependencies>
</project>
`;

/** The target is in one module and its tests in another, which has all that a pom may add to a run. */
export const twoModules = () =>
  mavenProject({
    "pom.xml": pom({
      release: 11,
      uses: [libraries.junit5, libraries.assertj, libraries.mockito],
      more: "<packaging>pom</packaging><modules><module>core</module><module>app</module></modules>",
      compiler: "<compilerArgs><arg>-Xlint:unchecked</arg><arg>-Werror</arg></compilerArgs>",
      surefire: `<argLine>-Dfrom.line="a b"</argLine><excludedGroups>slow</excludedGroups>
        <systemPropertyVariables><from.pom>c</from.pom></systemPropertyVariables>
        <environmentVariables><FROM_POM>d</FROM_POM></environmentVariables>`,
    }),
    mvnw: '#!/bin/sh\necho "$@" >> "$HOME/maven-calls"\nexec mvn "$@"\n',
    "core/pom.xml": module("core"),
    "core/src/main/java/module-info.java": "module core { exports shop; }\n",
    [`core/${main("Fee")}`]: fee,
    "app/pom.xml": module("app", dependency("example:core:1", "compile")),
    "app/src/test/resources/amount.txt": "100",
  });

export const manyKinds = testClass(
  "FeeTest",
  `  @Test @DisplayName("is free at the limit") void free() throws Exception {
    String amount = new String(getClass().getResourceAsStream("/amount.txt").readAllBytes());
    assertEquals("a bcd", System.getProperty("from.line") + System.getProperty("from.pom") + System.getenv("FROM_POM"));
    assertThat(Fee.fee(Integer.parseInt(amount))).isZero();
  }

  @ParameterizedTest @ValueSource(ints = {1, 2}) void rows(int amount) { assertEquals(5, Fee.fee(amount)); }

  @Test void mocks() {
    Comparable<String> listener = mock();
    listener.compareTo(Fee.label(" a "));
    verify(listener).compareTo("a");
  }

  @Test @Tag("slow") void excluded() { fail(); }

  @Nested class Again {
    @RepeatedTest(2) void repeats() { Fee.fee(1); }

    @TestFactory List<DynamicTest> made() { return List.of(DynamicTest.dynamicTest("one", () -> Fee.fee(1))); }
  }`,
  `import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.*;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;`,
);
