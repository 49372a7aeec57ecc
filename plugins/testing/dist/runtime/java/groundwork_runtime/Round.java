package groundwork_runtime;

import java.io.UnsupportedEncodingException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One run of one test file: what the driver asked for, and what a framework reports as it goes. */
final class Round {
  private final Map<String, List<String>> settings = new HashMap<>();
  private final Set<String> reported = new HashSet<>();
  private String running;
  private long startedAt;
  private String error;
  private boolean isBroken;

  Round(String query) throws UnsupportedEncodingException {
    for (String pair : query.split("&")) {
      String[] parts = pair.split("=", 2);
      settings.computeIfAbsent(parts[0], name -> new ArrayList<>()).add(URLDecoder.decode(parts[1], "UTF-8"));
    }
    Switch.mutant = has("mutant") ? Integer.parseInt(all("mutant").get(0)) : Switch.NONE;
    Switch.mostSteps = has("steps") ? Long.parseLong(all("steps").get(0)) : 0;
    Switch.outside = new Switch.Tally();
    Switch.current = Switch.outside;
    Unrelated.forget();
  }

  boolean has(String name) {
    return settings.containsKey(name);
  }

  List<String> all(String name) {
    return settings.getOrDefault(name, Collections.emptyList());
  }

  /** Siblings in the round's order, by the same rule as in every other runner. */
  <T> List<T> arrange(List<T> items) {
    List<T> left = new ArrayList<>(items);
    if (all("order").contains("reversed")) {
      Collections.reverse(left);
      return left;
    }
    List<T> shuffled = new ArrayList<>();
    for (long state = Long.parseLong(all("order").get(0)); !left.isEmpty(); ) {
      state = state * 48_271 % 2_147_483_647;
      shuffled.add(left.remove((int) (state % left.size())));
    }
    return shuffled;
  }

  void list(String key, List<String> path, String className, String method) {
    List<String> declaredAs = new ArrayList<>(Arrays.asList(className.replaceAll(".*\\.", "").split("\\$")));
    declaredAs.add(method);
    Json.send("type", "test", "key", key, "path", path.toArray(), "declaredAs", declaredAs.toArray());
  }

  void start(String key) {
    Json.send("type", "started", "key", key);
    running = key;
    startedAt = System.nanoTime();
    Switch.current = new Switch.Tally();
  }

  /** `failure` is null for a test that passed. */
  void finish(String key, Throwable failure) {
    report(key, failure == null ? "passed" : Failures.statusOf(failure, all("testFolders")), failure);
  }

  /** Only a test's first result counts, since a clean-up may fail as well. */
  void report(String key, String status, Throwable failure) {
    if (!reported.add(key)) return;
    boolean hasRun = key.equals(running);
    Switch.Tally tally = hasRun ? Switch.current : new Switch.Tally();
    if (hasRun) {
      running = null;
      Switch.current = Switch.outside;
    }
    // The test may have caught the error that stopped the loop, or blamed it on an assertion.
    boolean isEndless = Switch.mostSteps > 0 && tally.steps > Switch.mostSteps;
    Json.send(
        "type", "result",
        "key", key,
        "status", isEndless ? "timeout" : status,
        "message", failure == null ? null : Failures.describe(failure),
        "ms", hasRun ? (System.nanoTime() - startedAt) / 1_000_000 : 0,
        "steps", tally.steps,
        "probes", Switch.probesOf(tally));
  }

  void failOutsideTests(Throwable failure) {
    if (error == null) error = Failures.describe(failure);
  }

  /** JUnit itself gave up, as it does when memory runs out. */
  void abort(Throwable failure) {
    isBroken = running == null;
    if (running != null) report(running, "crash", failure);
    failOutsideTests(failure);
  }

  void end() {
    Switch.Tally tally = Switch.outside;
    Json.send(
        "type", "ended", "error", error, "broken", isBroken, "probes", Switch.probesOf(tally), "steps", tally.steps);
  }
}
