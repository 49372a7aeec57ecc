package groundwork_runtime;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.TimeZone;

/** Reads one round from each line of its input, and plays it with the project's classes loaded anew. */
public final class Worker {
  /** A version of JUnit. */
  interface Framework {
    void run(Round round, List<Class<?>> classes) throws Exception;
  }

  private static final class Silence extends OutputStream {
    @Override
    public void write(int ignored) {}

    @Override
    public void write(byte[] ignored, int start, int length) {}
  }

  private Worker() {}

  public static void main(String[] arguments) throws Exception {
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
    Locale locale = Locale.getDefault();
    TimeZone zone = TimeZone.getDefault();
    Properties properties = (Properties) System.getProperties().clone();
    Json.send("type", "ready");
    for (String line = requests.readLine(); line != null; line = requests.readLine()) {
      System.setIn(new ByteArrayInputStream(new byte[0]));
      System.setOut(new PrintStream(new Silence()));
      System.setErr(new PrintStream(new Silence()));
      System.setProperties((Properties) properties.clone());
      Locale.setDefault(locale);
      TimeZone.setDefault(zone);
      play(new Round(line));
    }
    Runtime.getRuntime().halt(0);
  }

  private static void play(Round round) throws Exception {
    List<URL> folders = new ArrayList<>();
    List<String> classPath = new ArrayList<>(round.all("folders"));
    for (String folder : classPath) folders.add(new File(folder).toURI().toURL());
    classPath.add(System.getProperty("java.class.path"));
    System.setProperty("java.class.path", String.join(File.pathSeparator, classPath));
    ClassLoader libraries = ClassLoader.getSystemClassLoader();
    ClassLoader loader = folders.isEmpty() ? libraries : new URLClassLoader(folders.toArray(new URL[0]), libraries);

    // A thread of its own leaves nothing behind in a ThreadLocal, such as a stubbing that a fault cut short.
    Thread thread = new Thread(() -> runTests(round, loader), "main");
    thread.setContextClassLoader(loader);
    Guard guard = Switch.mostSteps > 0 ? Guard.install(round.all("free")) : null;
    thread.start();
    thread.join();
    if (guard != null) guard.remove();
    round.end();
  }

  private static void runTests(Round round, ClassLoader loader) {
    try {
      List<Class<?>> classes = new ArrayList<>();
      for (String name : round.all("classes")) classes.add(Class.forName(name, false, loader));
      Class<?> framework = Class.forName(round.all("framework").get(0));
      ((Framework) framework.getDeclaredConstructor().newInstance()).run(round, classes);
    } catch (Throwable error) {
      round.abort(error);
    }
  }
}
