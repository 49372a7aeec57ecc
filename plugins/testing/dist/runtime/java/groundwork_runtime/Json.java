package groundwork_runtime;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.StringJoiner;

/** Reports to the driver, past whatever a test has done to System.out. */
final class Json {
  private static final PrintStream DRIVER = new PrintStream(new FileOutputStream(FileDescriptor.out));

  private Json() {}

  /** Takes names and values in turn, and leaves out a value that is null. */
  static synchronized void send(Object... fields) {
    StringJoiner line = new StringJoiner(",", "\n@groundwork {", "}\n");
    for (int at = 0; at < fields.length; at += 2) {
      if (fields[at + 1] != null) line.add(spell(fields[at]) + ":" + spell(fields[at + 1]));
    }
    byte[] bytes = line.toString().getBytes(StandardCharsets.US_ASCII);
    DRIVER.write(bytes, 0, bytes.length);
  }

  private static String spell(Object value) {
    if (value instanceof Object[]) {
      StringJoiner items = new StringJoiner(",", "[", "]");
      for (Object item : (Object[]) value) items.add(spell(item));
      return items.toString();
    }
    if (!(value instanceof String)) return value.toString();
    StringBuilder text = new StringBuilder("\"");
    for (char letter : ((String) value).toCharArray()) {
      if (letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\') text.append(letter);
      else text.append("\\u").append(Integer.toHexString(0x10000 + letter).substring(1));
    }
    return text.append('"').toString();
  }
}
