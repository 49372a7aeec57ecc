package groundwork_runtime;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** One value of any type that is neither null nor empty, so that a test which expects nothing can fail. */
final class Unrelated implements InvocationHandler {
  private static final Object[] SIMPLE = {
    "mutant",
    java.math.BigDecimal.TEN,
    Optional.of("mutant"),
    Collections.singletonList("mutant"),
    Collections.singleton("mutant"),
    Collections.singletonMap("mutant", "mutant")
  };
  private static final Map<Class<?>, Object> MADE = new HashMap<Class<?>, Object>();

  static synchronized Object of(Class<?> type) {
    if (!MADE.containsKey(type)) MADE.put(type, make(type));
    return MADE.get(type);
  }

  static synchronized void forget() {
    MADE.clear();
  }

  private static Object make(Class<?> type) {
    for (Object value : SIMPLE) {
      if (type.isInstance(value)) return value;
    }
    if (type.isEnum()) return type.getEnumConstants()[0];
    if (type.isArray()) return Array.newInstance(type.getComponentType(), 1);
    if (type.isInterface()) {
      return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, new Unrelated());
    }
    try {
      Field unsafe = Class.forName("sun.misc.Unsafe").getDeclaredField("theUnsafe");
      unsafe.setAccessible(true);
      return unsafe.getType().getMethod("allocateInstance", Class.class).invoke(unsafe.get(null), type);
    } catch (ReflectiveOperationException isAbstract) {
      return null;
    }
  }

  @Override
  public Object invoke(Object proxy, Method method, Object[] arguments) {
    if (method.getName().equals("equals")) return proxy == arguments[0];
    Class<?> type = method.getReturnType();
    if (type == void.class) return null;
    return type.isPrimitive() ? Array.get(Array.newInstance(type, 1), 0) : of(type);
  }
}
