package groundwork_runtime;

import java.util.LinkedHashSet;
import java.util.Set;

/** What the target's probes call. It is read at the project's own source level, so it uses nothing new. */
public final class Switch {
  static final int NONE = -1;
  private static final int CANARY = -2;

  /** What the probes have seen since the count began. */
  static final class Tally {
    final Set<Integer> probes = new LinkedHashSet<Integer>();
    long steps;
  }

  static volatile int mutant = NONE;
  /** Zero in a round without limits, which records the probes instead. */
  static volatile long mostSteps;

  static volatile Tally outside = new Tally();
  static volatile Tally current = outside;

  private Switch() {}

  public static boolean hit(int probe) {
    Tally tally = current;
    if (mutant == CANARY) throw new Error("Groundwork's canary: this run must fail");
    tally.steps++;
    if (mostSteps == 0) record(tally, probe);
    // It throws at every probe from here on, so a loop that catches errors still ends.
    else if (tally.steps > mostSteps) throw new Error("Groundwork stopped an endless loop");
    return probe == mutant;
  }

  /** A class is initialised in whichever test needs it first, but every test may depend on what that ran. */
  private static synchronized void record(Tally tally, int probe) {
    if (!tally.probes.add(probe)) return;
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      if (frame.getMethodName().equals("<clinit>")) outside.probes.add(probe);
    }
  }

  static synchronized Object[] probesOf(Tally tally) {
    return tally.probes.toArray();
  }

  public static boolean other(boolean isOn, boolean value) {
    return isOn != value;
  }

  public static byte other(boolean isOn, byte value) {
    return isOn ? (byte) (value + 1) : value;
  }

  public static short other(boolean isOn, short value) {
    return isOn ? (short) (value + 1) : value;
  }

  public static char other(boolean isOn, char value) {
    return isOn ? (char) (value + 1) : value;
  }

  public static int other(boolean isOn, int value) {
    return isOn ? value + 1 : value;
  }

  public static long other(boolean isOn, long value) {
    return isOn ? value + 1 : value;
  }

  public static float other(boolean isOn, float value) {
    return isOn ? value + 1 : value;
  }

  public static double other(boolean isOn, double value) {
    return isOn ? value + 1 : value;
  }

  @SuppressWarnings("unchecked")
  public static <T> T other(boolean isOn, T value) {
    if (!isOn) return value;
    return value instanceof String ? (T) "mutant" : null;
  }

  public static Object unrelated(Class<?> type) {
    return Unrelated.of(type);
  }
}
