package groundwork_runtime;

import java.io.File;
import java.net.URISyntaxException;
import java.security.CodeSource;
import java.util.List;

/** Tells a check that failed from code that broke. */
final class Failures {
  private static final String TIMEOUTS = ".*\\.(TestTimedOut|Timeout|ConditionTimeout)Exception";
  private static final String STRICT_STUBS = "org\\.mockito\\..*(UnnecessaryStubbingException|PotentialStubbingProblem)";
  private static final String ACCIDENTS = ".*(NullPointer|ClassCast|OutOfBounds|Arithmetic|ArrayS.*)Exception|.*Error";

  private Failures() {}

  static String statusOf(Throwable failure, List<String> testFolders) {
    String type = failure.getClass().getName();
    StackTraceElement[] frames = failure.getStackTrace();
    File source = frames.length > 0 ? sourceOf(frames[0].getClassName()) : null;
    boolean isFromTest = source != null && testFolders.stream().anyMatch(folder -> isSame(source, folder));
    if (failure instanceof AssertionError) {
      if (String.valueOf(failure.getMessage()).startsWith("execution timed out after")) return "timeout";
      // Assertion libraries are jars, so a folder that is not the tests' holds the code's own `assert`.
      boolean isCodesOwn = failure.getClass() == AssertionError.class && source != null && source.isDirectory();
      return isCodesOwn && !isFromTest ? "crash" : "assertion";
    }
    if (type.matches(TIMEOUTS)) return "timeout";
    boolean isWrongError = String.valueOf(failure.getMessage()).startsWith("Unexpected exception, expected<");
    boolean isThrownByTest = isFromTest && !type.matches(ACCIDENTS);
    return isWrongError || isThrownByTest || type.matches(STRICT_STUBS) ? "assertion" : "crash";
  }

  static String describe(Throwable failure) {
    String message = failure.getMessage();
    if (failure instanceof AssertionError && message != null) return message.trim();
    Throwable cause = failure.getCause();
    return failure + (message == null && cause != null ? ": " + cause : "");
  }

  private static boolean isSame(File source, String folder) {
    try {
      return source.getCanonicalFile().equals(new File(folder).getCanonicalFile());
    } catch (java.io.IOException unreadable) {
      return false;
    }
  }

  private static File sourceOf(String className) {
    try {
      ClassLoader loader = Thread.currentThread().getContextClassLoader();
      CodeSource source = Class.forName(className, false, loader).getProtectionDomain().getCodeSource();
      return source == null || source.getLocation() == null ? null : new File(source.getLocation().toURI());
    } catch (ClassNotFoundException | LinkageError | URISyntaxException | IllegalArgumentException notInAFile) {
      return null;
    }
  }
}
