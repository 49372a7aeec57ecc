package groundwork_runtime;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.MethodOrdererContext;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.EngineFilter;
import org.junit.platform.launcher.Launcher;
import org.junit.platform.launcher.LauncherDiscoveryRequest;
import org.junit.platform.launcher.TagFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** Runs a round on the JUnit Platform. A test's key is its unique id, which begins with those of its containers. */
final class Junit5 implements Worker.Framework, TestExecutionListener {
  /** A class that names an order of its own keeps it. */
  public static final class Orderer implements MethodOrderer {
    @Override
    public void orderMethods(MethodOrdererContext context) {
      List<?> arranged = round.arrange(context.getMethodDescriptors());
      context.getMethodDescriptors().sort(Comparator.comparingInt(arranged::indexOf));
    }
  }

  private static Round round;
  private TestPlan plan;

  @Override
  public void run(Round current, List<Class<?>> classes) {
    round = current;
    Launcher launcher = LauncherFactory.create();
    List<DiscoverySelector> selectors =
        classes.stream().map(DiscoverySelectors::selectClass).collect(Collectors.toList());
    if (round.has("only") || round.has("done")) {
      plan = launcher.discover(request(selectors));
      selectors = new ArrayList<>();
      for (TestIdentifier engine : plan.getRoots()) select(engine, selectors);
    }
    launcher.execute(request(selectors), this);
  }

  private static LauncherDiscoveryRequest request(List<DiscoverySelector> selectors) {
    LauncherDiscoveryRequestBuilder request =
        LauncherDiscoveryRequestBuilder.request()
            .selectors(selectors)
            .filters(EngineFilter.includeEngines("junit-jupiter"))
            .configurationParameter("junit.jupiter.execution.parallel.enabled", "false");
    if (round.has("order")) {
      request.configurationParameter("junit.jupiter.testmethod.order.default", Orderer.class.getName());
    }
    if (round.has("groups")) request.filters(TagFilter.includeTags(round.all("groups")));
    if (round.has("excludedGroups")) request.filters(TagFilter.excludeTags(round.all("excludedGroups")));
    return request.build();
  }

  /** Selected tests run in the order of their selectors, so this follows the order of a whole run. */
  private void select(TestIdentifier node, List<DiscoverySelector> selectors) {
    String id = node.getUniqueId();
    if (!isMethod(node) && !id.matches(".*\\[(nested-)?class-template:[^/]*")) {
      for (TestIdentifier child : plan.getChildren(node)) select(child, selectors);
    } else if (round.all("done").stream().noneMatch(key -> key.startsWith(id))) {
      if (!round.has("only")) selectors.add(DiscoverySelectors.selectUniqueId(id));
      for (String key : round.all("only")) {
        if (key.startsWith(id)) selectors.add(DiscoverySelectors.selectUniqueId(key));
      }
    }
  }

  private static boolean isMethod(TestIdentifier node) {
    return node.getSource().orElse(null) instanceof MethodSource;
  }

  /** A row is named with its method, since "[1] 5" says little. */
  private void list(TestIdentifier test) {
    List<String> path = new ArrayList<>();
    String className = "";
    String method = null;
    List<TestIdentifier> line = new ArrayList<>();
    for (Optional<TestIdentifier> at = Optional.of(test); at.isPresent(); at = plan.getParent(at.get())) {
      line.add(0, at.get());
    }
    for (TestIdentifier node : line.subList(1, line.size())) {
      String name = node.getDisplayName();
      Object source = node.getSource().orElse(null);
      if (method != null) {
        name = path.remove(path.size() - 1) + " " + name;
      } else if (source instanceof MethodSource) {
        method = ((MethodSource) source).getMethodName();
        if (name.startsWith(method + "(")) name = method;
      } else if (source instanceof ClassSource) {
        className = ((ClassSource) source).getClassName();
      }
      path.add(name);
    }
    round.list(test.getUniqueId(), path, className, String.valueOf(method));
  }

  /** Gives every test below a node that has no result yet this one. */
  private void settle(TestIdentifier node, String status, Throwable failure) {
    for (TestIdentifier child : plan.getChildren(node)) settle(child, status, failure);
    if (node.isTest() || (isMethod(node) && plan.getChildren(node).isEmpty())) {
      list(node);
      round.report(node.getUniqueId(), status, failure);
    }
  }

  @Override
  public void testPlanExecutionStarted(TestPlan started) {
    plan = started;
  }

  @Override
  public void executionSkipped(TestIdentifier node, String reason) {
    settle(node, "skipped", null);
  }

  @Override
  public void executionStarted(TestIdentifier node) {
    if (!node.isTest()) return;
    list(node);
    round.start(node.getUniqueId());
  }

  @Override
  public void executionFinished(TestIdentifier node, TestExecutionResult result) {
    Throwable failure = result.getThrowable().orElse(null);
    if (result.getStatus() == TestExecutionResult.Status.ABORTED) {
      settle(node, "skipped", null);
    } else if (node.isTest()) {
      round.finish(node.getUniqueId(), failure);
    } else if (failure != null) {
      round.failOutsideTests(failure);
      settle(node, "crash", failure);
    }
  }
}
