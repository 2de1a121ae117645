package dev.prone.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.ToolProvider;

/**
 * Compiles the Java blocks of a page. A block that declares a class stands alone; the others are,
 * in their order, the body of {@code Page.main}.
 */
final class JavaBlocks {
  /** The imports that fragments leave out. */
  private static final String PAGE =
      """
      import dev.prone.dictionary.*;
      import dev.prone.forecast.*;
      import dev.prone.format.*;
      import dev.prone.regression.*;
      import java.nio.file.*;
      import java.time.*;
      import java.util.*;
      import dev.prone.dictionary.Dictionary;

      public class Page {
        public static void main(String[] args) throws Exception {
      %s
        }
      }
      """;

  private JavaBlocks() {}

  static void compile(List<String> blocks, List<Path> libraries, Path folder) throws IOException {
    List<String> args =
        new ArrayList<>(
            List.of(
                "-proc:none",
                "-encoding",
                "UTF-8",
                "-d",
                folder.toString(),
                "-cp",
                classPath(libraries)));
    StringBuilder fragments = new StringBuilder();
    for (String block : blocks) {
      List<String> names =
          Shipped.find("(?m)^(?:public )?(?:final )?(?:class|record) (\\w+)", block);
      if (names.isEmpty()) {
        fragments.append(block);
      } else {
        args.add(Files.writeString(folder.resolve(names.get(0) + ".java"), block).toString());
      }
    }
    args.add(Files.writeString(folder.resolve("Page.java"), PAGE.formatted(fragments)).toString());
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, messages, messages, args.toArray(String[]::new));
    assertThat(status).as("javac: %s", messages).isZero();
  }

  static String classPath(List<Path> entries) {
    return String.join(File.pathSeparator, entries.stream().map(Path::toString).toList());
  }
}
