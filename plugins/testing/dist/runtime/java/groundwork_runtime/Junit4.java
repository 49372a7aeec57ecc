package groundwork_runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.junit.runner.Description;
import org.junit.runner.JUnitCore;
import org.junit.runner.Request;
import org.junit.runner.Runner;
import org.junit.runner.manipulation.Filter;
import org.junit.runner.manipulation.NoTestsRemainException;
import org.junit.runner.manipulation.Sorter;
import org.junit.runner.notification.Failure;
import org.junit.runner.notification.RunListener;

/** Runs a round with JUnit 4's own runners, as Surefire does, so that a project needs no Platform for it. */
final class Junit4 extends RunListener implements Worker.Framework {
  private final class Wanted extends Filter {
    @Override
    public boolean shouldRun(Description node) {
      if (!node.isTest()) return node.getChildren().stream().anyMatch(this::shouldRun);
      String key = node.getDisplayName();
      return !round.all("done").contains(key) && (!round.has("only") || round.all("only").contains(key));
    }

    @Override
    public String describe() {
      return "the round's tests";
    }
  }

  private Round round;
  private Description running;
  private Throwable failure;

  @Override
  public void run(Round current, List<Class<?>> classes) {
    round = current;
    JUnitCore core = new JUnitCore();
    core.addListener(this);
    for (Class<?> type : classes) {
      Runner runner = Request.aClass(type).getRunner();
      if (round.has("order")) {
        List<Description> order = new ArrayList<>();
        arrange(runner.getDescription(), order);
        new Sorter(Comparator.comparingInt(order::indexOf)).apply(runner);
      }
      try {
        if (round.has("only") || round.has("done")) new Wanted().apply(runner);
      } catch (NoTestsRemainException inAnotherClass) {
        continue;
      }
      core.run(runner);
    }
  }

  private void arrange(Description node, List<Description> order) {
    order.add(node);
    for (Description child : round.arrange(node.getChildren())) arrange(child, order);
  }

  private void list(Description test) {
    String name = test.getMethodName() == null ? test.getDisplayName() : test.getMethodName();
    List<String> path = new ArrayList<>(Arrays.asList(test.getClassName().replaceAll(".*\\.", "").split("\\$")));
    path.add(name);
    round.list(test.getDisplayName(), path, test.getClassName(), name.split("[\\[( ]", 2)[0]);
  }

  /** Gives every test below a node that has no result yet this one. */
  private void settle(Description node, String status, Throwable cause) {
    for (Description child : node.getChildren()) settle(child, status, cause);
    if (node.isTest()) {
      list(node);
      round.report(node.getDisplayName(), status, cause);
    }
  }

  @Override
  public void testStarted(Description test) {
    list(test);
    running = test;
    failure = null;
    round.start(test.getDisplayName());
  }

  @Override
  public void testFailure(Failure failed) {
    if (!failed.getDescription().equals(running)) {
      round.failOutsideTests(failed.getException());
      settle(failed.getDescription(), "crash", failed.getException());
    } else if (failure == null) {
      failure = failed.getException();
    }
  }

  @Override
  public void testAssumptionFailure(Failure failed) {
    settle(failed.getDescription(), "skipped", null);
  }

  @Override
  public void testIgnored(Description node) {
    settle(node, "skipped", null);
  }

  @Override
  public void testFinished(Description test) {
    round.finish(test.getDisplayName(), failure);
    running = null;
  }
}
