package groundwork_runtime;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.security.Permission;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A fault can change the path that a clean-up deletes. Under one, tests may change only the copy and what they made. */
@SuppressWarnings("removal")
final class Guard extends SecurityManager {
  private final List<Path> free = new CopyOnWriteArrayList<>();

  /** Null from Java 24 on, which has no way to do this. */
  static Guard install(List<String> folders) {
    Guard guard = new Guard();
    for (String folder : folders) guard.free.add(real(new File(folder)));
    try {
      System.setSecurityManager(guard);
      return guard;
    } catch (UnsupportedOperationException | SecurityException unavailable) {
      return null;
    }
  }

  void remove() {
    System.setSecurityManager(null);
  }

  private static Path real(File file) {
    try {
      return file.getCanonicalFile().toPath();
    } catch (IOException unreadable) {
      throw new SecurityException(unreadable);
    }
  }

  private void requireFree(Path path) {
    for (Path folder : free) {
      if (path.startsWith(folder)) return;
    }
    throw new SecurityException("Groundwork kept a fault from changing " + path);
  }

  @Override
  public void checkWrite(String name) {
    Path path = real(new File(name));
    if (name.startsWith("/dev/")) return;
    if (path.toFile().exists()) requireFree(path);
    else free.add(path);
  }

  @Override
  public void checkDelete(String name) {
    // To delete a link leaves what it points to alone.
    File file = new File(name).getAbsoluteFile();
    File parent = file.getParentFile();
    if (file.exists()) requireFree(parent == null ? file.toPath() : real(parent).resolve(file.getName()).normalize());
  }

  @Override
  public void checkExit(int status) {
    throw new SecurityException("The code called System.exit(" + status + ")");
  }

  @Override
  public void checkPermission(Permission permission) {}

  @Override
  public void checkPermission(Permission permission, Object context) {}
}
